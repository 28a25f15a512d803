#include "core/models/gene_trees/prepared_tree.h"

#include "core/base/text.h"
#include "core/models/gene_trees/wide_polytomies.h"

#include <algorithm>
#include <utility>

namespace reticule {
namespace {

constexpr double splitBudget = 4e6;

/// The genes on one side of the root, if the user has said.
std::vector<bool> chosenSide(const Request& request) {
    const std::vector<Gene>& genes = *request.family->genes;
    const std::vector<std::string>& outgroup = request.settings.geneOutgroup;
    std::vector<bool> chosen(genes.size());
    for (const GeneId gene : request.rootSide)
        if (gene >= 0 && gene < sizeOf(genes)) chosen[gene] = true;
    for (std::size_t i = 0; i < outgroup.size() && request.rootSide.empty(); ++i) {
        const SpeciesId clade = request.species->network.find(outgroup[i]);
        for (std::size_t gene = 0; gene < genes.size(); ++gene)
            chosen[gene] = chosen[gene] || request.species->ancestry.holds(clade, genes[gene].species);
    }
    const auto count = std::ranges::count(chosen, true);
    if (count == 0 && !outgroup.empty())
        throw LacksOutgroup(concat("It has no gene of the outgroup ", inQuotes(joined(outgroup, ", ")), "."));
    return count == 0 || count == sizeOf(genes) ? std::vector<bool>() : chosen;
}

/// The tree with its root where it was asked for, or else unrooted, and with weak edges not yet collapsed.
GeneTree rootAsAsked(const Request& request, PreparedTree& out) {
    const Family& family = *request.family;
    const std::vector<bool> chosen = chosenSide(request);
    if (chosen.empty()) {
        const RootChoice root = request.settings.root;
        out.searchRoot =
            family.tree.size() > 3 && (root == RootChoice::Best || (root == RootChoice::Default && !family.rooted));
        return out.searchRoot ? unrooted(family.tree) : family.tree;
    }
    const GeneTree loose = unrooted(family.tree);
    Rooting rooting = rootedOn(loose, chosen);
    if (!rooting.clean) rooting = rootedOn(contracted(loose, weakEdges(loose, request.settings.collapse)), chosen);
    if (!rooting.clean) out.notes.emplace_back("No edge sets the outgroup apart, so the root is on its largest clade.");
    for (const int side : rooting.tree[rooting.tree.root()].children)
        rooting.tree.nodes[side].support.reset(); // a chosen root is not collapsed
    return std::move(rooting.tree);
}

/// Lowers the degree where a family has so many wide polytomies that their subsets would not fit.
int affordableDegree(const GeneTree& tree, bool searchRoot) {
    int degree = maxExactDegree;
    while (degree > 3 && Clades::splitsNeeded(tree, degree, searchRoot) > splitBudget) --degree;
    return degree;
}

} // namespace

PreparedTree prepareTree(const Request& request, const Progress& progress) {
    const Settings& settings = request.settings;
    const Model& model = *settings.model;
    const Species& species = *request.species;
    const std::vector<Gene>& genes = *request.family->genes;
    PreparedTree out;
    const GeneTree whole = rootAsAsked(request, out);
    if (settings.collapse > 0 && whole.size() > 5 && !request.family->tree.hasSupports())
        out.notes.emplace_back("The tree has no supports to collapse by.");
    const std::vector<int> weak = weakEdges(whole, settings.collapse);
    out.tree = out.collapsed = contracted(whole, weak);

    // An unrooted tree's top node has one more child for the same number of neighbours.
    const int degree = model.hasTable() ? affordableDegree(out.tree, out.searchRoot) : 2;
    int widest = sizeOf(out.tree[out.tree.root()].children) - (out.searchRoot ? 1 : 0);
    for (int v = 0; v < out.tree.root(); ++v) widest = std::max(widest, sizeOf(out.tree[v].children));
    if (widest <= degree) return out;

    const bool solverIsExact = model.hasTable() && model.transfers != Transfers::Anywhere && species.network.isTree();
    if (!solverIsExact && model.hasTable()) out.tree = contracted(whole, weak, degree);
    if (out.searchRoot) out.tree = hungFrom(out.tree, cheapestHub(out.tree, genes, species, settings.costs, progress));
    ResolvedTree resolved = resolveWiderThan(degree, out.tree, genes, species, settings.costs);
    out.tree = solverIsExact ? std::move(resolved.tree) : contracted(resolved.tree, resolved.newEdges, degree);
    if (solverIsExact) {
        out.arbitrary = std::move(resolved.arbitrary);
        std::ranges::sort(out.arbitrary);
        out.arbitraryRoot = std::exchange(out.searchRoot, false);
        out.countable = false;
        out.notes.push_back(concat("A polytomy has ", widest,
                                   " children. The cost is exact, but the history shows one resolution of perhaps "
                                   "many, so histories are not counted."));
        return out;
    }
    if (out.searchRoot) out.tree = unrooted(out.tree);
    out.exact = false;
    out.notes.push_back(model.hasTable()
                            ? concat("A polytomy has ", widest, " children, and this model is exact up to ", degree,
                                     ". Its best-supported edges were kept, or else its children grouped by "
                                     "duplication and loss. A cheaper resolution may exist.")
                            : "Polytomies were first resolved by duplication and loss. A resolution that is cheaper "
                              "with conversions may exist.");
    return out;
}

} // namespace reticule
