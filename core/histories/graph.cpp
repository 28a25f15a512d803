#include "core/histories/graph.h"

#include "core/base/memory.h"

#include <algorithm>
#include <tuple>

namespace reticule {
namespace {

constexpr int noEvent = -1;

/// A cell that an event leads to, before it has a mapping.
struct Wanted {
    Cost cost;
    int slice;
    SpeciesId at;
    int event; ///< `noEvent` for a root.
    int child; ///< Which of the event's children it is.

    // A step within a clade leads to a cheaper cell, or passes to a lower site. So this order is topological.
    bool operator<(const Wanted& other) const {
        return std::tie(cost, slice, at) < std::tie(other.cost, other.slice, other.at);
    }
};

constexpr double bytesPerEvent = 160; // with its share of the mappings, and of the counts that follow
constexpr std::size_t mostReserved = 1U << 20U;
constexpr int mappingsPerCheck = 64;

/// Takes the greatest cell off a heap, and points all that wanted it at the mapping that the graph gets next.
Wanted takeNext(std::vector<Wanted>& heap, Graph& graph) {
    const Wanted cell = heap.front();
    const int mapping = graph.size();
    while (!heap.empty() && !(heap.front() < cell)) {
        const Wanted& same = heap.front();
        if (same.event == noEvent) graph.roots.push_back(mapping);
        else graph.events[same.event].children[same.child] = mapping;
        std::pop_heap(heap.begin(), heap.end());
        heap.pop_back();
    }
    return cell;
}

} // namespace

EventKey Graph::keyOf(int mapping, int event) const {
    const GraphEvent& step = events[event];
    EventKey key{(*clades)[mappings[mapping].clade].signature, step.move, mappings[mapping].at, step.lost};
    if (isTransfer(step.move)) {
        key.other = mappings[step.last()].at;
        key.sent = (*clades)[mappings[step.last()].clade].signature;
    }
    return key;
}

Graph buildGraph(const Table& table, std::shared_ptr<const Clades> clades, Cost unit, double memory,
                 const Progress& progress) {
    Graph graph{.clades = std::move(clades)};
    graph.mappings.reserve(std::min<std::size_t>(table.likelyMappings(), mostReserved));
    graph.events.reserve(graph.mappings.capacity());
    std::vector<std::vector<Wanted>> wanted(graph.clades->size()); // a heap for each clade
    const auto want = [&](const Cell& cell, int event, int child) {
        if (cell.clade == noClade) return;
        wanted[cell.clade].push_back({cell.cost, cell.slice, cell.at, event, child});
        std::push_heap(wanted[cell.clade].begin(), wanted[cell.clade].end());
    };
    const CladeId root = graph.clades->root();
    for (const Cell& cell : table.cells(root, table.best(root))) want(cell, noEvent, 0);

    Steps steps;
    for (const CladeId clade : graph.clades->downwards()) {
        while (!wanted[clade].empty()) {
            const Wanted cell = takeNext(wanted[clade], graph);
            graph.mappings.push_back({clade, cell.at, cell.slice, sizeOf(graph.events), cell.cost * unit});
            steps.restart(cell.cost);
            table.listSteps({clade, cell.at, cell.slice, cell.cost}, steps);
            for (const Step& step : steps.kept()) {
                const int event = sizeOf(graph.events);
                want(step.first, event, 0);
                want(step.second, event, 1);
                graph.events.push_back({.lost = step.lost, .move = step.move, .prompt = step.prompt});
            }
            if (graph.size() % mappingsPerCheck != 1) continue;
            requireMemory(bytesPerEvent * sizeOf(graph.events), "The graph of all optimal histories", memory);
            progress.check();
        }
        std::vector<Wanted>().swap(wanted[clade]); // frees its memory, which clear() would keep
    }
    return graph;
}

// A required event's clade gets each mapping twice: for before that event, when it may not yet fork, and for after.
//
//   | earlier clades | the clade, before | the clade, after | later clades |
//   0                first               first + doubled
//
// A mapping is "leading" if its clade is that one, or can be split down to it.
Graph restricted(const Graph& graph, const Condition& condition) {
    Graph out{.clades = graph.clades};
    const Clades& clades = *graph.clades;
    const auto ofClade = [&](const Mapping& mapping) {
        return condition.required && clades[mapping.clade].signature == condition.event.genes;
    };
    const int first = static_cast<int>(std::ranges::find_if(graph.mappings, ofClade) - graph.mappings.begin());
    const int doubled = static_cast<int>(std::ranges::count_if(graph.mappings, ofClade));
    if (condition.required && doubled == 0) return out;
    const std::vector<bool> leads = clades.leadingTo(condition.required ? graph.mappings[first].clade : noClade);
    const auto isLeading = [&](int mapping) { return mapping >= 0 && leads[graph.mappings[mapping].clade]; };

    for (int copy = 0; copy < graph.size() + doubled; ++copy) {
        const bool after = copy >= first + doubled;
        const int m = after ? copy - doubled : copy;
        out.mappings.push_back(graph.mappings[m]);
        out.mappings.back().firstEvent = sizeOf(out.events);
        for (int e = graph.beginOf(m); e < graph.endOf(m); ++e) {
            GraphEvent event = graph.events[e];
            const bool matches = event.move == condition.event.move && graph.keyOf(m, e) == condition.event;
            const bool met = after || matches;
            const bool leadsOn = isLeading(event.children[0]) || isLeading(event.children[1]);
            const bool missesIt = !met && isLeading(m) && !leadsOn;
            const bool dropped = condition.required ? missesIt : matches;
            if (dropped) continue;
            const int firstShifted = met ? first : first + doubled;
            for (int& child : event.children)
                if (child >= firstShifted) child += doubled;
            out.events.push_back(event);
        }
    }
    for (const int root : graph.roots)
        if (!condition.required || isLeading(root)) out.roots.push_back(root);
    return out;
}

} // namespace reticule
