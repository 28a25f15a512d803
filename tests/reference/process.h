#pragma once

#include "core/base/random.h"
#include "tests/reference/rules.h"

namespace reticule::reference {

/// A family that the probable model itself has grown, step by step.
struct Grown {
    std::vector<Gene> genes;
    GeneTree tree;
    std::vector<EventKey> forks; ///< What happened at each node of the tree.
    std::string shape;           ///< The same for trees that differ only in their genes' names.
    int symmetries = 1;          ///< The ways to swap its genes that leave it the same tree.
};

/// Its genes are empty if it died out. Under a switching model the caller draws the switching.
Grown grow(const Request& request, const std::vector<Site>& sites, Random& random);

} // namespace reticule::reference
