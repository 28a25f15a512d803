#pragma once

#include "core/layout/drawing/legend.h"
#include "core/layout/graph/graph_outline.h"

namespace reticule {

/// All that Graphviz is told of the whole graph: box sizes and edges. It never sees a name.
struct GraphSkeleton {
    std::vector<Point> sizes;
    std::vector<std::pair<int, int>> edges;

    bool operator==(const GraphSkeleton&) const = default;
};

struct GraphPlacement {
    std::vector<Point> centres;
    std::vector<Path> splines;    ///< By edge: a start, then three points for each cubic Bézier.
    std::vector<double> widths{}; ///< By node. Empty if each is as wide as its words.
};

GraphSkeleton skeletonOf(const GraphOutline& outline, const MeasureText& measure);

/// Each node's shapes have its index as an Item::Node.
Drawing drawGraph(const GraphOutline& outline, const GraphPlacement& placement, Caption caption,
                  const MeasureText& measure, const Room& room = {});

std::string noteOnHidden(const GraphOutline& outline);

} // namespace reticule
