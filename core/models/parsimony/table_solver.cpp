#include "core/models/parsimony/table_solver.h"

#include "core/models/parsimony/table_answer.h"

namespace reticule {

namespace {

AnswerPtr answerOf(const Optimum& optimum, const Progress& progress) {
    return std::make_shared<const TableAnswer>(optimum, meansOverTies(optimum, progress));
}

} // namespace

AnswerPtr TableSolver::solve(const Request& request, const Progress& progress, const Interim& interim) const {
    std::function<void(const Optimum&)> early;
    if (interim) early = [&](const Optimum& soFar) { interim(answerOf(soFar, progress)); };
    return answerOf(findOptimum(request, fill_, progress, early), progress);
}

CostOnly TableSolver::cost(const Request& request, const Progress& progress) const {
    return findCost({request, fill_, progress}, progress);
}

} // namespace reticule
