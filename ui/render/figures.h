#pragma once

#include "core/layout/history/history_figure.h"
#include "core/models/choice.h"

// A result's figures, the same for the window and the command line.
namespace reticule {

HistoryFigure historyFigureOf(const Result& result, const ChosenHistory& chosen, int conditions,
                              const FigureOptions& options, const Progress& progress);

/// Refuses a result that has no graph.
const Histories& historiesOf(const Result& result);
Caption graphCaptionOf(const Result& result, int conditions);
/// The compact graph, as much of it as can be laid out in a few seconds.
Drawing compactGraphOf(const Result& result, const History& history, int conditions, const Progress& progress);

} // namespace reticule
