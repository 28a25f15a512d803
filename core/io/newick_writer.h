#pragma once

#include "core/histories/history.h"
#include "core/phylo/network.h"

namespace reticule {

/// Extended Newick. A reticulation's subtree stands under its principal parent. Without `allNames`, nodes have only
/// the labels that they were read with.
std::string writeNetwork(const Network& network, std::string_view tag = "H", bool allNames = true);

/// The rooted, resolved gene tree of a history. Edges that `original` has keep their support and length.
std::string writeGeneTree(const History& history, const GeneTree& original);

/// The same with NHX tags: S the branch, D a duplication, and H=Y@donor@recipient below a transfer, as Notung has it.
/// A transfer that leaves no gene behind has a *LOST leaf in its donor.
std::string writeNhx(const History& history, const GeneTree& original, const Network& network);

/// Gives each edge of a history's gene tree the support and length that it has in the family's own tree.
void copyEdges(const GeneTree& original, GeneTree& tree);

} // namespace reticule
