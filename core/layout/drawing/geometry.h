#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace reticule {

struct Point {
    double x = 0;
    double y = 0;

    bool operator==(const Point&) const = default;
    Point operator+(Point other) const { return {x + other.x, y + other.y}; }
    Point operator-(Point other) const { return {x - other.x, y - other.y}; }
    Point operator*(double factor) const { return {x * factor, y * factor}; }
    double length() const { return std::hypot(x, y); }
};

using Path = std::vector<Point>;

struct Box {
    double left = std::numeric_limits<double>::infinity();
    double top = std::numeric_limits<double>::infinity();
    double right = -std::numeric_limits<double>::infinity();
    double bottom = -std::numeric_limits<double>::infinity();

    static Box around(Point centre, double width, double height) {
        return {centre.x - width / 2, centre.y - height / 2, centre.x + width / 2, centre.y + height / 2};
    }
    bool empty() const { return left > right; }
    double width() const { return right - left; }
    double height() const { return bottom - top; }
    Point centre() const { return {(left + right) / 2, (top + bottom) / 2}; }
    Box grown(double by) const { return {left - by, top - by, right + by, bottom + by}; }
    bool contains(Point p) const { return left <= p.x && p.x <= right && top <= p.y && p.y <= bottom; }
    bool meets(const Box& other) const {
        return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
    }
    Path corners() const { return {{left, top}, {right, top}, {right, bottom}, {left, bottom}}; }
    void include(const Box& other) {
        *this = {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
                 std::max(bottom, other.bottom)};
    }
    void include(Point p) { include(Box{p.x, p.y, p.x, p.y}); }
};

double distanceTo(const Path& path, Point p);
bool encloses(const std::vector<Path>& rings, Point p);
/// The boundary of a union of boxes, holes included.
std::vector<Path> outlineOf(const std::vector<Box>& boxes);

/// Walks a path with its corners rounded, calling `sink.move(p)`, `sink.line(p)` and `sink.curve(corner, p)`.
template <class Sink> void trace(const Path& path, double radius, bool closed, Sink& sink) {
    const std::size_t count = path.size();
    for (std::size_t i = 0; i < count; ++i) {
        const Point corner = path[i];
        const Point back = path[(i + count - 1) % count] - corner;
        const Point ahead = path[(i + 1) % count] - corner;
        const double cut =
            closed || (i > 0 && i + 1 < count) ? std::min({radius, back.length() / 2, ahead.length() / 2}) : 0;
        const Point start = cut > 0 ? corner + back * (cut / back.length()) : corner;
        if (i == 0) sink.move(start);
        else sink.line(start);
        if (cut > 0) sink.curve(corner, corner + ahead * (cut / ahead.length()));
    }
}

} // namespace reticule
