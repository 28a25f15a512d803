#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace reticule {

/// Costs are whole numbers, because ties decide counts. A user's costs are in millionths.
using Cost = std::int64_t;

inline constexpr Cost unitCost = 1'000'000;
inline constexpr Cost maxEventCost = 100'000 * unitCost;
/// Four of these still add up without overflow.
inline constexpr Cost impossible = Cost{1} << 60U;

struct Costs {
    Cost duplication = 2 * unitCost;
    Cost transfer = 3 * unitCost;
    Cost loss = unitCost;

    bool operator==(const Costs&) const = default;
};

/// A positive decimal of at most six places and at most `maxEventCost`.
std::optional<Cost> parseCost(std::string_view text);
std::string formatCost(Cost cost);

/// A cost that was counted in larger units. Refuses one too large to be exact.
Cost inUnits(Cost count, Cost unit);

} // namespace reticule
