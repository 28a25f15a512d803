#include "core/layout/drawing/glyphs.h"

namespace reticule {
namespace {

Colour fillOf(Ink ink, Strength strength) {
    switch (strength) {
    case Strength::Full: return {ink, 1};
    case Strength::Likely: return {ink, 0.4};
    case Strength::Weak: break;
    }
    return {ink, 0};
}

Path shifted(Path path, Point by) {
    for (Point& p : path) p = p + by;
    return path;
}

} // namespace

Strength strengthOf(std::optional<double> support, bool certain) {
    if (!support || certain) return Strength::Full;
    return *support < 0.5 ? Strength::Weak : Strength::Likely;
}

Ink inkOf(Event event) {
    switch (event) {
    case Event::Duplication: return Ink::Duplication;
    case Event::Transfer: return Ink::Transfer;
    case Event::Coalescence: // no model has both
    case Event::Conversion: return Ink::Conversion;
    case Event::Loss:
    case Event::Pass: return Ink::Muted;
    case Event::Leaf:
    case Event::Speciation: break;
    }
    return Ink::Text;
}

Shape& drawMark(Sheet& sheet, Event event, Point at, Strength strength, Ink ink) {
    if (ink == Ink::None) ink = inkOf(event);
    const Style style{fillOf(ink, strength), ink, 1.2};
    switch (event) {
    case Event::Duplication: return sheet.box(Box::around(at, 7.2, 7.2), style);
    case Event::Conversion: return sheet.polygon({shifted({{0, -5}, {5, 0}, {0, 5}, {-5, 0}}, at)}, style);
    case Event::Coalescence: return sheet.polygon({shifted({{-3.8, 0}, {2.8, -3.6}, {2.8, 3.6}}, at)}, style);
    case Event::Transfer: return sheet.polygon({shifted({{-2.8, -3.6}, {3.6, 0}, {-2.8, 3.6}}, at)}, style);
    case Event::Loss:
        return sheet.lines({shifted({{-3.2, -3.2}, {3.2, 3.2}}, at), shifted({{-3.2, 3.2}, {3.2, -3.2}}, at)},
                           stroked(ink, strength == Strength::Weak ? 0.8 : 1.5));
    case Event::Leaf:
    case Event::Speciation:
    case Event::Pass: break;
    }
    return sheet.circle(at, strength == Strength::Full ? 2.3 : 2.7, style);
}

Shape& drawArrowTail(Sheet& sheet, Event event, Point at, Strength strength) {
    return drawMark(sheet, event == Event::Transfer ? Event::Speciation : event, at, strength, inkOf(event));
}

void drawOrigin(Sheet& sheet, Point at, Ink ink) {
    sheet.circle(at, 4.2, {Ink::Paper, ink, 1.3}).as("origin");
    sheet.circle(at, 1.6, {ink});
}

void drawConvertible(Sheet& sheet, Point at) { sheet.circle(at, 7, stroked(Ink::Conversion, 1.1)).as("convertible"); }

Style tintOf(Ink ink, double corner) { return {{ink, 0.16}, {ink, 0.6}, 1, corner}; }

Style polytomyStyle(double corner) { return {{Ink::TubeEdge, 0.42}, Ink::TubeEdge, 1, corner}; }

Style spreadStyle() { return stroked({familyInk(4), 0.3}, 6, 3.5); }

Shape& drawSpreadJoin(Sheet& sheet, Point at) { return sheet.circle(at, 6, {spreadStyle().stroke, familyInk(4), 1}); }

void drawSpreadKey(Sheet& sheet, Point at) {
    sheet.line({at - Point{5, 0}, at + Point{9, 0}}, spreadStyle());
    drawSpreadJoin(sheet, at - Point{5, 0});
}

Shape& drawArrowhead(Sheet& sheet, Point tip, Point direction, Ink ink, Strength strength) {
    const Point base = tip - direction * arrowheadLength;
    const Point across = Point{-direction.y, direction.x} * 3.6;
    return sheet.polygon({{tip - direction, base + across, base - across}}, {fillOf(ink, strength), ink, 1});
}

Shape& drawTick(Sheet& sheet, Point at, Ink ink) {
    return sheet.line(shifted({{-4, 0}, {-1.2, 3}, {4, -3.5}}, at), stroked(ink, 1.8));
}

void drawBand(Sheet& sheet, const std::vector<Path>& pieces, double width, bool on) {
    // A ghost is narrow and pale, so that the arcs in use stand out.
    if (!on) width = std::min(width, 4.0);
    sheet.lines(pieces, stroked(on ? Ink::BandEdge : Ink::TubeEdge, width + 1, 0, on ? Dash::Solid : Dash::Dashed))
        .as(on ? "arc-edge" : "arc-edge off");
    sheet.lines(pieces, stroked(on ? Ink::Band : Ink::Paper, width - 1)).as(on ? "arc" : "arc off");
}

} // namespace reticule
