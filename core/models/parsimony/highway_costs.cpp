#include "core/models/parsimony/highway_costs.h"

#include "core/models/gene_trees/prepared_tree.h"
#include "core/models/switchings/switching_search.h"

namespace reticule {

Clades cladesForHighways(Request request, const Progress& progress) {
    request.settings.model = findModel("dtl-undated"); // as a transfer may come to be anywhere
    return prepareTree(request, Polytomies::BySubsets, progress).clades(*request.family);
}

Cost costWithHighways(const Species& network, const Clades& clades, const Settings& settings, bool switching,
                      const Progress& progress) {
    const auto [whole, unit] = reduced(settings.costs, true);
    const Problem problem{
        network, clades, whole, {}, {.cancel = progress.cancel}, memoryBudget(), settings.origin == Origin::Root};
    const Cost cost =
        switching ? searchSwitchings(problem, true, {.countTies = false}).cost : fillLgt(problem)->best(clades.root());
    return inUnits(cost, unit);
}

} // namespace reticule
