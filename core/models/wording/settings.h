#pragma once

#include "core/models/request.h"

#include <string>

namespace reticule {

/// "2 per duplication, 1 per loss", for the events that the model has; or how the rates are set.
std::string parametersInWords(const Settings& settings);
/// "duplication 0.08, loss 0.12".
std::string ratesInWords(const Model& model, const Rates& rates);

} // namespace reticule
