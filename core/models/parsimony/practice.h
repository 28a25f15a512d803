#pragma once

#include "core/models/attempt.h"

namespace reticule {

class TableAnswer;

/// On the answer's switching, and with the gene tree rooted and resolved as in `shown`. Refuses a large family.
Attempt attemptAt(const TableAnswer& answer, const History& shown, const Placement& placement,
                  const Progress& progress);

} // namespace reticule
