#include "core/models/answer.h"

#include "core/models/attempt.h"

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

Attempt Answer::attempt(const History& /*shown*/, const Placement& /*placement*/, const Progress& /*progress*/) const {
    if (request().imported)
        throw Refusal("Another program's history has no costs to practise with. Open a species tree and gene trees.");
    if (request().settings.method == Method::Probability)
        throw Refusal("Practice is about costs. Choose Cheapest, beside the model.");
    throw Refusal(
        "Under this model the places of the gene nodes do not settle the history. Choose another model to practise.");
}

} // namespace reticule
