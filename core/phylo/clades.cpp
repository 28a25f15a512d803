#include "core/phylo/clades.h"
#include "core/phylo/parasites.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <map>
#include <unordered_map>

namespace reticule {

/// Each inner node has a clade for each subset of its neighbours. Bit i is child i, and the last bit is the parent.
class Clades::Builder {
public:
    Builder(Clades& clades, const GeneTree& tree)
        : out_(clades), tree_(tree), below_(tree.size()), above_(tree.size()), first_(tree.size()) {}

    void addRooted(bool withRoot) {
        for (int v = 0; v < tree_.size(); ++v) {
            if (const GeneId gene = tree_[v].gene; gene != noGene) {
                below_[v] = CladeId{out_.size()};
                out_.clades_.push_back({signatureOf(gene), gene, (*out_.genes_)[gene].species, 1, 0, 0});
                continue;
            }
            const unsigned all = childrenOf(v);
            first_[v] = sizeOf(subsets_);
            subsets_.resize(subsets_.size() + (withRoot ? 1 : 2) * (std::size_t{all} + 1));
            for (int i = 0; i < sizeOf(tree_[v].children); ++i) subset(v, 1U << i) = below_[tree_[v].children[i]];
            addSubsets(v, 1, withRoot || v != tree_.root() ? all : all - 1);
            below_[v] = subset(v, all);
        }
    }

    /// Adds the clades that look towards the tree's old root, and returns every place for a new one.
    std::vector<Split> addUnrooted() {
        std::vector<Split> roots;
        for (int v = tree_.root(); v >= 0; --v) {
            if (v != tree_.root()) roots.push_back({below_[v], above_[v]});
            if (tree_[v].gene != noGene) continue;
            unsigned all = childrenOf(v);
            if (v != tree_.root()) {
                subset(v, all + 1) = above_[v];
                addSubsets(v, all + 1, 2 * all);
                all = 2 * all + 1;
            }
            for (int i = 0; i < sizeOf(tree_[v].children); ++i)
                above_[tree_[v].children[i]] = subset(v, all ^ (1U << i));
            for (unsigned side = 1; side < all; side += 2)
                if (std::popcount(side) > 1 && std::popcount(all ^ side) > 1)
                    roots.push_back({subset(v, side), subset(v, all ^ side)});
        }
        return roots;
    }

    CladeId add(std::span<const Split> splits) {
        const Clade& left = out_[splits[0].left];
        const Clade& right = out_[splits[0].right];
        out_.clades_.push_back({left.signature ^ right.signature, noGene, noSpecies, left.size + right.size,
                                sizeOf(out_.splits_), sizeOf(splits)});
        out_.splits_.insert(out_.splits_.end(), splits.begin(), splits.end());
        return out_.root();
    }

private:
    unsigned childrenOf(int v) const { return (1U << tree_[v].children.size()) - 1; }
    CladeId& subset(int v, unsigned mask) { return subsets_[first_[v] + mask]; }

    void addSubsets(int v, unsigned from, unsigned to) {
        for (unsigned mask = from; mask <= to; ++mask) {
            if (std::has_single_bit(mask)) continue;
            const unsigned rest = mask & (mask - 1); // the lowest member stays on the left, so no split comes twice
            scratch_.clear();
            for (unsigned right = rest; right != 0; right = (right - 1) & rest)
                scratch_.push_back({subset(v, mask ^ right), subset(v, right)});
            subset(v, mask) = add(scratch_);
        }
    }

    Clades& out_;
    const GeneTree& tree_;
    std::vector<CladeId> below_;
    std::vector<CladeId> above_;
    std::vector<int> first_;
    std::vector<CladeId> subsets_;
    std::vector<Split> scratch_;
};

Clades::Clades(const GeneTree& tree, std::shared_ptr<const std::vector<Gene>> genes, RootSearch search)
    : genes_(std::move(genes)) {
    Builder builder(*this, tree);
    const bool keep = search == RootSearch::Keep || tree.size() <= 3;
    builder.addRooted(keep);
    if (keep) return;
    std::vector<Split> roots = builder.addUnrooted();
    if (vocabularyOf(*genes_) == Vocabulary::Parasites && writtenLeaves(*genes_) > 1) {
        const std::vector<bool> parts = partingParasites();
        std::erase_if(roots, [&](const Split& split) { return parts[split.left]; });
    }
    if (search == RootSearch::Anywhere) builder.add(roots);
    else
        for (const Split& split : roots) builder.add({&split, 1});
}

Clades Clades::withGenes(std::shared_ptr<const std::vector<Gene>> genes) const {
    Clades moved = *this;
    moved.genes_ = std::move(genes);
    for (Clade& clade : moved.clades_)
        if (clade.gene != noGene) clade.species = (*moved.genes_)[clade.gene].species;
    return moved;
}

std::vector<GeneId> Clades::genesOf(CladeId clade, std::size_t most) const {
    std::vector<GeneId> genes;
    for (std::vector<CladeId> stack{clade}; !stack.empty() && genes.size() < most;) {
        const CladeId next = stack.back();
        stack.pop_back();
        if (isLeaf(next)) genes.push_back(clades_[next].gene);
        else stack.insert(stack.end(), {splits(next)[0].right, splits(next)[0].left});
    }
    return genes;
}

std::vector<bool> Clades::leadingTo(CladeId part) const {
    std::vector<bool> leads(clades_.size());
    for (const CladeId clade : upwards())
        leads[clade] = clade == part || std::ranges::any_of(splits(clade), [&](const Split& split) {
                           return leads[split.left] || leads[split.right];
                       });
    return leads;
}

std::vector<bool> Clades::partingParasites() const {
    std::vector<Signature> marks(clades_.size());
    std::vector<bool> parts(clades_.size());
    for (const CladeId clade : upwards()) {
        if (isLeaf(clade)) marks[clade] = partingMarkOf(*genes_, clades_[clade].gene);
        else marks[clade] = marks[splits(clade)[0].left] ^ marks[splits(clade)[0].right];
        parts[clade] = marks[clade] != 0;
    }
    return parts;
}

std::vector<CladeId> Clades::firstAlike() const {
    std::vector<CladeId> alike(clades_.size());
    std::unordered_map<std::int64_t, CladeId> first;
    first.reserve(clades_.size());
    const auto firstWith = [&](std::int64_t one, int other, CladeId clade) {
        return first.try_emplace(one * std::numeric_limits<int>::max() + other, clade).first->second;
    };
    for (const CladeId clade : upwards()) {
        const std::span<const Split> ways = splits(clade);
        if (isLeaf(clade)) {
            alike[clade] = firstWith(-1, clades_[clade].species, clade);
        } else if (ways.size() == 1) {
            const auto [one, other] = std::minmax(alike[ways[0].left], alike[ways[0].right]);
            alike[clade] = firstWith(one, other, clade);
        } else {
            alike[clade] = clade;
        }
    }
    return alike;
}

double Clades::splitsNeeded(const GeneTree& tree, int maxDegree, bool unrooted) {
    double splits = 0;
    for (const GeneNode& node : tree.nodes)
        if (const int degree = sizeOf(node.children); degree > 2)
            splits += std::pow(3, std::min(degree, maxDegree) + (unrooted ? 1 : 0)) / 2;
    return splits;
}

} // namespace reticule
