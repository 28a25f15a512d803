#pragma once

#include "core/base/costs.h"
#include "core/phylo/species.h"

namespace reticule {

/// A cheapest resolution of one polytomy under duplication and loss (Lafond, Swenson & El-Mabrouk 2012).
struct Resolution {
    Cost cost = 0; ///< From the polytomy's own node down to where each child starts.
    /// Items 0 to n - 1 are the children. Each join makes the next item, and the last is the whole.
    std::vector<std::pair<int, int>> joins;
};

/// `children` holds the last common ancestor of each child's species.
Resolution resolvePolytomy(const Ancestry& ancestry, const std::vector<SpeciesId>& children, const Costs& costs);

} // namespace reticule
