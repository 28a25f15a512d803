#include "core/models/wording/settings.h"

#include "core/base/text.h"

namespace reticule {

std::string parametersInWords(const Settings& settings) {
    std::vector<std::string> parts;
    for (const Charge& charge : settings.model->charges)
        parts.push_back(concat(formatCost(settings.costs.*charge.cost), " per ", nameOf(charge.event)));
    return joined(parts, ", ");
}

} // namespace reticule
