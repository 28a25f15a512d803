#include "core/models/tables/lca_table.h"

#include <algorithm>

namespace reticule {

LcaTable::LcaTable(const Problem& problem) : problem_(problem), lowest_(problem.clades.size()) {
    const Clades& clades = problem.clades;
    for (const CladeId clade : clades.upwards()) {
        if (clades.isLeaf(clade)) {
            lowest_[clade] = {clade, clades[clade].species, -1, 0};
            continue;
        }
        const Split any = clades.splits(clade)[0];
        const SpeciesId x = problem.species.ancestry.lca(lowest_[any.left].at, lowest_[any.right].at);
        Cost least = impossible;
        for (const auto [left, right] : clades.splits(clade)) {
            const bool duplication = lowest_[left].at == x || lowest_[right].at == x;
            least = std::min(least, cell(left, x).cost + cell(right, x).cost +
                                        (duplication ? problem.costs.duplication : -2 * problem.costs.loss));
        }
        lowest_[clade] = {clade, x, -1, least};
        problem.progress.check();
    }
}

Cell LcaTable::cell(CladeId clade, SpeciesId x) const {
    const Ancestry& ancestry = problem_.species.ancestry;
    const Cell& lowest = lowest_[clade];
    return {clade, x, -1,
            ancestry.holds(x, lowest.at)
                ? lowest.cost + problem_.costs.loss * (ancestry.depth(lowest.at) - ancestry.depth(x))
                : impossible};
}

std::vector<Cell> LcaTable::cells(CladeId clade, Cost limit) const {
    std::vector<Cell> found;
    for (SpeciesId x = lowest_[clade].at; x != noSpecies && cell(clade, x).cost <= limit;
         x = problem_.species.network.parent(x))
        found.push_back(cell(clade, x));
    return found;
}

void LcaTable::listSteps(const Cell& from, Steps& steps) const {
    listVerticalSteps(
        problem_, from, problem_.species.network[from.at].children,
        [this](CladeId clade, SpeciesId x) { return cell(clade, x); }, steps);
}

} // namespace reticule
