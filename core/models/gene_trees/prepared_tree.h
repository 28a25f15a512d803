#pragma once

#include "core/models/request.h"

namespace reticule {

/// Polytomies of up to this many children are solved over all their subsets.
inline constexpr int maxExactDegree = 10;

/// A family's tree after rooting and collapsing, with its polytomies narrowed to what the model can take.
struct PreparedTree {
    GeneTree collapsed; ///< Before any narrowing.
    GeneTree tree;
    bool searchRoot = false;
    bool exact = true;
    bool countable = true;
    std::vector<Signature> arbitrary; ///< Sorted. Clades that the solver chose, whose support is unknown.
    bool arbitraryRoot = false;
    std::vector<std::string> notes;

    Clades clades(const Family& family) const {
        return {tree, family.genes, searchRoot ? RootSearch::Anywhere : RootSearch::Keep};
    }
};

PreparedTree prepareTree(const Request& request, const Progress& progress);

} // namespace reticule
