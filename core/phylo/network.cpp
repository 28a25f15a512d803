#include "core/phylo/network.h"

#include "core/base/names.h"
#include "core/base/text.h"
#include "core/phylo/time_order.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>

namespace reticule {

namespace {

/// By node, how often a leaf is counted again because several of its children lead there.
std::vector<int> repeatedLeaves(const Network& network) {
    std::vector<int> repeated(network.size());
    if (network.isTree()) return repeated;
    std::vector<int> own(network.size()); // the leaves with no reticulation between
    for (const SpeciesId x : network.upwards()) {
        if (network.isLeaf(x)) own[x] = 1;
        for (const SpeciesId child : network[x].children) own[x] += network.isReticulation(child) ? 0 : own[child];
    }
    // Two children share the own leaves of each reticulation that both reach. A word holds 64 of those at a time.
    const std::vector<SpeciesId>& hybrids = network.reticulations();
    for (int first = 0; first < sizeOf(hybrids); first += 64) {
        std::vector<std::uint64_t> reached(network.size());
        for (int bit = 0; bit < std::min(64, sizeOf(hybrids) - first); ++bit)
            reached[hybrids[first + bit]] = std::uint64_t{1} << bit;
        for (const SpeciesId x : network.upwards())
            for (const SpeciesId child : network[x].children) {
                for (std::uint64_t both = reached[x] & reached[child]; both != 0; both &= both - 1)
                    repeated[x] += own[hybrids[first + std::countr_zero(both)]];
                reached[x] |= reached[child];
            }
    }
    return repeated;
}

std::vector<LeavesBelow> leavesBelowEach(const Network& network) {
    const std::vector<int> repeated = repeatedLeaves(network);
    std::vector<LeavesBelow> below(network.size());
    for (const SpeciesId x : network.upwards()) {
        const std::vector<SpeciesId>& children = network[x].children;
        const auto isPrincipal = [&](SpeciesId child) { return !network.isSecondary(x, child); };
        const bool hasPrincipal = std::ranges::any_of(children, isPrincipal);
        if (children.empty()) below[x] = {x, x, 1};
        for (const SpeciesId child : children) {
            below[x].count += below[child].count;
            if (hasPrincipal && !isPrincipal(child)) continue;
            if (below[x].first == noSpecies) below[x].first = below[child].first;
            below[x].last = below[child].last;
        }
        below[x].count -= repeated[x];
    }
    return below;
}

} // namespace

Network::Network(std::vector<SpeciesNode> nodes, SpeciesId root) {
    std::vector<SpeciesId> renumbered(nodes.size(), noSpecies);
    std::vector<std::pair<SpeciesId, int>> stack{{root, 0}};
    while (!stack.empty()) {
        auto& [x, next] = stack.back();
        if (next == sizeOf(nodes[x].children)) {
            renumbered[x] = SpeciesId{size()};
            nodes_.push_back(std::move(nodes[x]));
            stack.pop_back();
        } else if (const SpeciesId child = nodes[x].children[next++]; renumbered[child] == noSpecies) {
            stack.emplace_back(child, 0);
        }
    }
    for (const SpeciesId x : upwards()) {
        for (SpeciesId& child : nodes_[x].children) child = renumbered[child];
        for (Arc& arc : nodes_[x].arcs) arc.parent = renumbered[arc.parent];
        if (isLeaf(x)) leaves_.push_back(x);
        if (isReticulation(x)) reticulations_.push_back(x);
        byName_.emplace(nodes_[x].name, x);
    }
    leavesBelow_ = leavesBelowEach(*this);
    for (const SpeciesId x : leaves_) byFoldedName_.emplace(folded(nodes_[x].name), x);
    for (const SpeciesId x : upwards()) byFoldedName_.emplace(folded(nodes_[x].name), x);
    for (const SpeciesId x : leaves_) {
        const auto [entry, fresh] = byComparableName_.emplace(comparable(withoutAdditions(nodes_[x].name)), x);
        if (!fresh) entry->second = noSpecies;
    }
}

SpeciesId Network::sibling(SpeciesId x) const {
    if (parent(x) != noSpecies)
        for (const SpeciesId other : nodes_[parent(x)].children)
            if (other != x) return other;
    return noSpecies;
}

SpeciesId Network::find(std::string_view name) const {
    if (const auto exact = byName_.find(std::string(name)); exact != byName_.end()) return exact->second;
    if (const auto near = byFoldedName_.find(folded(name)); near != byFoldedName_.end()) return near->second;
    const auto loose = byComparableName_.find(comparable(name));
    return loose == byComparableName_.end() ? noSpecies : loose->second;
}

std::vector<std::vector<SpeciesId>> liveChildren(const Network& network, const Switching& switching) {
    std::vector<std::vector<SpeciesId>> live(network.size());
    for (const SpeciesId x : network.upwards())
        for (const SpeciesId y : network[x].children)
            if (isOn(switching, x, y) && (network.isLeaf(y) || !live[y].empty())) live[x].push_back(y);
    return live;
}

namespace {

/// Each secondary arc closes a cycle of principal arcs. Calls `visit(hybrid, x)` for each of those, by its lower end x.
template <class Visit> void forEachArcOfACycle(const Network& network, const Visit& visit) {
    for (const SpeciesId hybrid : network.reticulations())
        for (const Arc& arc : network[hybrid].arcs) {
            SpeciesId lower = network.parent(hybrid);
            SpeciesId upper = arc.parent;
            while (lower != upper) {
                if (upper < lower) std::swap(lower, upper);
                visit(hybrid, lower);
                lower = network.parent(lower);
            }
        }
}

} // namespace

// Cycles that share an arc lie in one block.
std::vector<std::vector<SpeciesId>> blocksOf(const Network& network) {
    boost::disjoint_sets_with_storage<> arcs(network.size());
    forEachArcOfACycle(network, [&](SpeciesId hybrid, SpeciesId x) {
        arcs.union_set(static_cast<std::size_t>(hybrid), static_cast<std::size_t>(x));
    });
    std::map<std::size_t, std::vector<SpeciesId>> grouped;
    for (const SpeciesId hybrid : network.reticulations())
        grouped[arcs.find_set(static_cast<std::size_t>(hybrid))].push_back(hybrid);
    std::vector<std::vector<SpeciesId>> blocks;
    blocks.reserve(grouped.size());
    for (auto& [_, block] : grouped) blocks.push_back(std::move(block));
    std::ranges::sort(blocks);
    return blocks;
}

std::vector<int> blockOfEachNode(const Network& network) {
    const std::vector<std::vector<SpeciesId>> blocks = blocksOf(network);
    std::vector<int> blockOf(network.size(), -1);
    for (int block = 0; block < sizeOf(blocks); ++block)
        for (const SpeciesId hybrid : blocks[block]) {
            blockOf[hybrid] = block;
            for (const Arc& arc : network[hybrid].arcs) blockOf[arc.parent] = block;
        }
    forEachArcOfACycle(network, [&](SpeciesId hybrid, SpeciesId x) {
        blockOf[x] = blockOf[hybrid];
        blockOf[network.parent(x)] = blockOf[hybrid];
    });
    return blockOf;
}

bool isTimeConsistent(const Network& network) {
    TimeOrder order(network.size());
    for (const SpeciesId x : network.upwards())
        for (const Arc& arc : network[x].arcs) {
            if (network.isSecondary(arc.parent, x)) order.together(arc.parent, x);
            else order.before(arc.parent, x);
        }
    return order.isFeasible();
}

} // namespace reticule
