#include "core/models/probability/probable_solver.h"

#include "core/models/probability/probable_answer.h"

namespace reticule {

AnswerPtr ProbableSolver::solve(const Request& request, const Progress& progress, const Interim& /*interim*/) const {
    return std::make_shared<const ProbableAnswer>(posteriorOf(request, progress), progress);
}

CostOnly ProbableSolver::cost(const Request& /*request*/, const Progress& /*progress*/) const {
    throw Refusal("This compares costs, and a probable history has none. Switch to the cheapest history for it.");
}

Score ProbableSolver::score(const Request& request, const Progress& progress) const {
    return scoreOf(posteriorOf(request, progress));
}

} // namespace reticule
