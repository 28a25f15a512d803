#include "core/models/wording/settings.h"

#include "core/base/text.h"

namespace reticule {

std::string ratesInWords(const Model& model, const Rates& rates) {
    std::vector<std::string> parts;
    for (const Parameter& parameter : parameters)
        if (model.uses(parameter))
            parts.push_back(concat(nameOf(parameter.event), ' ',
                                   decimal(rates.*parameter.rate, rates.*parameter.rate < 0.01 ? 6 : 3)));
    return joined(parts, ", ");
}

std::string parametersInWords(const Settings& settings) {
    if (settings.method == Method::Probability)
        return settings.rates ? "by probability, at fixed rates: " + ratesInWords(*settings.model, *settings.rates)
                              : "by probability, at each family's own rates";
    std::vector<std::string> parts;
    for (const Charge& charge : settings.model->charges)
        parts.push_back(concat(formatCost(settings.costs.*charge.cost), " per ", nameOf(charge.event)));
    return joined(parts, ", ");
}

} // namespace reticule
