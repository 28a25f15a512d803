#include "core/phylo/species.h"

#include "core/base/text.h"
#include "core/phylo/network_draft.h"

#include <algorithm>
#include <utility>

namespace reticule {
namespace {

void choosePrincipals(std::vector<SpeciesNode>& nodes, const SpeciesOptions& options) {
    for (SpeciesNode& node : nodes) {
        const auto chosen = options.principal.find(node.name);
        if (chosen == options.principal.end()) continue;
        std::ranges::stable_partition(node.arcs,
                                      [&](const Arc& arc) { return nodes[arc.parent].name == chosen->second; });
    }
}

/// The children that carry on a node's own lineage, or else those that it has.
std::vector<SpeciesId> ownChildren(const Network& network, SpeciesId x) {
    std::vector<SpeciesId> own = network[x].children;
    std::erase_if(own, [&](SpeciesId child) { return network.isSecondary(x, child); });
    return own.empty() ? network[x].children : own;
}

} // namespace

Species::Species(Network from, bool datesAreRanks) : network(std::move(from)), ancestry(network) {
    try {
        if (network.isTree()) slices = datesAreRanks ? slicesFromRanks(network) : slicesFromLengths(network);
    } catch (const Refusal& refusal) {
        whyUndated = refusal.what();
    }
}

Species makeSpecies(const ParsedTree& tree, const SpeciesOptions& options) {
    NetworkDraft draft = joinHybrids(tree);
    suppressSingleChildren(draft);
    if (!options.outgroup.empty()) rootOnOutgroup(draft, options.outgroup);
    const int resolved = makeBinary(draft, options.resolvePolytomies);
    nameNodes(draft);
    choosePrincipals(draft.nodes, options);
    Species species(Network(std::move(draft.nodes), draft.root), options.datesAreRanks);
    species.transferTags = draft.transferTags;
    if (resolved > 0)
        species.warnings.push_back(concat("Resolved ", counted(resolved, "polytomy", "polytomies"),
                                          " of the species phylogeny in file order. Costs depend on that order."));
    return species;
}

std::string branchName(const Network& network, SpeciesId x) {
    const auto isNamed = [&](SpeciesId y) {
        return network[y].name == network[y].label && !parseNumber(network[y].label);
    };
    while (!network.isLeaf(x) && !isNamed(x) && ownChildren(network, x).size() == 1) x = ownChildren(network, x)[0];
    if (network.isLeaf(x) || isNamed(x)) return spaced(network[x].name);
    SpeciesId first = x;
    SpeciesId last = x;
    while (!network.isLeaf(first)) first = ownChildren(network, first).front();
    while (!network.isLeaf(last)) last = ownChildren(network, last).back();
    return concat(spaced(network[first].name), " + ", spaced(network[last].name));
}

std::string parentName(const Network& network, SpeciesId hybrid, SpeciesId parent) {
    // A parent with no other child of its own is known by the nearest branch that parts from its line.
    SpeciesId below = hybrid;
    for (SpeciesId x = parent; x != noSpecies; x = network.parent(x)) {
        for (const SpeciesId other : network[x].children)
            if (other != below && other != hybrid && !network.isSecondary(x, other)) return branchName(network, other);
        below = x;
    }
    return spaced(network[parent].name);
}

} // namespace reticule
