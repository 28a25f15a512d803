#pragma once

#include "core/layout/history/history_figure.h"
#include "core/layout/history/plan.h"

// From the finished plan to shapes.
namespace reticule::plan {

/// A link's line between two points. A band and its lineages are cut wherever they pass under something.
std::vector<Path> routeOf(const Plan& plan, const Link& link, Point from, Point to, double dx);

void paintSpecies(const Plan& plan, Sheet& sheet, HistoryFigure& figure);
void paintSpeciesNames(const Plan& plan, Sheet& sheet);
void paintTimeAxis(const Plan& plan, Sheet& sheet);

/// `inks` is by history node. Returns the events that got a mark, which folded clades may not.
EventCounts paintLineages(const Plan& plan, const std::vector<Ink>& inks, Sheet& sheet);
void paintGeneLabels(const Plan& plan, const std::vector<Ink>& inks, Sheet& sheet);

} // namespace reticule::plan
