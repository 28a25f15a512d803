#pragma once

#include "core/layout/drawing/drawing.h"

#include <QByteArray>

#include <optional>

namespace reticule {

/// With named groups, classes and real text. Without a width in millimetres, a unit is a pixel.
QByteArray svgOf(const Drawing& drawing, std::optional<double> widthMm = {});

} // namespace reticule
