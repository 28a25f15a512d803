#pragma once

#include "core/phylo/tree_sample.h"

#include <variant>

// From many trees on the same leaves to one family. Leaves are numbered from 0, alike in every tree.
namespace reticule {

struct ReplicateNode {
    int parent;
    int leaf;      ///< -1 for an inner node.
    double length; ///< Not a number if none is written. An optional would add half to a large sample's memory.
};

/// A tree of any degree. Children come before their parents.
using Replicate = std::vector<ReplicateNode>;

/// Unrooted trees, of which only the counts of their splits are left.
struct CladeCounts {
    struct Split {
        int left; ///< Among `clades`.
        int right;
        double trees;
    };
    int trees = 0;
    std::vector<std::vector<int>> clades; ///< The leaves of each.
    std::vector<Split> splits;            ///< They make at least one whole tree.
};

using RawSample = std::variant<std::vector<Replicate>, CladeCounts>;

/// Leaves of no species are pruned, and at least one must be left. The family has no name yet.
Family sampledFamily(const RawSample& sample, const std::vector<Gene>& leaves);

} // namespace reticule
