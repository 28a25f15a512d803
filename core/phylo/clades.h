#pragma once

#include "core/phylo/gene_tree.h"
#include "core/phylo/tree_sample.h"

#include <memory>
#include <span>

namespace reticule {

struct Split {
    CladeId left;
    CladeId right;
};

struct Clade {
    Signature signature = 0;
    GeneId gene = noGene;          ///< Its only gene, if it is a leaf.
    SpeciesId species = noSpecies; ///< Of that gene.
    int size = 1;
    int firstSplit = 0;
    int splitCount = 0;
};

enum class RootSearch {
    Keep,     ///< The root is where the tree has it.
    Anywhere, ///< The last clade holds every gene, with a split for each edge.
    EachEdge  ///< As Anywhere, but each of those splits has a clade of its own.
};

/// Every set of genes that a rooting and resolution of the tree can make a clade, with the ways to split it.
/// Parts have smaller ids than the clades that they make up.
class Clades {
public:
    Clades(const GeneTree& tree, std::shared_ptr<const std::vector<Gene>> genes, RootSearch search);
    /// What some splits can make of all the genes. Those that lead to no whole tree are left out.
    Clades(std::span<const WeightedSplit> splits, std::shared_ptr<const std::vector<Gene>> genes);

    int size() const { return sizeOf(clades_); }
    const Clade& operator[](CladeId clade) const { return clades_[clade]; }
    IdRange<CladeId> upwards() const { return IdRange<CladeId>::upTo(size()); }
    IdRange<CladeId> downwards() const { return IdRange<CladeId>::downFrom(size()); }
    CladeId root() const { return CladeId{size() - 1}; }
    bool isLeaf(CladeId clade) const { return clades_[clade].splitCount == 0; }
    std::span<const Split> splits(CladeId clade) const {
        return std::span(splits_).subspan(clades_[clade].firstSplit, clades_[clade].splitCount);
    }
    int splitCount() const { return sizeOf(splits_); }
    /// It is 1 for the splits of a tree.
    double weightOf(CladeId clade, int split) const {
        return weights_.empty() ? 1 : weights_[clades_[clade].firstSplit + split];
    }
    /// Whether they describe a single rooted binary tree.
    bool isOneTree() const { return splits_.size() + 1 == genes_->size(); }

    const std::shared_ptr<const std::vector<Gene>>& genes() const { return genes_; }
    /// The same clades, for genes whose species are numbered otherwise.
    Clades withGenes(std::shared_ptr<const std::vector<Gene>> genes) const;
    std::vector<GeneId> genesOf(CladeId clade, std::size_t most = SIZE_MAX) const;
    /// By clade, whether some way of splitting it leads to `part`.
    std::vector<bool> leadingTo(CladeId part) const;
    /// By clade, whether it parts the tips of a parasite.
    std::vector<bool> partingParasites() const;
    /// By clade, the first one that a table would give the same row: genes of one species are alike.
    std::vector<CladeId> firstAlike() const;

    /// About how many splits a tree needs, if no node has more than `maxDegree` children.
    static double splitsNeeded(const GeneTree& tree, int maxDegree, bool unrooted);

private:
    class Builder;
    class Assembler;
    std::shared_ptr<const std::vector<Gene>> genes_;
    std::vector<Clade> clades_;
    std::vector<Split> splits_;
    std::vector<double> weights_;
};

} // namespace reticule
