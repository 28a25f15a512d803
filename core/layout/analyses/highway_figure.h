#pragma once

#include "core/analyses/highways.h"
#include "core/layout/drawing/legend.h"
#include "core/layout/figure_options.h"

namespace reticule {

/// A species tree with one row's highways, and paler lines for the other candidates.
/// Branches are Item::Lineage, and names Item::Species.
Drawing drawHighways(const Species& tree, const HighwayRow& row, const std::vector<Highway>& candidates,
                     const FigureOptions& options, const MeasureText& measure);

/// "A → B, C → D", or that there are none.
std::string describe(const std::vector<Highway>& highways, const Network& tree);

} // namespace reticule
