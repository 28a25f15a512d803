// How a drawing comes out on paper.
#pragma once

#include "core/layout/drawing/drawing.h"

#include <optional>

namespace reticule {

/// Thinner lines vanish in print, and thicker ones run together.
inline constexpr double leastLineWeight = 0.5;
inline constexpr double mostLineWeight = 3;

/// The paper's width, or less if the drawing would pass its height. Missing if the paper has no width.
std::optional<double> printedWidthMm(const Drawing& drawing, const Room& paper);

/// Under the 6 pt that journals ask for, even when rounded to a tenth.
inline bool isTooSmall(double points) { return points < 5.95; }

/// PDF readers show no page over 200 inches, so a larger one is shrunk.
double widestPdfMm(const Drawing& drawing);
/// Empty unless a PDF would be narrower than the width that is asked for.
std::string pdfWarning(const Drawing& drawing, double widthMm);

/// Says which font or characters this computer lacks, and how to get them.
std::vector<std::string> fontWarnings(const Drawing& drawing);

} // namespace reticule
