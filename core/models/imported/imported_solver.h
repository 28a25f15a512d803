#pragma once

#include "core/models/solver.h"

namespace reticule {

/// Solves nothing: its answer is the history that the request brings.
class ImportedSolver final : public Solver {
public:
    AnswerPtr solve(const Request& request, const Progress& progress, const Interim& interim) const override;
    CostOnly cost(const Request& request, const Progress& progress) const override;
    Score score(const Request& /*request*/, const Progress& /*progress*/) const override { return {}; }
};

} // namespace reticule
