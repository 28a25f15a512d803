#pragma once

#include "core/layout/drawing/drawing.h"

// What stays legible on the screen while a history figure is zoomed out. None of it is exported.
namespace reticule {

/// The species names, enlarged over the figure's own, and without those that then have no room. None is longer than
/// `mostPixels`. It is empty if the figure's own can be read.
Drawing legibleNames(const Drawing& figure, double zoom, double mostPixels);

/// Enlarged to stay clickable, as far as they then keep clear of each other.
Drawing legibleHandles(Drawing handles, double zoom);

} // namespace reticule
