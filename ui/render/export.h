#pragma once

#include "core/layout/drawing/drawing.h"

#include <QByteArray>
#include <QImage>

#include <optional>

namespace reticule {

enum class FigureFormat : std::uint8_t { Svg, Pdf, Png };

/// A drawing on white. Without a width in millimetres, its units are 1/96 of an inch.
QByteArray encode(const Drawing& drawing, FigureFormat format, std::optional<double> widthMm = {});
/// At 300 dots an inch, or fewer if that would make it too large for other programs to open.
QImage rasterOf(const Drawing& drawing, std::optional<double> widthMm);

double naturalWidthMm(const Drawing& drawing);
/// The size of a drawing's smallest text, when printed at a width.
double smallestPoints(const Drawing& drawing, double widthMm);
inline constexpr double leastReadablePoints = 6;

/// As `writeBytes`, for Qt's types.
void writeFile(const QString& path, const QByteArray& bytes);

} // namespace reticule
