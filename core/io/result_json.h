#pragma once

#include "core/io/dataset.h"
#include "core/models/answer.h"

#include <string>
#include <vector>

namespace reticule {

/// The number in "format" of every JSON that the command line writes. Keys are added, but never changed or removed.
inline constexpr int jsonFormat = 1;

/// One entry of "families".
std::string familyJson(const Answer& answer, const ChosenHistory& chosen, const std::vector<History>& samples);
std::string failureJson(const std::string& name, const std::string& message, bool skipped);
/// What stands before the first entry, between two, and after the last.
std::string resultJsonHead(const Settings& settings, const Dataset& data);
inline constexpr std::string_view resultJsonComma = ",\n";
inline constexpr std::string_view resultJsonEnd = "]\n}\n";

} // namespace reticule
