#pragma once

#include "core/models/parsimony/optimum.h"

namespace reticule::reference {

/// The one check of a history, for every test: that it obeys its model, holds the family's genes and costs what the
/// answer says. It returns the first fault, or nothing.
/// One that is not optimal comes with its own cost.
std::string faultOf(const History& history, const Answer& answer, std::optional<Cost> cost = {});
std::string faultOf(const History& history, const Optimum& optimum);

/// The same for two listings of one history.
std::string identityOf(const History& history);

} // namespace reticule::reference
