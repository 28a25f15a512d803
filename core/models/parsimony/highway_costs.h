// One family on thousands of networks, without preparing it anew for each.
#pragma once

#include "core/base/progress.h"
#include "core/models/request.h"
#include "core/phylo/clades.h"

namespace reticule {

/// A family's clades, with wide polytomies narrowed once, and for every network alike.
Clades cladesForHighways(Request request, const Progress& progress);

/// Under `highwayModel(switching)`.
Cost costWithHighways(const Species& network, const Clades& clades, const Settings& settings, bool switching,
                      const Progress& progress);

} // namespace reticule
