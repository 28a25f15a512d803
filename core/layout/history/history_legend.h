#pragma once

#include "core/layout/history/lineage_looks.h"
#include "core/layout/history/plan.h"

namespace reticule {

/// A key for each kind of thing that a plan draws, and for nothing else.
Legend legendOf(const plan::Plan& plan, const HistorySubject& subject, const LineageLooks& looks, bool isPart);

} // namespace reticule
