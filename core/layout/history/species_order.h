#pragma once

#include "core/histories/history.h"
#include "core/phylo/species.h"

#include <optional>
#include <set>

namespace reticule {

/// The forks to rotate so that a network's bands, or on a tree a history's transfers, are short.
std::set<std::string> shortestOrder(const Species& species, const History& history);

/// A node's principal children, from the top of the figure down.
std::vector<SpeciesId> orderedChildren(const Network& network, SpeciesId x, const std::set<std::string>& rotated);

/// By node, the middle of its principal clade, counted in rows from the top.
std::vector<double> rowsOf(const Network& network, const std::set<std::string>& rotated);

/// The same network, in which a reticulation hangs from whichever parent is an ancestor of its others. A band from that
/// parent would have to run around the whole clade, while one from a younger parent goes straight across. There is
/// none if nothing changes, or if secondary arcs stand for transfers. Nodes keep their ids.
std::optional<Species> hungFromOldestParents(const Species& species, const History& history);

} // namespace reticule
