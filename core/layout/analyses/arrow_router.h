#pragma once

#include "core/layout/drawing/glyphs.h"

#include <set>

namespace reticule {

/// Curved arrows between branches, which keep off texts and marks where they can.
class ArrowRouter {
public:
    /// The stretch of a level branch where an arrow may start or end.
    struct Span {
        double left;
        double right;
        double y;
    };

    explicit ArrowRouter(std::vector<Box> obstacles);

    /// It stops `gap` short of the middle of its target. Later arrows keep off it.
    Path route(const Span& from, const Span& to, double gap);

private:
    int crossings(const Path& path) const;
    /// How many of its points lie on earlier arrows.
    int sharing(const Path& path) const;

    std::vector<Box> obstacles_; ///< By their tops.
    double tallest_ = 0;
    std::vector<Point> ends_;
    std::set<std::pair<long, long>> taken_; ///< The cells of a grid that earlier arrows pass through.
};

/// Returns the shaft.
Shape& drawArrow(Sheet& sheet, Path path, const Style& style);

} // namespace reticule
