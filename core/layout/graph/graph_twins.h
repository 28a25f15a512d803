#pragma once

#include "core/layout/graph/graph_outline.h"

namespace reticule {

/// Adds words to the alternatives of a choice that would read the same. `named` is, by node, the clade that it names.
void tellAlternativesApart(GraphOutline& outline, const std::vector<CladeId>& named, const Clades& clades);

} // namespace reticule
