#pragma once

#include "core/models/request.h"

#include <string>

namespace reticule {

/// "2 per duplication, 1 per loss", for the events that the model has.
std::string parametersInWords(const Settings& settings);

} // namespace reticule
