#pragma once

#include "core/base/progress.h"
#include "core/models/request.h"

namespace reticule {

/// A family's cost against those of the same tree with its genes' species shuffled.
struct ShuffleTest {
    Cost observed = 0;
    std::vector<Cost> shuffled;
    std::uint64_t seed = 0;
    bool exact = true;

    /// The shuffles that cost no more than the family.
    int asCheap() const;
    /// The family counts as one of the shuffles, so this is never 0 (Phipson & Smyth 2010).
    double pValue() const { return (asCheap() + 1.0) / (sizeOf(shuffled) + 1.0); }
};

ShuffleTest shuffleTest(const Request& request, int shuffles, std::uint64_t seed, int jobs, const Progress& progress);

} // namespace reticule
