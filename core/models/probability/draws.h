#pragma once

#include "core/histories/histories.h"
#include "core/models/probability/posterior.h"
#include "core/models/probability/walks.h"

namespace reticule {

using UseWalk = std::function<void(const Walk&, const ChanceTable&, const Switching&)>;

/// Draws histories from a mixture, and hands on those that meet some conditions, a switching at a time. Without
/// conditions there are `count`. With them there are at least that many, or as many as a few seconds find.
void drawWalks(const Posterior& posterior, const Mixture& mixture, const std::vector<Condition>& conditions, int count,
               std::uint64_t seed, MixtureTables& tables, const Progress& progress, const UseWalk& use);

/// Drawn histories of one switching, and the graph of all that can be put together from them.
struct Ensemble {
    static constexpr int size = 200;

    Switching switching;
    std::vector<History> histories{};
    std::shared_ptr<const Histories> graph{};
};

/// Null if no draw meets the conditions.
std::shared_ptr<const Ensemble> ensembleOn(const Posterior& posterior, const Switching& switching,
                                           const std::vector<Condition>& conditions, MixtureTables& tables,
                                           const Progress& progress);

} // namespace reticule
