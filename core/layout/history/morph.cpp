#include "core/layout/history/morph.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace reticule {
namespace {

using Anchors = std::vector<std::array<double, 2>>;

/// Piecewise linear between anchors, and a plain shift beyond them.
double slide(const Anchors& anchors, int side, double value, double t) {
    const auto next = std::ranges::upper_bound(anchors, value, {}, [&](const auto& anchor) { return anchor[side]; });
    const auto& low = next == anchors.begin() ? *next : *(next - 1);
    const auto& high = next == anchors.end() ? low : *next;
    const auto shift = [&](const auto& anchor) { return std::lerp(anchor[0], anchor[1], t) - anchor[side]; };
    return value + (&low == &high ? shift(low)
                                  : std::lerp(shift(low), shift(high), (value - low[side]) / (high[side] - low[side])));
}

} // namespace

Morph::Morph(const Drawing& from, const Drawing& to) : from_(from), to_(to) {
    std::map<std::string, const Shape*> old;
    for (const Shape& shape : from.shapes)
        if (shape.classes == "species-name") old.emplace(shape.text, &shape);
    Anchors all;
    for (const Shape& shape : to.shapes) {
        const auto found = shape.classes == "species-name" ? old.find(shape.text) : old.end();
        if (found == old.end() || found->second->turned != shape.turned) continue;
        const Point before = found->second->at;
        turned_ = shape.turned;
        all.push_back(turned_ ? std::array{before.x, shape.at.x} : std::array{before.y, shape.at.y});
        widths_ = {{0, 0}, turned_ ? std::array{before.y, shape.at.y} : std::array{before.x, shape.at.x}};
    }
    std::ranges::sort(all);
    for (const auto& anchor : all)
        if (heights_.empty() || (anchor[0] > heights_.back()[0] && anchor[1] > heights_.back()[1]))
            heights_.push_back(anchor);
}

std::pair<Drawing, Drawing> Morph::at(double t) const {
    const auto moved = [&](Drawing drawing, int side) {
        drawing.transform([&](Point p) {
            return Point{slide(turned_ ? heights_ : widths_, side, p.x, t),
                         slide(turned_ ? widths_ : heights_, side, p.y, t)};
        });
        return drawing;
    };
    return {moved(from_, 0), moved(to_, 1)};
}

} // namespace reticule
