// The way in to every model.
#pragma once

#include "core/models/answer.h"

#include <functional>

namespace reticule {

/// Hears of the best answer so far, during a long search.
using Interim = std::function<void(const AnswerPtr&)>;

struct CostOnly {
    Cost cost = 0;
    bool exact = true;
};

AnswerPtr reconcile(const Request& request, const Progress& progress, const Interim& interim = {});

// Much faster, where no history is wanted.

Score scoreOf(const Request& request, const Progress& progress);
/// Refuses a request that has no cost.
CostOnly costOf(const Request& request, const Progress& progress);

} // namespace reticule
