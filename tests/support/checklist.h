#pragma once

#include "core/layout/drawing/drawing.h"

// What every finished figure must meet.
namespace reticule::test {

/// All text is on the page, and clear of other text and of marks.
void checkTextIsClear(const Drawing& drawing);
/// Lineages stay inside their tubes and bands, hang together, and never share a line.
void checkLineages(const Drawing& drawing);
int countOf(const Drawing& drawing, std::string_view classes);

} // namespace reticule::test
