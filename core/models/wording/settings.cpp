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
        return settings.rates ? "by probability, at fixed rates: " +
                                    worded(ratesInWords(*settings.model, *settings.rates), settings.vocabulary)
                              : "by probability, at each family's own rates";
    if (!settings.model->hasCosts()) return "1 per extra lineage";
    std::vector<std::string> parts;
    for (const Charge& charge : settings.model->charges)
        parts.push_back(concat(formatCost(settings.costs.*charge.cost), " per ", nameOf(charge.event)));
    if (settings.origin == Origin::Root) parts.emplace_back("starting at the species root");
    return worded(joined(parts, ", "), settings.vocabulary);
}

} // namespace reticule
