#pragma once

#include "core/base/costs.h"
#include "core/base/progress.h"
#include "core/phylo/gene_tree.h"
#include "core/phylo/species.h"

namespace reticule {

/// A gene tree in which the duplication-loss solver has resolved some polytomies, on the principal species tree.
struct ResolvedTree {
    GeneTree tree;
    std::vector<int> newEdges; ///< By their lower nodes, from the top down.
    std::vector<Signature>
        arbitrary; ///< The clades that are one choice of perhaps many, and the polytomies themselves.
};

ResolvedTree resolveWiderThan(int degree, const GeneTree& tree, const std::vector<Gene>& genes, const Species& species,
                              const Costs& costs);

/// The inner node of an unrooted tree from which it costs least under duplication and loss, once resolved.
/// Resolving that node tries every root on its edges, and on those that its resolution makes.
int cheapestHub(const GeneTree& tree, const std::vector<Gene>& genes, const Species& species, const Costs& costs,
                const Progress& progress);

} // namespace reticule
