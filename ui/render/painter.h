#pragma once

#include "core/layout/drawing/drawing.h"

#include <QColor>
#include <QImage>
#include <QPainter>
#include <QPainterPath>
#include <QPalette>
#include <QSize>

#include <functional>
#include <optional>

namespace reticule {

/// Measures with the font that the painter uses. Each one belongs to the thread that calls it.
MeasureText measureIn(std::string_view fontFamily = defaultFontFamily);

inline bool isDark(const QPalette& palette) { return palette.color(QPalette::Base).lightness() < 128; }
QColor colourOf(Colour colour, Theme theme);
QPainterPath pathOf(const Shape& shape);
inline QPointF toQt(Point p) { return {p.x, p.y}; }
inline QRectF toQt(const Box& box) { return {box.left, box.top, box.width(), box.height()}; }

struct PaintOptions {
    bool dark = false;
    std::optional<Box> visible{}; ///< On screen: shapes outside it are skipped, as is text too small to read.
    std::function<bool(std::size_t shape)> filter{};
};

void paintDrawing(QPainter& painter, const Drawing& drawing, const PaintOptions& options = {});

/// The page on its paper, as large as fits in a size.
QImage imageOf(const Drawing& drawing, QSize most, bool dark = false);

} // namespace reticule
