// Duplication and loss on a species tree, where a clade needs one cell: that at the LCA of its species.
//
// c(u, x) is the least cost of clade u on branch x. At its LCA it is the least, over the splits (v, w) of u, of:
//
//   duplication   δ + c(v, x) + c(w, x)     if x is also the LCA of v or w
//   speciation    c(v, x) + c(w, x) - 2λ    otherwise: neither child loses a copy at x itself
//
// A leaf costs 0 there. Each branch further up adds a speciation-loss, λ. No other branch can hold the clade.
#include "core/models/tables/lca_table.h"

#include "core/base/invariant.h"

#include <algorithm>

namespace reticule {

LcaTable::LcaTable(const Problem& problem) : problem_(problem), lowest_(problem.clades.size()) {
    const Clades& clades = problem.clades;
    for (const CladeId clade : clades.upwards()) {
        if (clades.isLeaf(clade)) {
            lowest_[clade] = {.clade = clade, .at = clades[clade].species, .cost = 0};
            continue;
        }
        INVARIANT(!clades.splits(clade).empty());
        const Split any = clades.splits(clade)[0];
        const SpeciesId x = problem.species.ancestry.lca(lowest_[any.left].at, lowest_[any.right].at);
        Cost least = impossible;
        for (const auto [left, right] : clades.splits(clade)) {
            const bool isDuplication = lowest_[left].at == x || lowest_[right].at == x;
            const Cost children = cell(left, x).cost + cell(right, x).cost;
            const Cost duplication = children + problem.costs.duplication;
            const Cost speciation = children - 2 * problem.costs.loss;
            least = std::min(least, isDuplication ? duplication : speciation);
        }
        lowest_[clade] = {.clade = clade, .at = x, .cost = least};
        problem.progress.check();
    }
}

Cell LcaTable::cell(CladeId clade, SpeciesId x) const {
    const Ancestry& ancestry = problem_.species.ancestry;
    const Cell& lowest = lowest_[clade];
    if (!ancestry.holds(x, lowest.at)) return {.clade = clade, .at = x, .cost = impossible};
    const int losses = ancestry.depth(lowest.at) - ancestry.depth(x);
    return {.clade = clade, .at = x, .cost = lowest.cost + problem_.costs.loss * losses};
}

std::vector<Cell> LcaTable::cells(CladeId clade, Cost limit) const {
    std::vector<Cell> found;
    for (SpeciesId x = lowest_[clade].at; x != noSpecies && cell(clade, x).cost <= limit;
         x = problem_.species.network.parent(x))
        found.push_back(cell(clade, x));
    return found;
}

void LcaTable::listSteps(const Cell& from, Steps& steps) const {
    const auto cellAt = [this](CladeId clade, SpeciesId x) { return cell(clade, x); };
    listVerticalSteps(problem_, from, problem_.species.network[from.at].children, cellAt, steps);
}

} // namespace reticule
