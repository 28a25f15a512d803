#pragma once

#include "core/layout/history/history_figure.h"

namespace reticule {

/// Copies, gains and losses on each branch, beside the copies of each subfamily in each species. A subfamily's column
/// is an Item::Cell with its index, and a branch or a name an Item::Species. It fits the width of the options' room,
/// and on paper its height too, as far as text that can be read allows.
HistoryFigure drawSummary(const HistorySubject& subject, const FigureOptions& options, const MeasureText& measure);

} // namespace reticule
