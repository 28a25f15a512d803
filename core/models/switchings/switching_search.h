#pragma once

#include "core/models/switchings/ties.h"
#include "core/models/tables/problem.h"

#include <functional>
#include <optional>

namespace reticule {

struct FoundSwitching {
    Switching switching;
    Cost cost = 0;
    Cost lowerBound = 0;      ///< Below the cost only if the search was cut short.
    std::optional<Ties> ties; ///< Missing if it was cut short, or they were not asked for.
};

struct SearchOptions {
    bool countTies = true;
    std::optional<double> timeLimit{}; ///< In seconds.
    /// Called now and then during a long search, with the best so far.
    std::function<void(const FoundSwitching&)> interim{};
    /// A good switching to start from. Pins overrule it.
    Switching start{};
    /// Search only the blocks that hold this reticulation, as `start` is known to be the best in the others.
    SpeciesId only = noSpecies;
    /// Groups of reticulations that can be searched apart. Without them, it goes by the clades alone.
    std::vector<std::vector<SpeciesId>> groups{};
};

/// Branch and bound, a block at a time where that is exact. `problem.switching` holds the pins.
FoundSwitching searchSwitchings(const Problem& problem, bool transfers, const SearchOptions& options);

} // namespace reticule
