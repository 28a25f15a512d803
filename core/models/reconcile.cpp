#include "core/models/reconcile.h"

#include "core/base/memory.h"
#include "core/base/text.h"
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

/// Time slices take most of a dated model's memory, so the undated one may well fit.
template <class Solve> auto offeringUndated(const Request& request, const Solve& solve) {
    try {
        return solve(solverFor(request));
    } catch (const TooLittleMemory& shortage) {
        if (request.settings.model->needs != Needs::DatedTree || shortage.cure() != Cure::None) throw;
        TooLittleMemory refusal(concat(shortage.what(), " The undated model needs far less."), Cure::UndatedModel);
        refusal.setFlags(concat("Use --model ", modelFor(Cure::UndatedModel)->id, "."));
        throw TooLittleMemory(refusal);
    }
}

} // namespace

AnswerPtr reconcile(const Request& request, const Progress& progress, const Interim& interim) {
    return offeringUndated(request, [&](const Solver& solver) { return solver.solve(request, progress, interim); });
}

Score scoreOf(const Request& request, const Progress& progress) {
    return offeringUndated(request, [&](const Solver& solver) { return solver.score(request, progress); });
}

CostOnly costOf(const Request& request, const Progress& progress) {
    return offeringUndated(request, [&](const Solver& solver) { return solver.cost(request, progress); });
}

} // namespace reticule
