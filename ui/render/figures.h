// An answer's figures, the same for the window and the command line.
#pragma once

#include "core/layout/analyses/overview_figure.h"
#include "core/layout/gene_tree_figure.h"
#include "core/layout/history/history_figure.h"
#include "core/models/answer.h"

namespace reticule {

/// `familyNames` are by root, where the history holds several families.
HistoryFigure historyFigureOf(const Answer& answer, const ChosenHistory& chosen, const FigureOptions& options,
                              const Progress& progress, std::vector<std::string> familyNames = {});

Drawing geneTreeFigureOf(GeneTreeSubject subject, const FigureOptions& options, const Progress& progress);

Caption graphCaptionOf(const Answer& answer, const Account& account, const HistoryGraph& graph);
/// The compact graph, as much of it as fits its room. Refuses an answer that has none.
Drawing compactGraphOf(const Answer& answer, const ChosenHistory& chosen, double leastProbability, const Room& room,
                       const Progress& progress);

} // namespace reticule
