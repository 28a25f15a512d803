#include "ui/render/painter.h"

#include "ui/render/qt_text.h"

#include <QBrush>
#include <QFont>
#include <QFontMetricsF>
#include <QPen>
#include <QTransform>

#include <algorithm>
#include <array>
#include <memory>
#include <unordered_map>

namespace reticule {
namespace {

// Text is shaped once at a large size and scaled, so that its width is the same at every zoom and in every format.
constexpr int designSize = 100;
// Any letter spacing turns ligatures off, which would hide fliA from a search of the PDF. This is the least there is.
constexpr double leastSpacing = 1.0 / 64;

std::array<QFont, 4> fontsOf(std::string_view family) {
    std::array<QFont, 4> fonts;
    for (unsigned style = 0; style < fonts.size(); ++style) {
        QFont& font = fonts[style] = QFont(qt(family));
        font.setStyleHint(QFont::SansSerif);
        font.setStyleStrategy(QFont::NoSubpixelAntialias);
        font.setHintingPreference(QFont::PreferNoHinting);
        font.setPixelSize(designSize);
        font.setLetterSpacing(QFont::AbsoluteSpacing, leastSpacing);
        font.setItalic((style & 1U) != 0);
        font.setBold((style & 2U) != 0);
    }
    return fonts;
}

std::size_t styleOf(const Font& font) { return (font.italic ? 1 : 0) + (font.bold ? 2 : 0); }

struct PathSink {
    QPainterPath path;
    void move(Point p) { path.moveTo(toQt(p)); }
    void line(Point p) { path.lineTo(toQt(p)); }
    void curve(Point corner, Point p) { path.quadTo(toQt(corner), toQt(p)); }
};

QPen penOf(const Style& style, Theme theme) {
    if (style.stroke.ink == Ink::None) return Qt::NoPen;
    QPen pen(colourOf(style.stroke, theme), style.width, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (const auto [on, off] = dashesOf(style.dash); off > 0) pen.setDashPattern({on / style.width, off / style.width});
    return pen;
}

/// Seen from afar, lineages and events would fade into the paper. This keeps them above a width in pixels.
Style seenAt(const Shape& shape, double zoom) {
    Style style = shape.style;
    if (shape.classes == "duplication" && shape.bounds.width() * zoom < 3.5) {
        style.stroke = Ink::Duplication;
        style.width += 3.5 / zoom - shape.bounds.width();
    } else if (shape.classes == "arrow" || shape.classes == "lineage") {
        style.width = std::max(style.width, (shape.classes == "arrow" ? 0.7 : 0.3) / zoom);
    }
    return style;
}

void paintText(QPainter& painter, const Shape& shape, const QFont& font) {
    const QTransform before = painter.transform();
    painter.translate(toQt(shape.at));
    if (shape.turned) painter.rotate(90);
    painter.translate(-shape.extent * static_cast<int>(shape.align) / 2, shape.baselineDrop());
    painter.scale(shape.font.size / designSize, shape.font.size / designSize);
    painter.setFont(font);
    painter.drawText(QPointF(), qt(shape.text));
    painter.setTransform(before);
}

} // namespace

MeasureText measureIn(std::string_view fontFamily) {
    auto metrics = std::make_shared<std::vector<QFontMetricsF>>();
    for (const QFont& font : fontsOf(fontFamily)) metrics->emplace_back(font);
    // Fitting a figure to its room measures the same names many times, and shaping them is slow.
    auto known = std::make_shared<std::array<std::unordered_map<std::string, double>, 4>>();
    return [metrics, known](std::string_view text, const Font& font) {
        const auto [entry, isNew] = (*known)[styleOf(font)].try_emplace(std::string(text));
        if (isNew) entry->second = (*metrics)[styleOf(font)].horizontalAdvance(qt(text));
        return entry->second * font.size / designSize;
    };
}

QColor colourOf(Colour colour, Theme theme) { return QColor::fromRgb(rgbOf(colour, theme)); }

QPainterPath pathOf(const Shape& shape) {
    PathSink sink;
    if (shape.form == Shape::Circle) sink.path.addEllipse(toQt(shape.at), shape.extent, shape.extent);
    for (const Path& path : shape.paths) {
        trace(path, shape.style.corner, shape.form == Shape::Polygon, sink);
        if (shape.form == Shape::Polygon) sink.path.closeSubpath();
    }
    return sink.path;
}

void paintDrawing(QPainter& painter, const Drawing& drawing, const PaintOptions& options) {
    const Theme theme{options.dark, drawing.grey};
    const std::array<QFont, 4> fonts = fontsOf(drawing.fontFamily);
    const double zoom = painter.transform().m11();
    painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    for (std::size_t i = 0; i < drawing.shapes.size(); ++i) {
        const Shape& shape = drawing.shapes[i];
        if ((options.visible && !shape.bounds.grown(1).meets(*options.visible)) ||
            (options.filter && !options.filter(i)))
            continue;
        if (shape.form != Shape::Text) {
            painter.setPen(penOf(options.visible ? seenAt(shape, zoom) : shape.style, theme));
            painter.setBrush(shape.style.fill.ink == Ink::None ? QBrush() : QBrush(colourOf(shape.style.fill, theme)));
            painter.drawPath(pathOf(shape));
        } else if (options.visible && shape.font.size * zoom < 2.5) {
            painter.fillRect(toQt(shape.bounds.grown(-0.25 * shape.font.size)),
                             colourOf({shape.style.fill.ink, 0.35}, theme));
        } else {
            painter.setPen(colourOf(shape.style.fill, theme));
            paintText(painter, shape, fonts[styleOf(shape.font)]);
        }
    }
}

QImage imageOf(const Drawing& drawing, QSize most, bool dark) {
    const double zoom = std::min(most.width() / drawing.page.width(), most.height() / drawing.page.height());
    QImage image((toQt(drawing.page).size() * zoom).toSize().expandedTo({1, 1}), QImage::Format_RGB32);
    image.fill(colourOf(Ink::Paper, {dark, drawing.grey}));
    QPainter painter(&image);
    painter.scale(zoom, zoom);
    painter.translate(-drawing.page.left, -drawing.page.top);
    paintDrawing(painter, drawing, {.dark = dark, .visible = drawing.page});
    return image;
}

} // namespace reticule
