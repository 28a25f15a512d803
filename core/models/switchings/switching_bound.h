#pragma once

#include "core/models/tables/problem.h"

#include <array>
#include <memory>
#include <span>

namespace reticule {

/// Lower bounds on the cost of partial switchings, exact where nothing is open.
///
/// A bound is the whole network's table with the arcs that are still possible, in which a loss is charged only
/// where the sibling arc is certain to be alive. Several are filled at once, one in each lane of a vector.
class SwitchingBound {
public:
    static constexpr int lanes = 16;

    /// Any bound above `enough` may come back as any number above it.
    static std::unique_ptr<SwitchingBound> make(const Problem& problem, bool transfers, Cost enough);

    SwitchingBound() = default;
    SwitchingBound(const SwitchingBound&) = delete;
    SwitchingBound& operator=(const SwitchingBound&) = delete;
    virtual ~SwitchingBound() = default;

    struct Decision {
        int lane;
        SpeciesId hybrid;
        SpeciesId parent;
    };
    /// In each lane, the bound of `base` with that lane's decisions made.
    virtual std::array<Cost, lanes> bounds(const Switching& base, std::span<const Decision> decisions) = 0;
};

} // namespace reticule
