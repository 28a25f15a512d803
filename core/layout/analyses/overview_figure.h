#pragma once

#include "core/analyses/overview.h"
#include "core/layout/drawing/legend.h"
#include "core/layout/figure_options.h"

namespace reticule {

struct OverviewFigure {
    struct Cell {
        std::string title;
        Tally tally;
    };
    Drawing drawing;
    std::vector<Cell> cells; ///< By the index of an Item::Cell.
};

/// The species phylogeny with a row for each branch, beside that branch's numbers.
OverviewFigure drawOverview(const Overview& overview, const Species& species, const Settings& settings,
                            const FigureOptions& options, const MeasureText& measure);

} // namespace reticule
