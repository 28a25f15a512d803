#pragma once

#include "core/histories/history.h"
#include "core/layout/drawing/drawing.h"

#include <optional>

// The marks that every figure shares. Events differ in shape as well as in colour.
namespace reticule {

enum class Strength : std::uint8_t { Full, Likely, Weak };

/// Weak is under a half. An event whose support is unknown looks plain.
Strength strengthOf(std::optional<double> support, bool certain);
Ink inkOf(Event event);

/// One shape, with no class. `ink` overrules the event's own.
Shape& drawMark(Sheet& sheet, Event event, Point at, Strength strength = Strength::Full, Ink ink = Ink::None);
/// The mark where an arrow starts. A transfer's own would look like a second arrowhead there.
Shape& drawArrowTail(Sheet& sheet, Event event, Point at, Strength strength = Strength::Full);
void drawOrigin(Sheet& sheet, Point at, Ink ink);
/// A ring for a duplication that some optimal history has as a conversion.
void drawConvertible(Sheet& sheet, Point at);
/// What lies under the lineages of one parasite that has several hosts, and the ring around a join of them.
Style spreadStyle();
Shape& drawSpreadJoin(Sheet& sheet, Point at);
void drawSpreadKey(Sheet& sheet, Point at);
/// `direction` has length 1.
Shape& drawArrowhead(Sheet& sheet, Point tip, Point direction, Ink ink, Strength strength = Strength::Full);
Shape& drawTick(Sheet& sheet, Point at, Ink ink);
void drawBand(Sheet& sheet, const std::vector<Path>& pieces, double width, bool on);

inline constexpr double arrowheadLength = 9;
inline constexpr double lineageWidth = 1.6;

/// Of a branch that stands out.
Style tintOf(Ink ink, double corner);
Style polytomyStyle(double corner);

} // namespace reticule
