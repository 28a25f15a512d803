#pragma once

#include "core/analyses/overview.h"
#include "core/models/answer.h"

// Tab-separated tables. Each function gives rows, so that several families can share one header.
namespace reticule {

/// Guards a cell that a spreadsheet would take for a formula.
std::string tsvCell(std::string text);
/// Guards each cell.
std::string tsvRow(const std::vector<std::string>& cells);

std::string eventsHeader(const Settings& settings);
/// The answer's events, and whether the chosen history has each.
std::string eventsRows(const Answer& answer, const History& chosen);

/// The same with a last column for the share of nearby costs, which takes a reconciliation at each.
std::string nearbyEventsHeader(const Settings& settings);
std::string nearbyEventsRows(const Answer& answer, const History& chosen, const Progress& progress);

std::string orthologsHeader(const Settings& settings);
/// Every pair of genes, with the probability of its relation where the answer has such.
std::string orthologsRows(const Answer& answer, const History& history, const Progress& progress);
/// The same for the pairs of one gene alone, which comes first in each.
std::string relativesRows(const Answer& answer, const History& history, GeneId gene, const Progress& progress);

std::string overviewTable(const Overview& overview, const Network& network, bool withExtraLineages = false);
/// A row for each branch that gave genes, and a column for each that received some.
std::string transfersTable(const Overview& overview, const Network& network);

} // namespace reticule
