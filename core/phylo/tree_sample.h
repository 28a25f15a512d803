#pragma once

#include "core/phylo/gene_tree.h"

#include <vector>

namespace reticule {

/// A way to part a clade in two, which is the union of the two.
struct WeightedSplit {
    Signature left;
    Signature right;
    double weight;
};

/// Bootstrap or posterior trees of one family, as the splits that they hold.
struct TreeSample {
    int trees = 0;
    /// Of the clades on both sides of each edge. A split weighs the share of the trees with that clade that split it
    /// so. A split of all the genes is a root, and weighs the share of the trees that have its edge.
    std::vector<WeightedSplit> unrooted;
    /// The same of the trees as they are rooted. Empty if the file does not keep their roots.
    std::vector<WeightedSplit> rooted;
};

} // namespace reticule
