#pragma once

#include "core/models/reconcile.h"

namespace reticule {

/// How a model is solved. Its requests have passed `checkSettings`.
class Solver {
public:
    virtual AnswerPtr solve(const Request& request, const Progress& progress, const Interim& interim) const = 0;
    virtual CostOnly cost(const Request& request, const Progress& progress) const = 0;
    virtual Score score(const Request& request, const Progress& progress) const {
        const CostOnly found = cost(request, progress);
        return scoreOfCost(found.cost, found.exact);
    }

protected:
    /// Solvers are constants, and none is deleted.
    ~Solver() = default;
};

} // namespace reticule
