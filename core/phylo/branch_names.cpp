#include "core/base/names.h"
#include "core/base/text.h"
#include "core/phylo/species.h"

#include <algorithm>
#include <set>

namespace reticule {

namespace {

/// The children that carry on a node's own lineage, or else those that it has.
std::vector<SpeciesId> ownChildren(const Network& network, SpeciesId x) {
    std::vector<SpeciesId> own = network[x].children;
    std::erase_if(own, [&](SpeciesId child) { return network.isSecondary(x, child); });
    return own.empty() ? network[x].children : own;
}

bool isNamed(const Network& network, SpeciesId x) {
    return network.isLeaf(x) || (network[x].name == network[x].label && !cladeNameIn(network[x].label).empty());
}

std::string ownName(const Network& network, SpeciesId x) {
    return spaced(network.isLeaf(x) ? network[x].name : cladeNameIn(network[x].label));
}

/// A node and all that descends from it, along any arcs.
std::set<SpeciesId> descendantsOf(const Network& network, SpeciesId x) {
    std::set<SpeciesId> seen{x};
    for (std::vector<SpeciesId> stack{x}; !stack.empty();) {
        const SpeciesId y = stack.back();
        stack.pop_back();
        for (const SpeciesId child : network[y].children)
            if (seen.insert(child).second) stack.push_back(child);
    }
    return seen;
}

/// The number tells a reader that the two are not all.
std::string pairName(const Network& network, SpeciesId first, SpeciesId last, int species) {
    return concat(spaced(network[first].name), " and ", spaced(network[last].name),
                  species > 2 ? concat(" (", species, " species)") : "");
}

/// The species below a node, from the top and along principal arcs, but for those in `others`.
std::vector<SpeciesId> speciesBut(const Network& network, SpeciesId x, const std::set<SpeciesId>& others) {
    std::vector<SpeciesId> species;
    for (std::vector<SpeciesId> stack{x}; !stack.empty();) {
        const SpeciesId y = stack.back();
        stack.pop_back();
        if (network.isLeaf(y)) species.push_back(y);
        for (auto child = network[y].children.rbegin(); child != network[y].children.rend(); ++child)
            if (!others.contains(*child) && !network.isSecondary(y, *child)) stack.push_back(*child);
    }
    return species;
}

/// The nearest relatives of a parent that do not descend from its hybrid.
std::string relativesOf(const Network& network, const std::set<SpeciesId>& hybrids, SpeciesId parent) {
    for (SpeciesId x = parent; x != noSpecies; x = network.parent(x)) {
        x = network.polytomyOf(x);
        const std::vector<SpeciesId> species = speciesBut(network, x, hybrids);
        if (species.empty()) continue;
        if (species.size() == 1) return spaced(network[species[0]].name);
        for (const SpeciesId child : network[x].children)
            if (!hybrids.contains(child) && isNamed(network, child) && !network.isReticulation(child) &&
                speciesBut(network, child, {}) == species)
                return ownName(network, child);
        return pairName(network, species.front(), species.back(), sizeOf(species));
    }
    return spaced(network[parent].name);
}

} // namespace

std::string branchName(const Network& network, SpeciesId x) {
    while (!isNamed(network, x) && ownChildren(network, x).size() == 1) x = ownChildren(network, x)[0];
    if (isNamed(network, x)) return ownName(network, x);
    const auto [first, last, species] = network.leavesBelow(x);
    if (first == last) return concat("ancestor of ", spaced(network[first].name));
    return concat("ancestor of ", pairName(network, first, last, species));
}

std::string parentName(const Network& network, SpeciesId hybrid, SpeciesId parent) {
    const std::set<SpeciesId> below = descendantsOf(network, hybrid);
    std::string name = relativesOf(network, below, parent);
    // Two parents on one line have the same relatives, and differ only in time.
    int alike = 0;
    int older = 0;
    for (const Arc& arc : network[hybrid].arcs) {
        if (arc.parent == parent || relativesOf(network, below, arc.parent) != name) continue;
        ++alike;
        if (arc.parent > parent) ++older;
    }
    if (alike == 0) return name;
    if (alike == 1) return concat(name, older == 0 ? ", early" : ", late");
    return concat(name, ", parent ", older + 1);
}

} // namespace reticule
