#pragma once

#include "core/layout/drawing/geometry.h"

#include <utility>

// Boxes in rows of a given width, with their edges running down. Graphviz cannot be held to a width.
namespace reticule {

inline constexpr double gapInRow = 8;
/// What an edge takes of a row that it passes.
inline constexpr double laneWidth = 9;

struct RowsInput {
    struct Node {
        Point size;
        bool isJunction = false; ///< Edges meet it in the middle, and its children belong side by side.
    };
    std::vector<Node> nodes;
    std::vector<std::pair<int, int>> edges; ///< Each to a later node.
    double width = 0;
    bool firstAlone = false; ///< Whether the first node needs a row to itself.
};

struct Rows {
    std::vector<Box> boxes;
    std::vector<double> rowBottoms; ///< By node.
    std::vector<Path> splines;      ///< By edge: a start, then three points for each cubic Bézier.
    double height = 0;
};

/// Centred between 0 and the width, from 0 downwards.
Rows rowsOf(const RowsInput& input);

/// Continues a spline with a straight piece.
void extendStraight(Path& spline, Point to);

} // namespace reticule
