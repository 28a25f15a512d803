#pragma once

#include "core/histories/histories.h"

#include <array>

namespace reticule {

/// Which histories of a mapping are meant.
enum class Start : std::uint8_t { Any, Acting, Passing };

template <class State> struct Chosen {
    int event;
    std::array<State, 2> next;
};

/// Spells out the history that `choose(mapping, state)` picks, event by event, from a root mapping.
template <class State, class Choose>
History unfold(const Histories& histories, int root, State state, const Choose& choose) {
    const Graph& graph = histories.graph();
    History history{.genes = graph.clades->genes()};
    struct Open {
        int mapping;
        int parent;
        bool transferred;
        State state;
    };
    std::vector<Open> stack;
    stack.push_back({root, -1, false, std::move(state)});
    while (!stack.empty()) {
        Open open = std::move(stack.back());
        stack.pop_back();
        const Mapping& mapping = graph.mappings[open.mapping];
        Chosen<State> chosen = choose(open.mapping, std::move(open.state));
        const GraphEvent& event = graph.events[chosen.event];
        if (event.move == Move::Pass && mapping.slice >= 0) { // crossing a date is no step of a history
            stack.push_back({event.children[0], open.parent, open.transferred, std::move(chosen.next[0])});
            continue;
        }
        HistoryNode node{.parent = open.parent,
                         .event = eventOf(event.move),
                         .transferred = open.transferred,
                         .at = mapping.at,
                         .slice = mapping.slice,
                         .gene = event.move == Move::Leaf ? (*graph.clades)[mapping.clade].gene : noGene};
        if (const int supported = histories.eventAt(chosen.event); supported >= 0) {
            node.support = histories.events()[supported].support;
            node.certain = histories.events()[supported].certain;
        }
        const int index = history.add(node);
        if (event.lost != noSpecies)
            history.add({.parent = index,
                         .event = Event::Loss,
                         .certain = node.certain,
                         .at = event.lost,
                         .slice = graph.mappings[event.last()].slice,
                         .support = node.support});
        for (const int side : {1, 0})
            if (const int child = event.children[side]; child >= 0)
                stack.push_back(
                    {child, index, isTransfer(event.move) && child == event.last(), std::move(chosen.next[side])});
    }
    return history;
}

} // namespace reticule
