#include "core/models/reconcile.h"

#include "core/models/probability/probable_solver.h"
#include "core/models/resolutions/resolving_solver.h"
#include "core/models/solver.h"

namespace reticule {

namespace {

const Solver& solverFor(const Request& request) {
    checkSettings(*request.species, request.settings);
    static constexpr ResolvingSolver resolving;
    if (!request.species->polytomies.empty()) return resolving;
    static constexpr ProbableSolver probable;
    return request.settings.method == Method::Probability ? static_cast<const Solver&>(probable)
                                                          : *request.settings.model->solver;
}

} // namespace

AnswerPtr reconcile(const Request& request, const Progress& progress, const Interim& interim) {
    return solverFor(request).solve(request, progress, interim);
}

Score scoreOf(const Request& request, const Progress& progress) { return solverFor(request).score(request, progress); }

CostOnly costOf(const Request& request, const Progress& progress) { return solverFor(request).cost(request, progress); }

} // namespace reticule
