#pragma once

#include "core/base/random.h"
#include "core/phylo/ancestry.h"
#include "core/phylo/clades.h"

#include <unordered_map>
#include <unordered_set>

namespace reticule {

/// The gene trees that are offered around one tree with supports, and their weights.
///
/// Any tree weighs the product of 2s / (1 − s) over the input's edges that it keeps, with the support s held between ⅓
/// and 0.99. There are too many trees to offer all, so the space is grown where the likely ones are, and thinned.
///
/// A tree is held as its forks. A fork parts the genes in three, and in a rooted space the root counts as one more
/// gene.
class TreeSpace {
public:
    TreeSpace(const GeneTree& input, bool isRooted, std::shared_ptr<const std::vector<Gene>> genes);

    /// Offers every tree that the clades can make.
    void offer(const Clades& clades);
    /// Offers the trees in which one subtree of a rooted binary tree has moved: the `most` forks' worth that break the
    /// least support and bring the subtree nearest to its own species.
    void offerMoves(const GeneTree& tree, const Ancestry& ancestry, int most);
    /// Forgets all but the splits that have at least some probability. Those are by split of `clades`.
    void thin(const Clades& clades, const std::vector<double>& probabilities, double least);

    Clades clades() const;

private:
    using Fork = std::array<Signature, 3>; ///< Sorted.
    struct ForkHash {
        std::size_t operator()(const Fork& fork) const { return fork[0] + 3 * fork[1]; }
    };
    class Mover;

    /// Given two of its parts, of which neither has the root.
    void offerSplit(Signature left, Signature right);
    /// False if it was there already.
    bool offerFork(Fork fork, Signature rootward);
    /// What a tree gains by having the edge above these genes.
    double factorOf(Signature side) const;

    std::shared_ptr<const std::vector<Gene>> genes_;
    bool isRooted_;
    Signature all_;
    std::unordered_map<Signature, double> factors_;
    std::unordered_set<Fork, ForkHash> seen_;
    std::unordered_set<Signature> parting_; ///< The clades that part the tips of a parasite, where no root may be.
    std::vector<std::pair<Signature, Signature>>
        splits_; ///< Of clades below the root; in a rooted space, of the root too.
};

/// The splits that have at least some probability, with their weights.
Clades likelyClades(const Clades& clades, const std::vector<double>& probabilities, double least);
/// A rooted binary tree, by the probabilities of the splits: drawn, or without `random` the one of greatest product.
GeneTree treeAmong(const Clades& clades, const std::vector<double>& probabilities, Random* random);

} // namespace reticule
