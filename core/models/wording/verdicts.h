// What a student is told of an attempt.
#pragma once

#include "core/models/attempt.h"

namespace reticule {

/// What is left to do, why a node cannot be where it is, or what the history costs.
std::string verdictOn(const Attempt& attempt, const Answer& answer);
std::string comparisonOf(const Attempt& attempt, const Answer& answer);

} // namespace reticule
