#pragma once

#include "core/layout/drawing/geometry.h"
#include "core/layout/drawing/palette.h"
#include "core/layout/drawing/room.h"

#include <functional>
#include <string>
#include <string_view>

namespace reticule {

struct Font {
    double size = 11;
    bool italic = false;
    bool bold = false;
};

/// The width of a text. Layout has no fonts of its own.
using MeasureText = std::function<double(std::string_view text, const Font& font)>;

enum class Align : std::uint8_t { Start, Middle, End };
enum class Dash : std::uint8_t { Solid, Dashed, Dotted, LongDashed };

/// The lengths of a dash and of a gap, which is 0 for a solid line.
inline std::pair<double, double> dashesOf(Dash dash) {
    switch (dash) {
    case Dash::Dashed: return {4, 3};
    case Dash::Dotted: return {1, 3};
    case Dash::LongDashed: return {9, 3};
    case Dash::Solid: break;
    }
    return {1, 0};
}

struct Style {
    Colour fill{};
    Colour stroke{};
    double width = 1;
    double corner = 0; ///< The radius of a path's corners.
    Dash dash = Dash::Solid;
};

inline Style stroked(Colour colour, double width = 1, double corner = 0, Dash dash = Dash::Solid) {
    return {{}, colour, width, corner, dash};
}

/// What a shape stands for, so that a view can answer the mouse.
struct Item {
    enum Kind : std::uint8_t { Nothing, Node, Lineage, Species, Handle, Cell } kind = Nothing;
    int index = -1;

    bool operator==(const Item&) const = default;
    explicit operator bool() const { return kind != Nothing; }
};

struct Shape {
    enum Form : std::uint8_t { Lines, Polygon, Circle, Text } form = Lines;
    Align align = Align::Start;
    bool turned = false; ///< Text that reads downwards.
    Item item{};
    Style style{};
    std::vector<Path> paths{};
    Point at{};        ///< A circle's centre, or a text's anchor halfway up its letters.
    double extent = 0; ///< A circle's radius, or a text's width.
    std::string text{};
    Font font{};
    std::string_view classes{}; ///< Always a literal.
    Box bounds{};

    Shape& as(std::string_view names, Item of = {}) {
        classes = names;
        item = of;
        return *this;
    }
    /// From a text's anchor down to its baseline.
    double baselineDrop() const { return 0.35 * font.size; }
    /// Centres a text on a point, turned so that it is upright once the drawing is turned.
    void keepUpright(Point centre);
    void updateBounds();
    void scale(Point about, double factor);
};

struct Group {
    std::string_view id;
    std::size_t first; ///< It runs to the next group's first shape.
};

/// Plain shapes in painting order. The screen and every export show the same one.
struct Drawing {
    std::vector<Shape> shapes;
    std::vector<Group> groups;
    std::vector<std::pair<Box, Item>> areas; ///< Unpainted, for the mouse.
    Box page;
    Room room;       ///< What it was laid out for.
    double zoom = 1; ///< How much a screen enlarges it. Its room is smaller by as much.
    Box keys;        ///< Of its legend, which a screen keeps in view.
    std::string title;
    std::string fontFamily;
    bool grey = false;
    std::vector<std::string> liberties; ///< What was left out or changed to make it fit. Its caption says so too.

    std::size_t endOf(std::size_t group) const {
        return group + 1 < groups.size() ? groups[group + 1].first : shapes.size();
    }
    Box bounds() const;
    double smallestText() const;
    /// Marks and text come before lines, and lines before areas.
    Item itemAt(Point p, double reach) const;
    Box boundsOf(const Item& item) const;
    void transform(const std::function<Point(Point)>& move);
    /// A quarter turn clockwise, which takes the root from the left to the top.
    void turn();
};

inline constexpr std::string_view defaultFontFamily = "Noto Sans";

/// Adds shapes to a drawing.
class Sheet {
public:
    explicit Sheet(MeasureText measure, const Room& room = {}) : measure_(std::move(measure)) { drawing.room = room; }

    double widthOf(std::string_view text, const Font& font) const { return measure_(text, font); }
    /// Cut short with an ellipsis, if need be.
    std::string fitted(std::string_view text, const Font& font, double width) const;

    void group(std::string_view id) { drawing.groups.push_back({id, drawing.shapes.size()}); }
    Shape& lines(std::vector<Path> paths, const Style& style) {
        return add({.form = Shape::Lines, .style = style, .paths = std::move(paths)});
    }
    Shape& line(Path path, const Style& style) { return lines({std::move(path)}, style); }
    Shape& polygon(std::vector<Path> rings, const Style& style) {
        return add({.form = Shape::Polygon, .style = style, .paths = std::move(rings)});
    }
    Shape& box(const Box& box, const Style& style) { return polygon({box.corners()}, style); }
    Shape& circle(Point centre, double radius, const Style& style) {
        return add({.form = Shape::Circle, .style = style, .at = centre, .extent = radius});
    }
    Shape& text(Point at, std::string words, const Font& font, Colour colour = Ink::Text, Align align = Align::Start);

    /// Sets the page around all that is drawn.
    Drawing finish();

    Drawing drawing;

private:
    Shape& add(Shape shape);
    MeasureText measure_;
};

} // namespace reticule
