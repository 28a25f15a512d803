#pragma once

#include "core/layout/drawing/drawing.h"

#include <array>

namespace reticule {

/// Slides one history figure into the next, so that the eye can follow. Species names anchor the heights.
class Morph {
public:
    Morph(const Drawing& from, const Drawing& to);

    /// Whether the two show enough of the same species, in the same order.
    bool isPossible() const { return heights_.size() > 1; }
    /// The old and the new figure, both brought to where things are at time t, from 0 to 1.
    std::pair<Drawing, Drawing> at(double t) const;

private:
    const Drawing& from_;
    const Drawing& to_;
    bool turned_ = false;
    std::vector<std::array<double, 2>> heights_; ///< Before and after, rising in both.
    std::vector<std::array<double, 2>> widths_;
};

} // namespace reticule
