#include "core/layout/analyses/arrow_router.h"

#include <array>

namespace reticule {
namespace {

constexpr int curveSteps = 16;
constexpr double crossingPrice = 150;
constexpr double sharedEndPrice = 120;
constexpr double backwardPrice = 3; // for each unit, as time runs to the right
constexpr double sharingPrice = 22;
constexpr double cellSize = 3;
constexpr double endsApart = 9;
constexpr std::array bends{0.0, -10.0, 10.0, -24.0, 24.0, -44.0, 44.0};

/// It leaves and arrives across the branches, so that its head does not lie along one.
Path curveBetween(Point from, Point to, double bend) {
    const double sweep = std::min(45.0, 0.35 * std::abs(to.x - from.x));
    const double reach = std::max(sweep, 0.4 * std::abs(to.y - from.y));
    const double rise = from.y == to.y ? -std::max(14.0, sweep) : std::copysign(reach, to.y - from.y);
    const Point first = from + Point{bend, rise};
    const Point second = to + Point{bend, from.y == to.y ? rise : -rise};
    Path path;
    path.reserve(curveSteps + 1);
    for (int i = 0; i <= curveSteps; ++i) {
        const double t = static_cast<double>(i) / curveSteps;
        const double u = 1 - t;
        path.push_back(from * (u * u * u) + first * (3 * u * u * t) + second * (3 * u * t * t) + to * (t * t * t));
    }
    return path;
}

std::vector<double> stopsAlong(const ArrowRouter::Span& span, const ArrowRouter::Span& other) {
    if (span.right <= span.left) return {span.left};
    std::vector<double> stops;
    stops.reserve(8);
    for (const double share : {0.0, 0.33, 0.67, 1.0}) {
        stops.push_back(std::lerp(span.left, span.right, share));
        const double facing = std::lerp(other.left, other.right, share);
        if (span.left < facing && facing < span.right) stops.push_back(facing);
    }
    return stops;
}

std::pair<long, long> cellOf(Point p) { return {std::lround(p.x / cellSize), std::lround(p.y / cellSize)}; }

} // namespace

ArrowRouter::ArrowRouter(std::vector<Box> obstacles) : obstacles_(std::move(obstacles)) {
    std::ranges::sort(obstacles_, {}, &Box::top);
    for (const Box& box : obstacles_) tallest_ = std::max(tallest_, box.height());
}

int ArrowRouter::crossings(const Path& path) const {
    int count = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
        Box piece;
        piece.include(path[i - 1]);
        piece.include(path[i]);
        piece = piece.grown(2);
        auto box = std::ranges::lower_bound(obstacles_, piece.top - tallest_, {}, &Box::top);
        for (; box != obstacles_.end() && box->top < piece.bottom; ++box) count += box->meets(piece) ? 1 : 0;
    }
    return count;
}

int ArrowRouter::sharing(const Path& path) const {
    return static_cast<int>(std::ranges::count_if(path, [&](Point p) { return taken_.contains(cellOf(p)); }));
}

Path ArrowRouter::route(const Span& from, const Span& to, double gap) {
    const double endY = to.y + (from.y > to.y ? gap : -gap);
    const auto crowding = [&](Point p) {
        const auto isNear = [&](Point end) { return std::abs(end.x - p.x) < endsApart && std::abs(end.y - p.y) < 12; };
        return sharedEndPrice * static_cast<double>(std::ranges::count_if(ends_, isNear));
    };
    Path best;
    double least = Room::any;
    for (const double startX : stopsAlong(from, to))
        for (const double endX : stopsAlong(to, from)) {
            const Point start{startX, from.y};
            const Point end{endX, from.y == to.y ? to.y : endY};
            const double backward = backwardPrice * std::max(0.0, startX - endX);
            const double base = std::abs(endX - startX) + backward + crowding(start) + crowding(end);
            for (const double bend : bends) {
                if (base + std::abs(bend) >= least || std::abs(bend) > 0.4 * std::abs(to.y - from.y)) continue;
                Path path = curveBetween(start, end, bend);
                const double price =
                    base + std::abs(bend) + crossingPrice * crossings(path) + sharingPrice * sharing(path);
                if (price >= least) continue;
                least = price;
                best = std::move(path);
            }
        }
    for (std::size_t i = 1; i < best.size(); ++i) {
        const Point step = best[i] - best[i - 1];
        const int samples = 1 + static_cast<int>(step.length() / cellSize);
        for (int k = 0; k < samples; ++k) {
            const auto [column, row] = cellOf(best[i - 1] + step * (static_cast<double>(k) / samples));
            taken_.insert({{column - 1, row}, {column, row}, {column + 1, row}});
        }
    }
    ends_.push_back(best.front());
    ends_.push_back(best.back());
    return best;
}

Shape& drawArrow(Sheet& sheet, Path path, const Style& style) {
    const double headLength = 5 + 1.3 * style.width;
    const Point tip = path.back();
    while (path.size() > 1 && (tip - path.back()).length() < headLength) path.pop_back();
    const Point along = tip - path.back();
    const Point direction = along.length() > 0 ? along * (1 / along.length()) : Point{1, 0};
    const Point base = tip - direction * headLength;
    const Point across = Point{-direction.y, direction.x} * (2.2 + 0.7 * style.width);
    sheet.polygon({{tip, base + across, base - across}}, {style.stroke});
    path.push_back(base);
    return sheet.line(std::move(path), style);
}

} // namespace reticule
