#include "core/layout/history/species_order.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace reticule {
namespace {

constexpr int mostPasses = 8;

std::vector<double> cladeHeights(const Network& network) {
    std::vector<double> height(network.size());
    for (const SpeciesId x : network.upwards()) {
        height[x] = std::max(height[x], 1.0);
        if (x != network.root()) height[network.parent(x)] += height[x];
    }
    return height;
}

/// Each link, from both of its ends.
std::vector<std::pair<SpeciesId, SpeciesId>> linkEnds(const Network& network, const History& history) {
    std::vector<std::pair<SpeciesId, SpeciesId>> ends;
    const auto link = [&](SpeciesId a, SpeciesId b) { ends.insert(ends.end(), {{a, b}, {b, a}}); };
    for (const SpeciesId hybrid : network.reticulations())
        for (std::size_t i = 1; i < network[hybrid].arcs.size(); ++i) link(network[hybrid].arcs[i].parent, hybrid);
    for (const HistoryNode& node : history.nodes)
        if (network.isTree() && node.transferred && history[node.parent].at != node.at)
            link(history[node.parent].at, node.at);
    return ends;
}

} // namespace

std::vector<SpeciesId> orderedChildren(const Network& network, SpeciesId x, const std::set<std::string>& rotated) {
    std::vector<SpeciesId> children = network[x].children;
    std::erase_if(children, [&](SpeciesId y) { return network.isSecondary(x, y); });
    if (rotated.contains(network[x].name)) std::ranges::reverse(children);
    return children;
}

std::vector<double> rowsOf(const Network& network, const std::set<std::string>& rotated) {
    const std::vector<double> height = cladeHeights(network);
    std::vector<double> row(network.size(), height.back() / 2);
    for (const SpeciesId x : network.downwards())
        for (double top = row[x] - height[x] / 2; const SpeciesId y : orderedChildren(network, x, rotated)) {
            row[y] = top + height[y] / 2;
            top += height[y];
        }
    return row;
}

std::optional<Species> hungFromOldestParents(const Species& species, const History& history) {
    const Network& network = species.network;
    if (network.isTree() || species.transferTags || std::ranges::any_of(history.nodes, &HistoryNode::transferred))
        return {};
    std::vector<SpeciesNode> nodes = network.nodes();
    bool changed = false;
    for (const SpeciesId hybrid : network.reticulations()) {
        std::vector<Arc>& arcs = nodes[hybrid].arcs;
        for (std::size_t i = 1; i < arcs.size(); ++i) {
            if (!species.ancestry.holds(arcs[i].parent, arcs[0].parent)) continue;
            std::swap(arcs[0], arcs[i]);
            changed = true;
        }
    }
    if (!changed) return {};
    return Species(Network(std::move(nodes), network.root()));
}

std::set<std::string> shortestOrder(const Species& species, const History& history) {
    const Network& network = species.network;
    const Ancestry& ancestry = species.ancestry;
    std::vector<std::pair<SpeciesId, SpeciesId>> ends = linkEnds(network, history);
    const auto preorder = [&](const auto& end) { return ancestry.preorder(end.first); };
    std::ranges::sort(ends, {}, preorder);

    std::set<std::string> rotated;
    const std::vector<double> height = cladeHeights(network);
    std::vector<double> row = rowsOf(network, rotated);
    std::vector<SpeciesId> inPreorder(network.size());
    for (const SpeciesId x : network.upwards()) inPreorder[ancestry.preorder(x)] = x;
    bool improved = !ends.empty();
    for (int pass = 0; pass < mostPasses && improved; ++pass) {
        improved = false;
        for (const SpeciesId x : inPreorder) {
            const std::vector<SpeciesId> children = orderedChildren(network, x, rotated);
            if (children.size() != 2) continue;
            const SpeciesId upper = children[0];
            const SpeciesId lower = children[1];
            // How far a node moves if the two clades swap.
            const auto shift = [&](SpeciesId y) {
                if (ancestry.holds(upper, y)) return height[lower];
                if (ancestry.holds(lower, y)) return -height[upper];
                return 0.0;
            };
            double change = 0;
            for (auto end = std::ranges::upper_bound(ends, ancestry.preorder(x), {}, preorder);
                 end != ends.end() && ancestry.holds(x, end->first); ++end) {
                const auto [a, b] = *end;
                const double length = std::abs(row[a] - row[b]);
                const double swapped = std::abs(row[a] + shift(a) - row[b] - shift(b));
                const int visits = shift(b) == 0 ? 1 : 2; // a link within the clade is met from both ends
                change += (swapped - length) / visits;
            }
            if (change >= 0) continue;
            for (int i = ancestry.preorder(x); i < network.size() && ancestry.holds(x, inPreorder[i]); ++i)
                row[inPreorder[i]] += shift(inPreorder[i]);
            const std::string& name = network[x].name;
            if (rotated.contains(name)) rotated.erase(name);
            else rotated.insert(name);
            improved = true;
        }
    }
    return rotated;
}

} // namespace reticule
