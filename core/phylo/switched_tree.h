#pragma once

#include "core/phylo/network.h"

namespace reticule {

/// Ancestor queries on the arcs that a switching keeps. Nodes keep their ids, and an open reticulation its first arc.
class SwitchedTree {
public:
    SwitchedTree(const Network& network, const Switching& switching);

    SpeciesId parent(SpeciesId x) const { return parent_[x]; }
    /// Every node holds itself.
    bool holds(SpeciesId ancestor, SpeciesId x) const {
        return first_[ancestor] <= first_[x] && first_[x] < first_[ancestor] + size_[ancestor];
    }
    SpeciesId lca(SpeciesId a, SpeciesId b) const {
        if (a < b) std::swap(a, b); // only the higher number can be the ancestor
        while (!holds(a, b)) a = parent_[a];
        return a;
    }
    /// By node, whether it holds a marked one.
    std::vector<bool> holding(std::vector<bool> marked) const;

private:
    std::vector<SpeciesId> parent_;
    std::vector<int> first_; ///< In preorder.
    std::vector<int> size_;
};

} // namespace reticule
