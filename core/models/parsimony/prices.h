// What it would cost to decide one thing otherwise.
#pragma once

#include "core/histories/alternatives.h"
#include "core/models/parsimony/optimum.h"

#include <map>

namespace reticule {

/// For each parent that is not in use, the change in cost if it were pinned and the unpinned optimised again.
std::vector<ParentStanding> flipPrices(const Optimum& optimum, const Progress& progress);

/// The cost with the root on each edge, known by `edgeName`. In a switching model, it is on the optimum's switching.
std::map<Signature, Cost> rootPrices(const Optimum& optimum, const Progress& progress);

/// The cheapest events and places for the gene node above some genes. In a switching model, on the optimum's switching.
/// Each comes with its history, which is as near to `like` as costs nothing.
std::vector<std::pair<Alternative, History>> alternativesFor(const Optimum& optimum, Signature genes,
                                                             const History& like, const Progress& progress);

} // namespace reticule
