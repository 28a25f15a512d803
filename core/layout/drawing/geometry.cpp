#include "core/layout/drawing/geometry.h"

#include <boost/polygon/polygon.hpp>

namespace reticule {

double distanceTo(const Path& path, Point p) {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 1; i < path.size(); ++i) {
        const Point along = path[i] - path[i - 1];
        const Point to = p - path[i - 1];
        const double dot = to.x * along.x + to.y * along.y;
        const double squaredLength = std::max(1e-12, along.x * along.x + along.y * along.y);
        const double share = std::clamp(dot / squaredLength, 0.0, 1.0);
        least = std::min(least, (to - along * share).length());
    }
    return least;
}

bool encloses(const std::vector<Path>& rings, Point p) {
    bool inside = false;
    for (const Path& ring : rings)
        for (std::size_t i = 0; i < ring.size(); ++i) {
            const Point a = ring[i];
            const Point b = ring[(i + 1) % ring.size()];
            const bool straddles = (a.y > p.y) != (b.y > p.y);
            if (!straddles) continue;
            const double crossing = a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x);
            if (p.x < crossing) inside = !inside;
        }
    return inside;
}

std::vector<Path> outlineOf(const std::vector<Box>& boxes) {
    namespace polygon = boost::polygon;
    constexpr double grid = 4; // coarse enough that edges which nearly meet do meet
    const auto snap = [](double value) { return static_cast<int>(std::lround(value * grid)); };
    polygon::polygon_90_set_data<int> all;
    for (const Box& box : boxes)
        all.insert(polygon::rectangle_data<int>(snap(box.left), snap(box.top), snap(box.right), snap(box.bottom)));
    std::vector<polygon::polygon_90_with_holes_data<int>> pieces;
    all.get(pieces);
    std::vector<Path> rings;
    const auto addRing = [&](const auto& ring) {
        Path& path = rings.emplace_back();
        for (auto corner = ring.begin(); corner != ring.end(); ++corner)
            path.push_back({(*corner).x() / grid, (*corner).y() / grid});
    };
    for (const auto& piece : pieces) {
        addRing(piece);
        std::for_each(piece.begin_holes(), piece.end_holes(), addRing);
    }
    return rings;
}

} // namespace reticule
