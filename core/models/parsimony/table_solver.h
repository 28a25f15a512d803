#pragma once

#include "core/models/solver.h"
#include "core/models/tables/problem.h"

namespace reticule {

/// Parsimony by a table of clades and sites, which is all that tells these models apart.
class TableSolver final : public Solver {
public:
    explicit constexpr TableSolver(Fill filler) : fill_(filler) {}

    Fill fill() const { return fill_; }
    AnswerPtr solve(const Request& request, const Progress& progress, const Interim& interim) const override;
    CostOnly cost(const Request& request, const Progress& progress) const override;

private:
    Fill fill_;
};

} // namespace reticule
