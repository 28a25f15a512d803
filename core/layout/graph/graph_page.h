#pragma once

#include "core/layout/graph/graph_figure.h"

namespace reticule {

/// The compact graph, with its blocks one under another, no wider than `width`.
GraphPlacement stackGraph(const GraphOutline& outline, double width, const MeasureText& measure,
                          const Progress& progress);

/// The compact graph in a room. To keep within the height of paper it prints smaller, and then hides nodes.
Drawing drawGraphPage(const GraphOutline& outline, const Caption& caption, const Room& room, const MeasureText& measure,
                      const Progress& progress);

} // namespace reticule
