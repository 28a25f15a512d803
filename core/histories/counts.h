#pragma once

#include "core/base/big_count.h"
#include "core/histories/histories.h"

#include <vector>

namespace reticule {

/// A share, for counts that may be too large for a double.
double ratio(const BigCount& part, const BigCount& whole);

/// How many canonical histories start at each mapping (Scornavacca et al. 2013, Algorithm 5).
///
/// A history of a mapping is *acting* if it starts with an event, and *passing* if it starts with a pass. A *prompt*
/// event is canonical only if the history of one of its children is acting:
///
///     passing(m) = all(the child of m's pass)
///     acting(m)  = Σ all(a) · all(b)                                    over its plain events
///                + Σ acting(a) · all(b) + passing(a) · acting(b)        over its prompt events
struct Histories::Counts {
    /// The numbers that every pool starts with.
    static constexpr int zero = 0;
    static constexpr int one = 1;

    /// Indices into `pool`. Most mappings only pass on, and share the number of the one below.
    struct Below {
        int all = zero;
        int acting = zero;
        int passing = zero;
    };
    /// The child that an event lacks has one history, in which nothing acts.
    static constexpr Below noChild{one, zero, one};

    std::vector<BigCount> pool{0, 1};
    std::vector<Below> below;
    std::vector<BigCount> holders; ///< By supported event.
    BigCount total;

    const Below& belowOf(int mapping) const { return mapping < 0 ? noChild : below[mapping]; }
    const BigCount& all(int mapping) const { return pool[belowOf(mapping).all]; }
    const BigCount& acting(int mapping) const { return pool[belowOf(mapping).acting]; }
    const BigCount& passing(int mapping) const { return pool[belowOf(mapping).passing]; }

    int keep(BigCount number) {
        pool.push_back(std::move(number));
        return sizeOf(pool) - 1;
    }

    /// Without any arithmetic, whether `waysOf` is above zero.
    bool isPossible(const GraphEvent& event) const {
        const Below& first = belowOf(event.children[0]);
        const Below& second = belowOf(event.children[1]);
        if (first.all == zero || second.all == zero) return false;
        return !event.prompt || first.acting != zero || second.acting != zero;
    }

    BigCount waysOf(const GraphEvent& event) const {
        const auto [first, second] = event.children;
        if (!event.prompt) return second < 0 ? all(first) : all(first) * all(second);
        if (passing(first).is_zero()) return acting(first) * all(second);
        return acting(first) * all(second) + passing(first) * acting(second);
    }
};

} // namespace reticule
