#include "core/layout/history/morph.h"
#include "core/base/invariant.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace reticule {
namespace {

using Anchors = std::vector<std::array<double, 2>>;

// The slots of an anchor.
constexpr int oldSide = 0;
constexpr int newSide = 1;

/// Piecewise linear between anchors, and a plain shift beyond them.
double slide(const Anchors& anchors, int side, double value, double t) {
    INVARIANT(!anchors.empty());
    const auto shift = [&](const auto& anchor) {
        return std::lerp(anchor[oldSide], anchor[newSide], t) - anchor[side];
    };
    const auto next = std::ranges::upper_bound(anchors, value, {}, [&](const auto& anchor) { return anchor[side]; });
    if (next == anchors.begin()) return value + shift(anchors.front());
    if (next == anchors.end()) return value + shift(anchors.back());
    const auto& low = *(next - 1);
    const auto& high = *next;
    const double share = (value - low[side]) / (high[side] - low[side]);
    return value + std::lerp(shift(low), shift(high), share);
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
        if (heights_.empty() ||
            (anchor[oldSide] > heights_.back()[oldSide] && anchor[newSide] > heights_.back()[newSide]))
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
    return {moved(from_, oldSide), moved(to_, newSide)};
}

} // namespace reticule
