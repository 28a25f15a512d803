#pragma once

#include "core/models/gene_trees/prepared_tree.h"

namespace reticule {

/// The reticulations in groups, such that the family's cost is a sum with one term for the switching of each group.
std::vector<std::vector<SpeciesId>> blockGroupsOf(const Request& request, const PreparedTree& prepared);

} // namespace reticule
