#pragma once

#include "core/layout/figure_options.h"
#include "core/models/answer.h"

namespace reticule {

/// One file that needs no other: the history figure, with its toggles and tied histories drawn beforehand.
std::string htmlPageOf(const AnswerPtr& answer, const ChosenHistory& chosen, FigureOptions options,
                       const Progress& progress);

} // namespace reticule
