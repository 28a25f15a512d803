#pragma once

#include "core/layout/graph/graph_outline.h"

namespace reticule {

/// A tangle of alternatives, or the events above the first of them. Edges from other blocks reach only its first node.
struct GraphBlock {
    std::vector<int> nodes;   ///< Each before those that follow from it, except around a cycle.
    std::vector<int> edges;   ///< Between those nodes.
    std::vector<int> entries; ///< The edges into it, which come from earlier blocks.
};

/// Parts the graph above each choice that does not depend on another.
std::vector<GraphBlock> blocksOf(const GraphOutline& outline);

} // namespace reticule
