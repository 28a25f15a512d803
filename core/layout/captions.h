#pragma once

#include "core/layout/drawing/legend.h"
#include "core/models/choice.h"

// What a figure says about the model behind it.
namespace reticule {

/// "duplication 2, transfer 3, loss 1", without those that the model has no use for.
std::string costsInWords(const Settings& settings);
Caption captionOf(const Result& result, const ChosenHistory& chosen, int conditions = 0);
/// A paragraph for a paper's methods section.
std::string methodsOf(const Result& result, const ChosenHistory& chosen);

} // namespace reticule
