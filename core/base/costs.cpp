#include "core/base/costs.h"

#include "core/base/refusal.h"
#include "core/base/text.h"

#include <cmath>

namespace reticule {

std::optional<Cost> parseCost(std::string_view text) {
    const auto number = parseNumber(text);
    if (!number) return std::nullopt;
    const double scaled = *number * unitCost;
    if (scaled < 0.5 || scaled > static_cast<double>(maxEventCost) || std::abs(scaled - std::round(scaled)) > 1e-3)
        return std::nullopt;
    return std::llround(scaled);
}

Cost inUnits(Cost count, Cost unit) {
    // Tables stop counting near `impossible`, so what comes close to it may have been cut off.
    if (count > impossible / 2 / unit)
        throw Refusal("The cost of this family is too large to be added up exactly. Divide the costs of all events by "
                      "the same number, which changes no history.");
    return count * unit;
}

std::string formatCost(Cost cost) {
    const Cost size = std::abs(cost);
    const std::string fraction = decimal(static_cast<double>(size % unitCost) / unitCost, 6);
    return concat(cost < 0 ? "-" : "", size / unitCost, fraction.substr(1));
}

} // namespace reticule
