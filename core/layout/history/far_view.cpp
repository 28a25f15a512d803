#include "core/layout/history/far_view.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <span>

namespace reticule {
namespace {

constexpr double wantedPixels = 12;
constexpr double leastPixels = 8.5; // rather than smaller names, there are fewer
constexpr double leading = 1;
constexpr double handleZoom = 0.75;
constexpr double mostHandleFactor = 2.3; // or they would hide the branches that they are about
constexpr std::size_t mostEnlargedHandles = 12;

double rowOf(const Shape& name) { return name.turned ? name.at.x : name.at.y; }

std::span<const Shape> groupOf(const Drawing& figure, std::string_view id) {
    const auto group = std::ranges::find(figure.groups, id, &Group::id);
    if (group == figure.groups.end()) return {};
    return std::span(figure.shapes).subspan(group->first, figure.endOf(group - figure.groups.begin()) - group->first);
}

/// In the order of their rows.
std::vector<const Shape*> speciesNamesOf(const Drawing& figure) {
    std::vector<const Shape*> names;
    for (const Shape& shape : groupOf(figure, "species-names"))
        if (shape.classes == "species-name") names.push_back(&shape);
    return names;
}

/// Names that read downwards grow towards the legend, so it is shown again below them.
void pushLegend(const Drawing& figure, Drawing& far, Box& covered) {
    Box legend;
    for (const Shape& shape : groupOf(figure, "legend")) legend.include(shape.bounds);
    const double by = far.bounds().bottom + 8 - legend.top;
    if (by <= 0) return;
    covered.include(legend.grown(1));
    Drawing moved;
    std::ranges::copy(groupOf(figure, "legend"), std::back_inserter(moved.shapes));
    moved.transform([by](Point p) { return p + Point{0, by}; });
    std::ranges::move(moved.shapes, std::back_inserter(far.shapes));
}

/// Where it points at its band.
Point tipOf(const Box& chip) {
    return chip.width() > chip.height() ? Point{chip.right, chip.centre().y} : Point{chip.centre().x, chip.bottom};
}

Box scaled(const Box& chip, double factor) {
    const Point tip = tipOf(chip);
    return Box::around(tip + (chip.centre() - tip) * factor, chip.width() * factor, chip.height() * factor);
}

} // namespace

Drawing legibleNames(const Drawing& figure, double zoom, double mostPixels) {
    std::vector<const Shape*> names = speciesNamesOf(figure);
    if (names.empty()) return {};
    const double own = names[0]->font.size;
    double size = wantedPixels / zoom;
    double longest = 1;
    for (std::size_t i = 0; i < names.size(); ++i) {
        longest = std::max(longest, names[i]->extent);
        if (i > 0) size = std::min(size, std::abs(rowOf(*names[i]) - rowOf(*names[i - 1])) / leading);
    }
    size = std::min(std::max(size, leastPixels / zoom), own * mostPixels / (longest * zoom));
    if (size <= own) return {};

    Drawing far{.fontFamily = figure.fontFamily, .grey = figure.grey};
    Shape cover{.form = Shape::Polygon, .style = {.fill = Ink::Paper}};
    far.shapes.push_back(cover);
    // Species that have genes get their room first.
    std::ranges::stable_partition(names, [](const Shape* name) { return name->style.fill.ink == Ink::Text; });
    std::set<double> taken;
    for (const Shape* name : names) {
        cover.bounds.include(name->bounds.grown(1));
        const double clear = 0.999 * leading * size;
        const auto next = taken.upper_bound(rowOf(*name) - clear);
        if (next != taken.end() && *next < rowOf(*name) + clear) continue;
        taken.insert(rowOf(*name));
        far.shapes.push_back(*name);
        far.shapes.back().scale(name->at, size / own);
    }
    if (names[0]->turned) pushLegend(figure, far, cover.bounds);
    cover.paths = {cover.bounds.corners()};
    far.shapes[0] = cover;
    return far;
}

Drawing legibleHandles(Drawing handles, double zoom) {
    std::vector<Box> chips;
    for (const Shape& shape : handles.shapes)
        if (shape.classes == "handle") chips.push_back(shape.bounds);
    if (chips.size() > mostEnlargedHandles) return handles;
    double factor = std::min(handleZoom / zoom, mostHandleFactor);
    for (std::size_t i = 0; i < chips.size(); ++i)
        for (std::size_t k = 0; k < i; ++k)
            while (factor > 1 && scaled(chips[i], factor).meets(scaled(chips[k], factor))) factor *= 0.95;
    if (factor <= 1) return handles;
    // Each chip is followed by what is drawn on it.
    Point tip;
    for (Shape& shape : handles.shapes) {
        if (shape.classes == "handle") tip = tipOf(shape.bounds);
        shape.scale(tip, factor);
    }
    return handles;
}

} // namespace reticule
