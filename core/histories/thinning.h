#pragma once

#include "core/histories/histories.h"

namespace reticule {

/// The part of a graph that holds a history's events and those with at least some support. It also keeps the best
/// supported events that it takes to make a whole history of each. The graph must have no prompt events.
Graph thinned(const Histories& histories, const Supports& supports, double least, const History& shown);

} // namespace reticule
