#pragma once

#include "core/layout/history/plan.h"

namespace reticule::plan {

/// For each polytomy that is drawn with several forks, the tubes that end in them, the oldest first.
std::vector<std::vector<int>> polytomyForks(const Plan& plan);
/// Keeps what happens in a polytomy's children clear of its forks, so that those can be drawn as one.
void gatherPolytomies(Plan& plan);
/// That one fork.
Box polytomyBox(const Plan& plan, const std::vector<int>& forks);

} // namespace reticule::plan
