#include "core/layout/drawing/drawing.h"

#include "core/base/text.h"

#include <algorithm>
#include <limits>

namespace reticule {
namespace {

/// From a text's anchor to its first letter.
double startOf(Align align, double width) {
    switch (align) {
    case Align::Start: break;
    case Align::Middle: return -width / 2;
    case Align::End: return -width;
    }
    return 0;
}

} // namespace

void Shape::updateBounds() {
    bounds = {};
    if (form == Text) {
        const double start = startOf(align, extent);
        const double half = 0.55 * font.size;
        bounds = turned ? Box{at.x - half, at.y + start, at.x + half, at.y + start + extent}
                        : Box{at.x + start, at.y - half, at.x + start + extent, at.y + half};
        return;
    }
    if (form == Circle) bounds = Box::around(at, 2 * extent, 2 * extent);
    for (const Path& path : paths)
        for (const Point p : path) bounds.include(p);
    if (style.stroke.ink != Ink::None) bounds = bounds.grown(style.width / 2);
}

void Shape::keepUpright(Point centre) {
    at = centre;
    align = Align::Middle;
    turned = true;
    updateBounds();
}

void Shape::scale(Point about, double factor) {
    const auto move = [&](Point p) { return about + (p - about) * factor; };
    at = move(at);
    for (Path& path : paths) std::ranges::transform(path, path.begin(), move);
    for (double* length : {&extent, &font.size, &style.width, &style.corner}) *length *= factor;
    updateBounds();
}

Box Drawing::bounds() const {
    Box all;
    for (const Shape& shape : shapes) all.include(shape.bounds);
    return all.empty() ? Box{0, 0, 1, 1} : all;
}

double Drawing::smallestText() const {
    double least = std::numeric_limits<double>::infinity();
    for (const Shape& shape : shapes)
        if (shape.form == Shape::Text) least = std::min(least, shape.font.size);
    return least;
}

Item Drawing::itemAt(Point p, double reach) const {
    Item nearest;
    double least = std::numeric_limits<double>::infinity();
    for (const Shape& shape : shapes) {
        if (!shape.item || !shape.bounds.grown(reach).contains(p)) continue;
        double distance = shape.bounds.contains(p) ? 0 : distanceTo(Box(shape.bounds).corners(), p);
        if (shape.item.kind == Item::Lineage) {
            distance = reach + 1;
            for (const Path& path : shape.paths) distance = std::min(distance, distanceTo(path, p));
            if (distance > reach) continue;
            distance += reach; // so that any mark within reach comes first
        }
        if (distance <= least) {
            least = distance;
            nearest = shape.item;
        }
    }
    if (nearest) return nearest;
    for (auto area = areas.rbegin(); area != areas.rend(); ++area)
        if (area->first.contains(p)) return area->second;
    return {};
}

Box Drawing::boundsOf(const Item& item) const {
    Box all;
    for (const Shape& shape : shapes)
        if (shape.item == item) all.include(shape.bounds);
    for (const auto& [box, of] : areas)
        if (of == item) all.include(box);
    return all;
}

void Drawing::transform(const std::function<Point(Point)>& move) {
    for (Shape& shape : shapes) {
        shape.at = move(shape.at);
        for (Path& path : shape.paths) std::ranges::transform(path, path.begin(), move);
        shape.updateBounds();
    }
    for (auto& [box, _] : areas) {
        Box moved;
        for (const Point corner : box.corners()) moved.include(move(corner));
        box = moved;
    }
}

void Drawing::turn() {
    for (Shape& shape : shapes) shape.turned = !shape.turned;
    transform([](Point p) { return Point{-p.y, p.x}; });
}

std::string Sheet::fitted(std::string_view text, const Font& font, double width) const {
    std::string out = shortened(text, 200);
    for (std::size_t keep = out.size(); keep > 1 && widthOf(out, font) > width;) {
        const double fitting = static_cast<double>(keep) * width / widthOf(out, font);
        keep = std::min(keep - 1, static_cast<std::size_t>(fitting) + 1);
        out = shortened(text, keep);
    }
    return out;
}

Shape& Sheet::text(Point at, std::string words, const Font& font, Colour colour, Align align) {
    const double width = widthOf(words, font);
    return add({.form = Shape::Text,
                .align = align,
                .style = {.fill = colour},
                .at = at,
                .extent = width,
                .text = std::move(words),
                .font = font});
}

Shape& Sheet::add(Shape shape) {
    shape.updateBounds();
    return drawing.shapes.emplace_back(std::move(shape));
}

Drawing Sheet::finish() {
    const Box all = drawing.bounds();
    const double across = drawing.room.hasWidth() ? Room::margin : std::min(16.0, 0.03 * all.width());
    const double down = std::min(drawing.room.hasWidth() ? Room::margin : 16.0, 0.04 * all.height());
    drawing.page = {all.left - across, all.top - down, all.right + across, all.bottom + down};
    if (drawing.fontFamily.empty()) drawing.fontFamily = defaultFontFamily;
    return std::move(drawing);
}

} // namespace reticule
