#include "core/models/probability/walks.h"

#include "core/base/invariant.h"
#include "core/models/probability/marginals.h"

#include <boost/range/irange.hpp>

#include <algorithm>
#include <numeric>

namespace reticule {

namespace {

int drawOrigin(const ChanceTable& table, Random& random) {
    const double* row = table.row(table.clades().root());
    double rest = random.share() * table.total();
    int drawn = -1;
    for (int s = table.sites().size() - 1; s >= 0 && rest >= 0; --s) {
        const double term = table.sites().origin(s) * row[s];
        if (term > 0) drawn = s;
        rest -= term;
    }
    return drawn;
}

// Rounding may leave the terms a little short of their cell. The last one then takes the rest.
Stride drawStride(const ChanceTable& table, Stride::Place from, Random& random) {
    double rest = random.share() * table.row(from.clade)[from.site];
    Stride drawn;
    table.forEachStride(from, boost::irange(table.clades()[from.clade].splitCount),
                        [&](const Stride& stride, double term) {
                            drawn = stride;
                            rest -= term;
                            return rest < 0;
                        });
    INVARIANT(drawn.from.clade == from.clade);
    if (!isTransfer(drawn.move)) return drawn;

    int recipient = -1;
    rest = random.share();
    table.forEachRecipient(drawn, [&](int site, double share) {
        if (rest >= 0 && share > 0) recipient = site;
        rest -= share;
    });
    INVARIANT(recipient >= 0);
    drawn.sent().site = recipient;
    return drawn;
}

} // namespace

Walk drawWalk(const ChanceTable& table, Random& random) {
    const FlushTinyNumbers flush;
    Walk walk;
    std::vector<Stride::Place> stack{{table.clades().root(), drawOrigin(table, random)}};
    while (!stack.empty()) {
        const Stride stride = drawStride(table, stack.back(), random);
        stack.pop_back();
        // A history starts with its first event.
        if (!walk.empty() || stride.move != Move::Pass) walk.push_back(stride);
        for (const Stride::Place& next : {stride.second, stride.first})
            if (next.clade != noClade) stack.push_back(next);
    }
    return walk;
}

History historyOf(const Walk& walk, const ChanceTable& table) {
    History history{.genes = table.clades().genes()};
    struct Open {
        int parent;
        bool transferred;
    };
    std::vector<Open> stack{{-1, false}};
    for (const Stride& stride : walk) {
        const Sites::Site& site = table.sites()[stride.from.site];
        if (stride.move == Move::Pass && site.slice >= 0) continue; // crossing a date is no step of a history
        const auto [parent, transferred] = stack.back();
        stack.pop_back();

        const GeneId gene = stride.move == Move::Leaf ? table.clades()[stride.from.clade].gene : noGene;
        const int node = history.add({.parent = parent,
                                      .event = eventOf(stride.move),
                                      .transferred = transferred,
                                      .at = site.at,
                                      .slice = site.slice,
                                      .gene = gene});
        if (stride.lost != noSpecies)
            history.add({.parent = node,
                         .event = Event::Loss,
                         .at = stride.lost,
                         .slice = table.sites()[stride.first.site].slice});
        if (stride.second.clade != noClade) stack.push_back({node, stride.move == Move::Transfer});
        if (stride.first.clade != noClade) stack.push_back({node, stride.move == Move::TransferLoss});
    }
    return history;
}

bool meets(const Walk& walk, const std::vector<Condition>& conditions, const ChanceTable& table) {
    return std::ranges::all_of(conditions, [&](const Condition& condition) {
        const auto isIt = [&](const Stride& stride) {
            return stride.move == condition.event.move && keyOf(stride, table) == condition.event;
        };
        return std::ranges::any_of(walk, isIt) == condition.required;
    });
}

int WalkGraph::nodeAt(Stride::Place place, int hops) {
    constexpr unsigned siteBits = 28;
    constexpr unsigned hopBits = 10;
    INVARIANT(hops < 1 << hopBits);
    const std::uint64_t name = (((static_cast<std::uint64_t>(place.clade) << siteBits) + place.site) << hopBits) + hops;
    const auto [entry, fresh] = indices_.try_emplace(name, sizeOf(nodes_));
    if (fresh) nodes_.push_back({place, hops});
    return entry->second;
}

void WalkGraph::add(const Walk& walk) {
    std::vector<int> stack{nodeAt(walk.front().from, 0)};
    nodes_[stack.back()].isRoot = true;
    for (const Stride& stride : walk) {
        const int node = stack.back();
        stack.pop_back();
        // Most strides have been taken before, and their nodes need not be looked up.
        const auto leadsTo = [&](int child, Stride::Place place) {
            return child < 0 || (nodes_[child].place.clade == place.clade && nodes_[child].place.site == place.site);
        };
        const auto known = std::ranges::find_if(nodes_[node].events, [&](const GraphEvent& event) {
            return event.move == stride.move && leadsTo(event.children[0], stride.first) &&
                   leadsTo(event.children[1], stride.second);
        });

        GraphEvent event{.lost = stride.lost, .move = stride.move};
        if (known != nodes_[node].events.end()) {
            event = *known;
        } else {
            const int hops = isFork(stride.move) ? 0 : nodes_[node].hops + (stride.move == Move::TransferLoss ? 1 : 0);
            if (stride.first.clade != noClade) event.children[0] = nodeAt(stride.first, hops);
            if (stride.second.clade != noClade) event.children[1] = nodeAt(stride.second, hops);
            nodes_[node].events.push_back(event);
        }
        for (const int child : {event.children[1], event.children[0]})
            if (child >= 0) stack.push_back(child);
    }
}

Graph WalkGraph::finish(const ChanceTable& table, std::shared_ptr<const Clades> clades) const {
    std::vector<int> order(nodes_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](int i) { return std::tuple(-nodes_[i].place.clade, nodes_[i].hops, -nodes_[i].place.site); });
    std::vector<int> mappingOf(nodes_.size());
    for (int m = 0; m < sizeOf(order); ++m) mappingOf[order[m]] = m;

    Graph graph{.clades = std::move(clades)};
    for (const int i : order) {
        const Node& node = nodes_[i];
        const Sites::Site& site = table.sites()[node.place.site];
        if (node.isRoot) graph.roots.push_back(graph.size());
        graph.mappings.push_back({node.place.clade, site.at, site.slice, sizeOf(graph.events), 0});
        for (GraphEvent event : node.events) {
            for (int& child : event.children)
                if (child >= 0) child = mappingOf[child];
            graph.events.push_back(event);
        }
    }
    return graph;
}

} // namespace reticule
