#include "core/models/gene_trees/prepared_tree.h"

#include "core/base/text.h"
#include "core/models/gene_trees/wide_polytomies.h"
#include "core/models/tables/problem.h"
#include "core/phylo/parasites.h"

#include <algorithm>
#include <utility>

namespace reticule {
namespace {

/// How many splits a family may have. Probabilities need each at every site, and several times over.
double budgetFor(const Request& request, Polytomies polytomies) {
    constexpr double splitBudget = 4e6;
    constexpr double cellBudget = 1e8;
    if (polytomies != Polytomies::Weighed) return splitBudget;
    const Species& species = *request.species;
    const double slicesEach = request.settings.model->needs == Needs::DatedTree ? species.slices->count() / 4.0 : 1;
    return std::min(splitBudget, cellBudget / species.network.size() / slicesEach);
}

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
    chooseWholeParasites(chosen, genes);
    const auto count = std::ranges::count(chosen, true);
    if (count == 0 && !outgroup.empty())
        throw LacksOutgroup(concat("It has no gene of the outgroup ", inQuotes(joined(outgroup, ", ")), "."));
    return count == 0 || count == sizeOf(genes) ? std::vector<bool>() : chosen;
}

std::vector<int> collapsibleEdges(const GeneTree& tree, const Request& request) {
    return apartFromSpreads(edgesToCollapse(tree, request.settings.collapse), tree, *request.family->genes);
}

/// The tree with its root where it was asked for, or else unrooted, and with weak edges not yet collapsed.
GeneTree rootAsAsked(const Request& request, PreparedTree& out) {
    const Family& family = *request.family;
    const std::vector<bool> chosen = chosenSide(request);
    if (chosen.empty()) {
        const RootChoice root = request.settings.root;
        out.searchRoot = writtenLeaves(*family.genes) > 2 &&
                         (root == RootChoice::Best || (root == RootChoice::Default && !family.rooted));
        return out.searchRoot ? unrooted(family.tree) : family.tree;
    }
    const GeneTree loose = unrooted(family.tree);
    Rooting rooting = rootedOn(loose, chosen);
    if (!rooting.clean) rooting = rootedOn(contracted(loose, collapsibleEdges(loose, request)), chosen);
    out.outgroupIsSplit = !rooting.clean;
    for (const int side : rooting.tree[rooting.tree.root()].children) { // a chosen root is not collapsed
        GeneNode& node = rooting.tree.nodes[side];
        node.support.reset();
        if (isFlat(node)) node.length.reset();
    }
    return std::move(rooting.tree);
}

/// Lowers the degree where a family has so many wide polytomies that their subsets would not fit.
int affordableDegree(const GeneTree& tree, bool searchRoot, double budget) {
    int degree = maxExactDegree;
    while (degree > 3 && Clades::splitsNeeded(tree, degree, searchRoot) > budget) --degree;
    return degree;
}

int widestOf(const GeneTree& tree, bool isUnrooted) {
    // An unrooted tree's top node has one more child for the same number of neighbours.
    int widest = sizeOf(tree[tree.root()].children) - (isUnrooted ? 1 : 0);
    for (int v = 0; v < tree.root(); ++v) widest = std::max(widest, sizeOf(tree[v].children));
    return widest;
}

/// The duplication-loss solver does not stop counting, so the most that it could reach must fit.
Costs solverCosts(const Request& request) {
    const Species& species = *request.species;
    const Costs costs = reduced(request.settings.costs, false).first;
    Cost height = 1;
    for (const SpeciesId x : species.network.leaves()) height = std::max<Cost>(height, species.ancestry.depth(x));
    inUnits(height * sizeOf(*request.family->genes), std::max(costs.duplication, costs.loss));
    return costs;
}

/// Resolves the polytomies wider than `out.degree`, by duplication and loss.
ResolvedTree resolveWide(const Request& request, PreparedTree& out, const Progress& progress) {
    const std::vector<Gene>& genes = *request.family->genes;
    const Costs costs = solverCosts(request);
    if (out.searchRoot) {
        const int hub = cheapestHub(out.tree, genes, *request.species, costs, progress);
        out.tree = hungFrom(out.tree, hub);
    }
    return resolveWiderThan(out.degree, out.tree, genes, *request.species, costs);
}

} // namespace

PreparedTree prepareTree(const Request& request, Polytomies polytomies, const Progress& progress) {
    const Settings& settings = request.settings;
    PreparedTree out;
    const GeneTree whole = rootAsAsked(request, out);
    const std::vector<int> weak = collapsibleEdges(whole, request);
    out.lacksSupports = settings.collapse > 0 && whole.size() > 5 && !request.family->tree.hasSupports();
    out.collapsedEdges = sizeOf(weak);
    out.flatEdges = static_cast<int>(std::ranges::count_if(weak, [&](int v) { return isFlat(whole[v]); }));
    if (settings.collapse > 0)
        out.unsupportedEdges =
            std::max(0, unsupportedEdges(request.family->tree) - spreadParasites(*request.family->genes));
    out.collapsed = contracted(whole, weak);
    out.tree = out.collapsed;

    const bool bySubsets = polytomies != Polytomies::Beforehand;
    out.degree = bySubsets ? affordableDegree(out.tree, out.searchRoot, budgetFor(request, polytomies)) : 2;
    out.widest = widestOf(out.tree, out.searchRoot);
    if (out.widest <= out.degree) return out;

    const bool solverIsExact = polytomies == Polytomies::BySubsets && settings.model->has(Event::Loss) &&
                               settings.model->transfers != Transfers::Anywhere && request.species->network.isTree();
    if (solverIsExact) {
        ResolvedTree resolved = resolveWide(request, out, progress);
        out.narrowing = PreparedTree::OneOptimum;
        out.tree = std::move(resolved.tree);
        out.arbitrary = std::move(resolved.arbitrary);
        std::ranges::sort(out.arbitrary);
        out.arbitraryRoot = out.searchRoot;
        out.searchRoot = false;
        return out;
    }

    if (bySubsets) out.tree = contracted(whole, weak, out.degree);
    const ResolvedTree resolved = resolveWide(request, out, progress);
    out.narrowing = PreparedTree::Heuristic;
    out.tree = contracted(resolved.tree, resolved.newEdges, out.degree);
    if (out.searchRoot) out.tree = unrooted(out.tree);
    return out;
}

GeneTree treeToRoot(Request request, Polytomies polytomies, const Progress& progress) {
    request.rootSide.clear();
    request.settings.geneOutgroup.clear();
    request.settings.root = RootChoice::Best;
    return unrooted(prepareTree(request, polytomies, progress).tree);
}

} // namespace reticule
