#pragma once

#include <limits>

namespace reticule {

/// The space that a figure is laid out for, in a drawing's units: pixels on a screen, and 1/96 of an inch on paper.
///
/// A figure fills the width. Its text, marks and lines keep their sizes, and its spacing gives way. A page that is
/// wider than its room is shown or printed smaller; on paper that is fine down to `leastScale`.
struct Room {
    static constexpr double any = std::numeric_limits<double>::infinity();
    /// No text is smaller than `leastText`, so at this scale it prints at 6 pt.
    static constexpr double leastScale = 0.8;
    static constexpr double leastText = 10;
    static constexpr double margin = 6;

    double width = any;
    double height = any; ///< On paper the most that it may take. On a screen, what is seen without scrolling.
    bool onScreen = false;
    bool isProjected = false; ///< It is read from afar, so a small figure grows as far as it can.

    bool operator==(const Room&) const = default;
    bool hasWidth() const { return width != any; }
    /// Without the page's margins.
    double innerWidth() const { return width - 2 * margin; }
    double innerHeight() const { return height - 2 * margin; }
    /// For a drawing that will be shown at a scale.
    Room at(double scale) const { return {width / scale, height / scale, onScreen, isProjected}; }

    static Room ofPaper(double widthMm, double heightMm = any) { return {widthMm * 96 / 25.4, heightMm * 96 / 25.4}; }
};

} // namespace reticule
