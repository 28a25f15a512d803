#include "tests/support/checklist.h"

#include "tests/support/cases.h"

#include <algorithm>

namespace reticule::test {
namespace {

bool isMark(const Shape& shape) { return shape.item.kind == Item::Node && shape.form != Shape::Text; }

void checkLineagesStayInside(const Drawing& drawing) {
    const auto isInside = [&](Point p) {
        return std::ranges::any_of(drawing.shapes, [&](const Shape& shape) {
            if (shape.classes == "tubes") return encloses(shape.paths, p);
            return shape.classes == "arc" && std::ranges::any_of(shape.paths, [&](const Path& path) {
                       return distanceTo(path, p) <= shape.style.width * 0.71;
                   });
        });
    };
    for (const Shape& shape : drawing.shapes)
        for (const Path& path : shape.classes.starts_with("lineage") ? shape.paths : std::vector<Path>())
            for (std::size_t i = 1; i < path.size(); ++i)
                for (const double share : {0.03, 0.25, 0.5, 0.75, 0.97})
                    CHECK(isInside(path[i - 1] * (1 - share) + path[i] * share));
}

/// Each line starts at the origin, on another line or at an arrow's head.
void checkLineagesAreJoined(const Drawing& drawing) {
    for (const Shape& shape : drawing.shapes) {
        if (!shape.classes.starts_with("lineage")) continue;
        const Point start = shape.paths[0][0];
        CHECK(std::ranges::any_of(drawing.shapes, [&](const Shape& other) {
            if (other.classes == "origin" || other.classes == "arrowhead") return other.bounds.grown(1).contains(start);
            return &other != &shape && other.classes.starts_with("lineage") &&
                   (other.paths.back().back() - start).length() < 1;
        }));
    }
}

void checkNoLineIsShared(const Drawing& drawing) {
    std::vector<std::pair<Box, const Shape*>> stretches;
    for (const Shape& shape : drawing.shapes)
        for (const Path& path :
             shape.classes.starts_with("lineage") || shape.classes == "arrow" ? shape.paths : std::vector<Path>())
            for (std::size_t i = 1; i < path.size(); ++i) {
                Box box;
                box.include(path[i - 1]);
                box.include(path[i]);
                if (std::min(box.width(), box.height()) < 0.01) stretches.emplace_back(box, &shape);
            }
    for (const auto& [a, first] : stretches)
        for (const auto& [b, second] : stretches) {
            const double across = std::min(a.right, b.right) - std::max(a.left, b.left);
            const double down = std::min(a.bottom, b.bottom) - std::max(a.top, b.top);
            QVERIFY2(first == second || std::min(across, down) < -2 || std::max(across, down) < 1,
                     concat(first->classes, " and ", second->classes, " at ", a.left, ' ', a.top, " in ", currentCase())
                         .c_str());
        }
}

} // namespace

void checkTextIsClear(const Drawing& drawing) {
    for (const Shape& text : drawing.shapes) {
        if (text.form != Shape::Text) continue;
        CHECK(drawing.page.contains({text.bounds.left, text.bounds.top}) &&
              drawing.page.contains({text.bounds.right, text.bounds.bottom}));
        for (const Shape& other : drawing.shapes)
            if (&other != &text && (other.form == Shape::Text || isMark(other)))
                QVERIFY2(!text.bounds.grown(-0.4).meets(other.bounds),
                         concat(text.text, " touches ", other.text, other.classes, " in ", currentCase()).c_str());
    }
}

void checkLineages(const Drawing& drawing) {
    checkLineagesStayInside(drawing);
    checkLineagesAreJoined(drawing);
    checkNoLineIsShared(drawing);
}

int countOf(const Drawing& drawing, std::string_view classes) {
    return static_cast<int>(std::ranges::count(drawing.shapes, classes, &Shape::classes));
}

} // namespace reticule::test
