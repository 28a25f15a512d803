#include "core/phylo/sampled_family.h"

#include "core/base/invariant.h"
#include "core/base/random.h"
#include "core/phylo/clades.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace reticule {
namespace {

constexpr std::uint64_t polytomySeed = 1;
/// Sums of logarithms that differ by less are the same product, rounded in another order.
constexpr double tieTolerance = 1e-9;

using Parts = std::pair<Signature, Signature>;

/// The genes that pruning leaves.
struct KeptGenes {
    std::vector<Gene> genes;
    std::vector<GeneId> byLeaf;
    Signature all = 0;

    explicit KeptGenes(const std::vector<Gene>& leaves) {
        for (const Gene& leaf : leaves) {
            if (leaf.species == noSpecies) {
                byLeaf.push_back(noGene);
                continue;
            }
            const GeneId gene{sizeOf(genes)};
            byLeaf.push_back(gene);
            genes.push_back(leaf);
            all ^= signatureOf(gene);
        }
    }

    /// A pruned leaf is the empty set, so it drops out of every clade.
    Signature signatureOfLeaf(int leaf) const { return byLeaf[leaf] == noGene ? 0 : signatureOf(byLeaf[leaf]); }
    /// One name for an edge, from the genes on either side of it.
    Signature edgeOf(Signature side) const { return std::min(side, all ^ side); }
};

/// How many trees have each split, in the order in which they were first seen.
class SplitTally {
public:
    void add(Signature left, Signature right, double trees) {
        const Parts parts = std::minmax(left, right);
        const auto [place, isNew] = places_.try_emplace(parts, sizeOf(counts_));
        if (isNew) counts_.push_back({parts.first, parts.second, 0});
        counts_[place->second].weight += trees;
    }

    const std::vector<WeightedSplit>& counts() const { return counts_; }

    std::unordered_map<Signature, double> treesByClade() const {
        std::unordered_map<Signature, double> trees;
        for (const WeightedSplit& split : counts_) trees[split.left ^ split.right] += split.weight;
        return trees;
    }

    /// Each as a share of the trees that have its clade.
    std::vector<WeightedSplit> shares() const {
        const auto trees = treesByClade();
        std::vector<WeightedSplit> splits = counts_;
        for (WeightedSplit& split : splits) split.weight /= trees.at(split.left ^ split.right);
        return splits;
    }

private:
    struct Hash {
        std::size_t operator()(const Parts& parts) const noexcept { return parts.first + 3 * parts.second; }
    };
    std::unordered_map<Parts, int, Hash> places_;
    std::vector<WeightedSplit> counts_;
};

/// The share of the trees that have each edge.
class EdgeShares {
public:
    EdgeShares(const SplitTally& unrooted, const KeptGenes& kept, int trees) : kept_(kept) {
        for (const GeneId gene : IdRange<GeneId>::upTo(sizeOf(kept.genes))) add(signatureOf(gene), 1);
        const auto treesByClade = unrooted.treesByClade();
        for (const WeightedSplit& split : unrooted.counts()) {
            const Signature clade = split.left ^ split.right;
            add(clade, std::min(1.0, treesByClade.at(clade) / trees));
        }
    }

    double of(Signature side) const { return shares_.at(kept_.edgeOf(side)); }
    /// A split of all the genes for each edge.
    const std::vector<WeightedSplit>& roots() const { return roots_; }

private:
    void add(Signature side, double share) {
        const Signature edge = kept_.edgeOf(side);
        if (edge == 0) return; // a single gene has no edge
        if (shares_.try_emplace(edge, share).second) roots_.push_back({edge, kept_.all ^ edge, share});
    }

    const KeptGenes& kept_;
    std::unordered_map<Signature, double> shares_;
    std::vector<WeightedSplit> roots_;
};

std::vector<WeightedSplit> unrootedSplits(const SplitTally& tally, const EdgeShares& edges) {
    std::vector<WeightedSplit> splits = tally.shares();
    splits.insert(splits.end(), edges.roots().begin(), edges.roots().end());
    return splits;
}

void setSupports(GeneTree& tree, const EdgeShares& edges) {
    const std::vector<Signature> below = tree.signatures();
    for (int v = 0; v < tree.root(); ++v) {
        if (tree[v].gene != noGene) continue;
        // Rounded, so that 7 trees of 10 are not below 70.
        tree.nodes[v].support = std::round(edges.of(below[v]) * 1e8) / 1e6;
    }
}

/// The forks of a replicate once it is pruned and binary, with the root's last.
std::vector<Parts> forksOf(const Replicate& replicate, const KeptGenes& kept, Random& random) {
    std::vector<int> firstChild(replicate.size(), -1);
    std::vector<int> nextSibling(replicate.size(), -1);
    std::vector<Signature> below(replicate.size());
    std::vector<Signature> parts;
    std::vector<Parts> forks;
    forks.reserve(kept.genes.size());
    const auto takePart = [&] {
        if (parts.size() > 1) std::swap(parts[random.below(sizeOf(parts))], parts.back());
        const Signature part = parts.back();
        parts.pop_back();
        return part;
    };
    for (int v = 0; v < sizeOf(replicate); ++v) {
        const ReplicateNode& node = replicate[v];
        parts.clear();
        if (node.leaf >= 0) below[v] = kept.signatureOfLeaf(node.leaf);
        for (int child = firstChild[v]; child >= 0; child = nextSibling[child]) {
            parts.push_back(below[child]);
            below[v] ^= below[child];
        }
        while (parts.size() > 2) {
            const Signature left = takePart();
            const Signature right = takePart();
            forks.emplace_back(left, right);
            parts.push_back(left ^ right);
        }
        if (parts.size() == 2) forks.emplace_back(parts[0], parts[1]);
        if (node.parent < 0 || below[v] == 0) continue;
        nextSibling[v] = firstChild[node.parent];
        firstChild[node.parent] = v;
    }
    return forks;
}

/// The logarithm of the product of the shares of a tree's edges.
double credibilityOf(const std::vector<Parts>& forks, const EdgeShares& edges) {
    if (forks.empty()) return 0;
    double sum = 0;
    for (int i = 0; i + 1 < sizeOf(forks); ++i) sum += std::log(edges.of(forks[i].first ^ forks[i].second));
    // The two sides of the root are one edge.
    return sum - std::log(edges.of(forks.back().first));
}

/// With its own root and its own polytomies, as their random resolutions are no evidence.
GeneTree treeOf(const Replicate& replicate, const KeptGenes& kept) {
    std::vector<GeneNode> nodes(replicate.size());
    for (int v = 0; v < sizeOf(replicate); ++v) {
        const ReplicateNode& node = replicate[v];
        if (node.leaf >= 0) nodes[v].gene = kept.byLeaf[node.leaf];
        if (!std::isnan(node.length)) nodes[v].length = node.length;
        if (node.parent >= 0) nodes[node.parent].children.push_back(v);
    }
    return tidied(nodes, sizeOf(nodes) - 1);
}

/// The rooted binary tree whose splits have the greatest product of weights.
GeneTree heaviestTree(const Clades& clades) {
    std::vector<double> logWeight(clades.size());
    std::vector<GeneNode> nodes(clades.size());
    for (const CladeId clade : clades.upwards()) {
        nodes[clade].gene = clades[clade].gene;
        const auto splits = clades.splits(clade);
        for (int i = 0; i < sizeOf(splits); ++i) {
            const auto [left, right] = splits[i];
            const double weight = std::log(clades.weightOf(clade, i)) + logWeight[left] + logWeight[right];
            if (i > 0 && weight <= logWeight[clade] + tieTolerance) continue;
            logWeight[clade] = weight;
            nodes[clade].children = {left, right};
        }
    }
    return tidied(nodes, clades.root());
}

void summarise(Family& family, const std::vector<Replicate>& replicates, const KeptGenes& kept) {
    INVARIANT(!replicates.empty());
    Random random(polytomySeed);
    std::vector<std::vector<Parts>> forks;
    SplitTally rooted;
    for (const Replicate& replicate : replicates) {
        forks.push_back(forksOf(replicate, kept, random));
        for (const auto& [left, right] : forks.back()) rooted.add(left, right, 1);
    }

    // Without the root, each other fork can be entered from any of its three edges.
    SplitTally unrooted;
    for (const auto& [left, right, trees] : rooted.counts()) {
        const Signature rest = kept.all ^ left ^ right;
        if (rest == 0) continue;
        unrooted.add(left, right, trees);
        unrooted.add(left, rest, trees);
        unrooted.add(right, rest, trees);
    }
    const EdgeShares edges(unrooted, kept, sizeOf(replicates));

    int best = 0;
    double bestCredibility = credibilityOf(forks[0], edges);
    for (int i = 1; i < sizeOf(forks); ++i) {
        const double credibility = credibilityOf(forks[i], edges);
        if (credibility <= bestCredibility + tieTolerance) continue;
        best = i;
        bestCredibility = credibility;
    }
    family.tree = treeOf(replicates[best], kept);
    setSupports(family.tree, edges);
    family.sample = std::make_shared<const TreeSample>(
        TreeSample{sizeOf(replicates), unrootedSplits(unrooted, edges), rooted.shares()});
}

void summarise(Family& family, const CladeCounts& counts, const KeptGenes& kept) {
    std::vector<Signature> signatures;
    for (const std::vector<int>& clade : counts.clades) {
        Signature& signature = signatures.emplace_back(0);
        for (const int leaf : clade) signature ^= kept.signatureOfLeaf(leaf);
    }

    // A fork outlives pruning only with genes on all three sides, so these are the counts of the pruned trees.
    SplitTally tally;
    for (const CladeCounts::Split& split : counts.splits) {
        const Signature left = signatures[split.left];
        const Signature right = signatures[split.right];
        if (left != 0 && right != 0 && (left ^ right) != kept.all) tally.add(left, right, split.trees);
    }
    const EdgeShares edges(tally, kept, counts.trees);
    TreeSample sample{counts.trees, unrootedSplits(tally, edges), {}};
    family.tree = unrooted(heaviestTree(Clades(sample.unrooted, family.genes)));
    setSupports(family.tree, edges);
    family.sample = std::make_shared<const TreeSample>(std::move(sample));
}

} // namespace

Family sampledFamily(const RawSample& sample, const std::vector<Gene>& leaves) {
    const KeptGenes kept(leaves);
    INVARIANT(!kept.genes.empty());
    Family family{.genes = std::make_shared<const std::vector<Gene>>(kept.genes),
                  .rooted = false,
                  .pruned = sizeOf(leaves) - sizeOf(kept.genes)};
    std::visit([&](const auto& trees) { summarise(family, trees, kept); }, sample);
    return family;
}

} // namespace reticule
