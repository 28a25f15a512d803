// Histories that are read straight from a table's steps, and so need not be optimal.
#pragma once

#include "core/histories/table.h"
#include "core/phylo/clades.h"

#include <functional>

namespace reticule {

EventKey keyOf(const Clades& clades, const Cell& from, const Step& step);

/// The history in which each lineage takes the step that `stepFrom` gives it. Its events have no supports.
History historyAlong(const Clades& clades, const Cell& start, const std::function<Step(const Cell&)>& stepFrom);

} // namespace reticule
