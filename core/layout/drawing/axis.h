#pragma once

#include "core/layout/drawing/drawing.h"

namespace reticule {

inline constexpr Font axisFont{10.5};

struct Tick {
    double value;
    std::string label;
};

/// Round numbers from 0 up to `most`, about `wanted` of them.
std::vector<Tick> ticksUpTo(double most, double wanted, bool whole = false);

/// A plot's frame, which maps values to the page.
struct Axes {
    Box frame;
    double left = 0;
    double right = 1;
    double top = 1; ///< The bottom is 0.

    Point toPage(Point value) const {
        return {frame.left + (value.x - left) / (right - left) * frame.width(),
                frame.bottom - value.y / top * frame.height()};
    }
    Point toValue(Point page) const {
        return {left + (page.x - frame.left) / frame.width() * (right - left),
                (frame.bottom - page.y) / frame.height() * top};
    }
    void draw(Sheet& sheet, const std::string& across, const std::string& up, bool wholeUp) const;
};

} // namespace reticule
