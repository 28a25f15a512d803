#pragma once

#include "core/analyses/overview.h"
#include "core/models/answer.h"

// Tab-separated tables. Each function gives rows, so that several families can share one header.
namespace reticule {

/// Guards each cell that a spreadsheet would take for a formula.
std::string tsvRow(const std::vector<std::string>& cells);

std::string eventsHeader(const Settings& settings);
/// The answer's events, and whether the chosen history has each.
std::string eventsRows(const Answer& answer, const History& chosen);

std::string orthologsHeader(const Settings& settings);
/// Every pair of genes, with the probability of its relation where the answer has such.
std::string orthologsRows(const Answer& answer, const History& history, const Progress& progress);

std::string overviewTable(const Overview& overview, const Network& network);

} // namespace reticule
