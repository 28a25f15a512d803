#pragma once

#include "core/models/solver.h"

namespace reticule {

/// Weighs every history by its chance, over all the gene trees that the data allow.
class ProbableSolver final : public Solver {
public:
    AnswerPtr solve(const Request& request, const Progress& progress, const Interim& interim) const override;
    CostOnly cost(const Request& request, const Progress& progress) const override;
    Score score(const Request& request, const Progress& progress) const override;
};

} // namespace reticule
