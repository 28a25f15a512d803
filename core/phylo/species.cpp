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

} // namespace reticule
