#pragma once

#include "core/layout/history/history_figure.h"

#include <functional>

namespace reticule {

struct HandleState {
    int position = 0; ///< The parent in use, among the reticulation's arcs.
    int positions = 2;
    bool pinned = false;
    std::string price{}; ///< Of moving to the next position.
};

/// The switches over a figure's reticulations, for the screen only. `stateOf` gives each one's state.
Drawing drawHandles(const HistoryFigure& figure, const std::function<HandleState(SpeciesId)>& stateOf,
                    const MeasureText& measure);

} // namespace reticule
