#pragma once

#include "core/layout/history/history_figure.h"
#include "core/layout/history/lineage_looks.h"
#include "core/layout/history/plan.h"

// From the finished plan to shapes.
namespace reticule::plan {

inline constexpr double geneNameGap = 4; ///< From a tip to its name.

/// What a tube covers across a column.
Box across(const Tube& tube, const Column& column, double margin);

/// A link's line between two points. A band and its lineages are cut wherever they pass under something.
std::vector<Path> routeOf(const Plan& plan, const Link& link, Point from, Point to, double dx);

void paintSpecies(const Plan& plan, Sheet& sheet, HistoryFigure& figure);
/// Parasites are in italics, as the species that they are.
Font geneFont(const Plan& plan);
/// From the tips to where the species' names start, and to where they end.
double geneNamesWidth(const Plan& plan);
double namesWidth(const Plan& plan);
void paintSpeciesNames(const Plan& plan, Sheet& sheet);
/// What the axis takes under the tubes.
double timeAxisHeight(const Plan& plan);
void paintTimeAxis(const Plan& plan, Sheet& sheet);

/// `pens` is by history node.
void paintLineages(const Plan& plan, const std::vector<Pen>& pens, Sheet& sheet);
void paintGeneLabels(const Plan& plan, const std::vector<Pen>& pens, Sheet& sheet);

} // namespace reticule::plan
