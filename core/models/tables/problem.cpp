#include "core/models/tables/problem.h"

#include <numeric>

namespace reticule {

std::pair<Costs, Cost> reduced(Costs costs, bool withTransfers) {
    if (!withTransfers) costs.transfer = costs.duplication;
    const Cost unit = std::gcd(costs.duplication, std::gcd(costs.transfer, costs.loss));
    return {{costs.duplication / unit, costs.transfer / unit, costs.loss / unit}, unit};
}

} // namespace reticule
