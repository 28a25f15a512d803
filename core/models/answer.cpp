#include "core/models/answer.h"

namespace reticule {

Score scoreOfCost(Cost cost, bool exact) {
    return {static_cast<double>(cost) / unitCost, exact, (exact ? "" : "≤") + formatCost(cost)};
}

BranchMeans Answer::means(const Progress& progress) const {
    BranchMeans means;
    means.add(history({}, false, progress).history);
    return means;
}

const Switching& Answer::switching() const {
    static const Switching none;
    return none;
}

HistoryGraph Answer::graph(const GraphChoice& /*choice*/, const Progress& /*progress*/) const {
    throw Refusal(whyNoGraph());
}

} // namespace reticule
