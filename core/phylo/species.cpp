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
        std::ranges::stable_partition(node.arcs, [&](const Arc& arc) {
            SpeciesId parent = arc.parent;
            while (nodes[parent].resolves) parent = nodes[parent].arcs[0].parent;
            return nodes[parent].name == chosen->second;
        });
    }
}

std::vector<Polytomy> polytomiesOf(const Network& network) {
    const auto resolves = [&](SpeciesId x) { return network[x].resolves; };
    std::vector<Polytomy> found;
    for (const SpeciesId top : network.upwards()) {
        if (resolves(top) || std::ranges::none_of(network[top].children, resolves)) continue;
        Polytomy& polytomy = found.emplace_back();
        for (std::vector stack{top}; !stack.empty();) {
            const SpeciesId x = stack.back();
            stack.pop_back();
            const bool isFork = x == top || resolves(x);
            (isFork ? polytomy.forks : polytomy.members).push_back(x);
            if (isFork) stack.insert(stack.end(), network[x].children.rbegin(), network[x].children.rend());
        }
    }
    return found;
}

/// ASTRAL hangs its unrooted tree from some leaf. The rest then has no support and no length, as every other clade has.
bool looksRootedByAstral(const ParsedTree& tree) {
    const std::vector<int> childCount = tree.childCounts();
    const int root = sizeOf(tree.nodes) - 1;
    int cladesAtRoot = 0;
    int otherClades = 0;
    for (int v = 0; v < root; ++v) {
        const ParsedNode& node = tree.nodes[v];
        if (childCount[v] == 0) continue;
        const bool isDescribed = !node.label.empty() || node.support.has_value();
        if (node.parent == root) {
            if (isDescribed || node.length.value_or(0) != 0) return false;
            ++cladesAtRoot;
        } else {
            if (!isDescribed || !node.length) return false;
            ++otherClades;
        }
    }
    return childCount[root] == 2 && cladesAtRoot == 1 && otherClades > 0;
}

std::string doubtAboutRoot(const ParsedTree& tree) {
    if (tree.markedUnrooted)
        return "The species file marks its phylogeny as unrooted, and the root is taken as written.";
    return looksRootedByAstral(tree) ? "The species root looks like ASTRAL's, which is arbitrary." : "";
}

} // namespace

Species::Species(Network from, bool datesAreRanks) : network(std::move(from)), ancestry(network) {
    try {
        if (network.isTree()) slices = datesAreRanks ? slicesFromRanks(network) : slicesFromLengths(network);
    } catch (const Refusal& refusal) {
        whyUndated = refusal.what();
    }
}

bool Species::hasRanks() const {
    try {
        return network.isTree() && slicesFromRanks(network).ranks;
    } catch (const Refusal&) {
        return false;
    }
}

Species makeSpecies(const ParsedTree& tree, const SpeciesOptions& options, const std::set<std::string>& absent) {
    NetworkDraft draft = joinHybrids(tree);
    suppressSingleChildren(draft);
    if (!options.outgroup.empty()) rootOnOutgroup(draft, options.outgroup);
    if (draft.nodes[draft.root].children.size() == 3 && !options.resolvePolytomies)
        throw Refusal(draft.position, "The species phylogeny is unrooted: its root has three children.",
                      Cure::Outgroup);
    if (!absent.empty()) pruneSpecies(draft, absent);
    const int resolved = makeBinary(draft, options.resolvePolytomies);
    nameNodes(draft);
    choosePrincipals(draft.nodes, options);

    Species species(Network(std::move(draft.nodes), draft.root), options.datesAreRanks);
    species.transferTags = draft.transferTags;
    species.polytomies = polytomiesOf(species.network);
    if (resolved > 0 && options.resolvePolytomies)
        species.polytomyNote = concat("Resolved ", counted(resolved, "polytomy", "polytomies"),
                                      " of the species phylogeny in file order. Costs depend on that order.");
    if (options.outgroup.empty()) species.rootNote = doubtAboutRoot(tree);
    if (!absent.empty())
        species.pruningNote =
            concat("Pruned ", counted(sizeOf(absent), "species", "species"), " with no gene in any family.");
    return species;
}

} // namespace reticule
