#pragma once

#include "core/histories/history.h"
#include "core/phylo/species.h"

#include <set>

namespace reticule {

/// The forks to rotate so that a network's bands, or on a tree a history's transfers, are short.
std::set<std::string> shortestOrder(const Species& species, const History& history);

/// A node's principal children, from the top of the figure down.
std::vector<SpeciesId> orderedChildren(const Network& network, SpeciesId x, const std::set<std::string>& rotated);

/// By node, the middle of its principal clade, counted in rows from the top.
std::vector<double> rowsOf(const Network& network, const std::set<std::string>& rotated);

} // namespace reticule
