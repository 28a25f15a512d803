// What a probable answer says of itself.
#pragma once

#include "core/models/answer.h"

namespace reticule {

class ProbableAnswer;

Account probableAccount(const ProbableAnswer& answer, const ChosenHistory& chosen);
std::string probabilityInWords(const ProbableAnswer& answer, const EventKey& event);
std::string expectedCopiesInWords(double copies);
/// The other events that the same genes may have come from.
Explanation rivalsOf(const ProbableAnswer& answer, const EventKey& event);
/// Fills in the graph's words.
void describeProbableGraph(const ProbableAnswer& answer, double leastProbability, HistoryGraph& graph);

} // namespace reticule
