#include "core/models/tables/problem.h"

#include <numeric>

namespace reticule {

std::pair<Costs, Cost> reduced(Costs costs, bool withTransfers) {
    if (!withTransfers) costs.transfer = costs.duplication;
    const Cost unit = std::gcd(costs.duplication, std::gcd(costs.transfer, costs.loss));
    return {{costs.duplication / unit, costs.transfer / unit, costs.loss / unit}, unit};
}

std::vector<bool> countedLeaves(const Problem& problem) {
    std::vector<bool> counted(problem.species.network.size());
    for (const SpeciesId x : problem.species.network.leaves()) counted[x] = !problem.sorts;
    for (const Gene& gene : *problem.clades.genes()) counted[gene.species] = true;
    return counted;
}

} // namespace reticule
