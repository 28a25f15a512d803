#pragma once

#include "core/layout/drawing/drawing.h"

namespace reticule {

/// The part of a figure's height that gives way: so many steps, each of a pitch between two limits.
struct Stretch {
    int steps;
    double leastPitch;
    double mostPitch;
};

using DrawIn = std::function<Drawing(const Room& room, double pitch)>;

/// Draws at the largest pitch that fits the room. On paper, a figure that does not fit is laid out for a smaller scale.
/// The last call of `draw` is the one whose drawing is returned.
Drawing fitInto(const Room& room, const Stretch& stretch, const DrawIn& draw);

} // namespace reticule
