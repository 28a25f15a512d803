#include "core/layout/graph/graph_outline.h"

#include "core/base/text.h"
#include "core/histories/wording.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>
#include <utility>

namespace reticule {
namespace {

/// As in the paper.
const char* letterOf(Move move) {
    switch (move) {
    case Move::Leaf: return "C";
    case Move::Speciation: return "S";
    case Move::Duplication: return "D";
    case Move::Transfer:
    case Move::Crossing: return "T";
    case Move::Coalescence: return "Co";
    case Move::SpeciationLoss: return "SL";
    case Move::TransferLoss: return "TL";
    case Move::Pass: break;
    }
    return "∅";
}

/// By node of the graph, whether a history goes through it.
std::vector<bool> eventsOf(const Graph& graph, const History& history) {
    const std::vector<EventKey> keys = keysOf(history);
    std::vector<bool> used(graph.events.size());
    const auto fits = [&](int mapping, int node) {
        return (*graph.clades)[graph.mappings[mapping].clade].signature == keys[node].genes &&
               graph.mappings[mapping].at == history[node].at && history[node].event != Event::Loss;
    };
    std::vector<std::pair<int, int>> stack;
    for (const int root : graph.roots)
        if (stack.empty() && fits(root, 0) && graph.mappings[root].slice == history[0].slice)
            stack.emplace_back(root, 0);
    while (!stack.empty()) {
        const auto [m, node] = stack.back();
        stack.pop_back();
        const bool waits = graph.mappings[m].slice > history[node].slice;
        for (int e = graph.beginOf(m); e < graph.endOf(m); ++e) {
            if (waits ? graph.events[e].move != Move::Pass : graph.keyOf(m, e) != keys[node]) continue;
            std::vector<std::pair<int, int>> next;
            for (const int child : graph.events[e].children)
                for (const int below : waits ? std::array{node, -1} : history[node].children)
                    if (child >= 0 && below >= 0 && fits(child, below)) next.emplace_back(child, below);
            if (sizeOf(next) != 2 - std::ranges::count(graph.events[e].children, -1)) continue;
            used[e] = true;
            stack.insert(stack.end(), next.begin(), next.end());
            break;
        }
    }
    return used;
}

/// By node, its number among the `most` that are nearest to the seeds, or -1.
std::vector<int> nearest(int nodes, const std::vector<GraphEdge>& edges, std::vector<int> seeds, int most) {
    std::vector<int> first(nodes + 1);
    for (const GraphEdge& edge : edges)
        for (const int end : {edge.from, edge.to}) ++first[end];
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<int> neighbours(2 * edges.size());
    for (const GraphEdge& edge : edges) {
        neighbours[--first[edge.from]] = edge.to;
        neighbours[--first[edge.to]] = edge.from;
    }
    std::vector<int> kept(nodes, nodes <= most ? 0 : -1);
    int count = 0;
    for (std::size_t i = 0; i < seeds.size() && count < most; ++i) {
        const int node = seeds[i];
        if (kept[node] == 0) continue;
        kept[node] = 0;
        ++count;
        seeds.insert(seeds.end(), neighbours.begin() + first[node], neighbours.begin() + first[node + 1]);
    }
    for (int next = 0; int& number : kept) number = number < 0 ? -1 : next++;
    return kept;
}

void keepEdges(GraphOutline& outline, const std::vector<GraphEdge>& edges, const std::vector<int>& kept) {
    outline.edges.clear();
    outline.hidden += sizeOf(kept) - sizeOf(outline.nodes);
    for (const GraphEdge& edge : edges) {
        if (kept[edge.from] >= 0 && kept[edge.to] >= 0)
            outline.edges.push_back({kept[edge.from], kept[edge.to], edge.shown});
        else if (const int end = std::max(kept[edge.from], kept[edge.to]); end >= 0) outline.nodes[end].more = true;
    }
}

} // namespace

int GraphOutline::find(const EventKey& key) const {
    int found = -1;
    for (int i = 0; i < sizeOf(nodes); ++i)
        if (key.genes != 0 &&
            (nodes[i].key == key || std::ranges::find(nodes[i].members, key) != nodes[i].members.end()) &&
            (found < 0 || (nodes[i].shown && !nodes[found].shown)))
            found = i;
    return found;
}

void GraphOutline::keepAround(const std::optional<EventKey>& focus, int most) {
    if (sizeOf(nodes) <= most) return;
    const int centre = focus ? find(*focus) : -1;
    const std::vector<int> kept = nearest(
        sizeOf(nodes), edges,
        {centre >= 0 ? centre : static_cast<int>(std::ranges::find(nodes, true, &GraphNode::start) - nodes.begin())},
        most);
    std::vector<GraphNode> all = std::exchange(nodes, {});
    for (int i = 0; i < sizeOf(all); ++i)
        if (kept[i] >= 0) nodes.push_back(std::move(all[i]));
    keepEdges(*this, std::vector(edges), kept);
}

GraphOutline wholeGraph(const HistoryGraph& of, const Network& network, const History& history,
                        const std::optional<EventKey>& focus, int most) {
    const Histories& histories = *of.parts[0].histories;
    const Graph& graph = histories.graph();
    const std::vector<bool> used = eventsOf(graph, history);
    std::vector<GraphEdge> edges; // the mappings are numbered first, then the events
    std::vector<bool> visited(graph.size());
    std::vector<int> seeds;
    for (int m = 0; m < graph.size(); ++m)
        for (int e = graph.beginOf(m); e < graph.endOf(m); ++e) {
            visited[m] = visited[m] || used[e];
            edges.push_back({m, graph.size() + e, used[e]});
            for (const int child : graph.events[e].children)
                if (child >= 0) edges.push_back({graph.size() + e, child, used[e]});
            if (focus && graph.keyOf(m, e) == *focus && (seeds.empty() || used[e])) seeds = {graph.size() + e};
        }
    const std::vector<int> kept =
        nearest(graph.size() + sizeOf(graph.events), edges, seeds.empty() ? graph.roots : seeds, most);

    GraphOutline outline{.whole = true};
    const CladeNames clades(*graph.clades);
    for (int m = 0; m < graph.size(); ++m) {
        const Mapping& mapping = graph.mappings[m];
        if (kept[m] < 0) continue;
        outline.nodes.push_back({.kind = GraphNode::Mapping,
                                 .title = clades[mapping.clade],
                                 .detail = concat(branchName(network, mapping.at),
                                                  mapping.slice < 0 ? "" : concat(", slice ", mapping.slice),
                                                  " · cost ", formatCost(mapping.cost)),
                                 .shown = visited[m],
                                 .start = std::ranges::find(graph.roots, m) != graph.roots.end()});
    }

    for (int m = 0; m < graph.size(); ++m)
        for (int e = graph.beginOf(m); e < graph.endOf(m); ++e) {
            if (kept[graph.size() + e] < 0) continue;
            GraphNode& node = outline.nodes.emplace_back(GraphNode{.kind = GraphNode::Step,
                                                                   .key = graph.keyOf(m, e),
                                                                   .title = letterOf(graph.events[e].move),
                                                                   .shown = used[e]});
            const SupportedEvent* event = histories.eventAt(e) < 0 ? nullptr : of.supports->find(node.key);
            if (event == nullptr) continue;
            node.support = event->support;
            node.certain = event->certain;
        }
    keepEdges(outline, edges, kept);
    return outline;
}

} // namespace reticule
