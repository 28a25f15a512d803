#pragma once

#include "core/layout/history/lineage_layout.h"

#include <optional>

namespace reticule {

/// Whether the summary takes over if the lineages do not fit.
bool hasSummary(const Lineages& lineages, const FigureOptions& options);

/// Lays lineages out for the options' room. The spacing gives way first, then on paper the scale, and last the names
/// of genes. If all that is not enough, there is no figure.
std::optional<HistoryFigure> fitLineages(const Lineages& lineages, const FigureOptions& options,
                                         const MeasureText& measure, const Progress& progress);

/// For lineages that must be drawn although they do not fit: as tight as can be, and larger than the room.
HistoryFigure overflowLineages(const Lineages& lineages, const FigureOptions& options, const MeasureText& measure,
                               const Progress& progress);

} // namespace reticule
