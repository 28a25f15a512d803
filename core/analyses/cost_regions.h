#pragma once

#include "core/base/progress.h"
#include "core/histories/event_key.h"
#include "core/models/request.h"

namespace reticule {

/// A point of the plane, exactly: duplication / loss across, and transfer / loss up.
using CostPoint = Costs;

struct CostRegion {
    EventCounts counts; ///< Without speciations, which cost nothing.
    std::vector<CostPoint> corners;
    std::vector<EventKey> events{}; ///< Sorted. Those of any optimal history inside it.

    Cost priceAt(const Costs& costs) const {
        return counts.duplications * costs.duplication + counts.transfers * costs.transfer + counts.losses * costs.loss;
    }
};

/// The square of relative costs from 1/10 up to `limit`, divided into the regions that share their optimal counts.
struct CostMap {
    int limit = 0;
    std::vector<CostRegion> regions;
    bool exact = true;

    /// The first region that is optimal at some costs.
    int regionAt(const Costs& costs) const;
};

/// The least limit, from 6 up, whose square holds some costs with room to spare.
int costLimitFor(const Costs& costs);

CostMap mapCosts(const Request& request, int limit, const Progress& progress);

} // namespace reticule
