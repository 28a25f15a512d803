#pragma once

#include "core/models/solver.h"

namespace reticule {

/// For a species phylogeny with polytomies: any model, on the resolution that costs the family least.
class ResolvingSolver final : public Solver {
public:
    AnswerPtr solve(const Request& request, const Progress& progress, const Interim& interim) const override;
    CostOnly cost(const Request& request, const Progress& progress) const override;
    Score score(const Request& request, const Progress& progress) const override;
};

} // namespace reticule
