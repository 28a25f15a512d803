// What each kind of answer says of itself.
#pragma once

#include "core/histories/alternatives.h"
#include "core/models/answer.h"

namespace reticule {

class ConversionAnswer;
class TableAnswer;
struct Optimum;

Account importedAccount(const Request& request, const ChosenHistory& chosen);
Account conversionAccount(const ConversionAnswer& answer, const ChosenHistory& chosen);
Account tableAccount(const TableAnswer& answer, const ChosenHistory& chosen);

std::string tableSupportInWords(const TableAnswer& answer, const EventKey& event);
std::string tableCopiesInWords(const TableAnswer& answer, std::pair<int, int> range, double mean);
/// `which` says what history it is, as in "your history".
Trial trialOf(const TableAnswer& answer, History history, Cost cost, const std::string& which);
Explanation tableExplanation(const TableAnswer& answer, const EventKey& event,
                             std::vector<std::pair<Alternative, History>> alternatives);
/// Fills in the graph's words.
void describeTableGraph(const Optimum& optimum, HistoryGraph& graph);

} // namespace reticule
