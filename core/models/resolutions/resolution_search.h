#pragma once

#include "core/models/reconcile.h"
#include "core/models/resolutions/resolution.h"

namespace reticule {

struct FoundResolutions {
    std::vector<Resolutions> tied; ///< At least one.
    bool exact = true;             ///< No other is cheaper.
    bool allTies = true;
};

/// The resolutions of the species polytomies that cost a family least.
FoundResolutions searchResolutions(const Request& request, const Progress& progress);

} // namespace reticule
