#include "core/models/probability/tree_space.h"

#include "core/phylo/parasites.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace reticule {

namespace {

/// The one more gene of a rooted space.
constexpr Signature rootMark = 0x5851F42D4C957F2DULL;

double factorFor(const GeneNode& node) {
    constexpr double weakest = 1.0 / 3;
    constexpr double strongest = 0.99;
    constexpr double noLength = 1e-6;
    const double unsupported = node.length && *node.length <= noLength ? weakest : 0.5;
    const double support = node.support ? std::clamp(*node.support / 100, weakest, strongest) : unsupported;
    return 2 * support / (1 - support);
}

/// Each likely split, and whatever it takes for each of their parts to have one: its likeliest.
template <class Use>
void forEachLikelySplit(const Clades& clades, const std::vector<double>& probabilities, double least, const Use& use) {
    std::vector<bool> needed(clades.size());
    needed[clades.root()] = true;
    for (const CladeId clade : clades.downwards()) {
        if (!needed[clade] || clades.isLeaf(clade)) continue;
        const auto own = std::span(probabilities).subspan(clades[clade].firstSplit, clades[clade].splitCount);
        const double threshold = std::min(least, std::ranges::max(own));
        for (int split = 0; split < sizeOf(own); ++split) {
            if (own[split] < threshold) continue;
            const auto [left, right] = clades.splits(clade)[split];
            needed[left] = true;
            needed[right] = true;
            use(WeightedSplit{clades[left].signature, clades[right].signature, clades.weightOf(clade, split)});
        }
    }
}

} // namespace

TreeSpace::TreeSpace(const GeneTree& input, bool isRooted, std::shared_ptr<const std::vector<Gene>> genes)
    : genes_(std::move(genes)), isRooted_(isRooted) {
    const std::vector<Signature> below = input.signatures();
    all_ = below.back();
    for (int v = 0; v < input.root(); ++v) {
        if (input[v].gene != noGene) continue;
        factors_[below[v]] = factorFor(input[v]);
        factors_[below[v] ^ all_ ^ (isRooted ? rootMark : 0)] = factorFor(input[v]);
    }
}

double TreeSpace::factorOf(Signature side) const {
    const auto found = factors_.find(side);
    return found == factors_.end() ? 1 : found->second;
}

bool TreeSpace::offerFork(Fork fork, Signature rootward) {
    std::ranges::sort(fork);
    if (!seen_.insert(fork).second) return false;
    for (std::size_t up = 0; up < fork.size(); ++up)
        if (!isRooted_ || fork[up] == rootward) splits_.emplace_back(fork[(up + 1) % 3], fork[(up + 2) % 3]);
    return true;
}

void TreeSpace::offerSplit(Signature left, Signature right) {
    const Signature rest = left ^ right ^ all_ ^ (isRooted_ ? rootMark : 0);
    // An unrooted tree's root is on an edge, and no fork.
    if (rest != 0) offerFork({left, right, rest}, rest);
}

void TreeSpace::offer(const Clades& clades) {
    const std::vector<bool> parts = clades.partingParasites();
    for (const CladeId clade : clades.upwards())
        if (parts[clade]) parting_.insert({clades[clade].signature, clades[clade].signature ^ all_});
    for (const CladeId clade : clades.upwards())
        for (const auto [left, right] : clades.splits(clade))
            offerSplit(clades[left].signature, clades[right].signature);
}

void TreeSpace::thin(const Clades& clades, const std::vector<double>& probabilities, double least) {
    seen_.clear();
    splits_.clear();
    forEachLikelySplit(clades, probabilities, least,
                       [&](const WeightedSplit& split) { offerSplit(split.left, split.right); });
}

Clades TreeSpace::clades() const {
    std::vector<WeightedSplit> weighted;
    std::unordered_set<Signature> edges;
    for (const auto& [left, right] : splits_) {
        const Signature clade = left ^ right;
        weighted.push_back({left, right, factorOf(clade)});
        // Both sides of the root have the factor of its edge, which counts once.
        if (!isRooted_ && !parting_.contains(clade) && edges.insert(std::min(clade, clade ^ all_)).second)
            weighted.push_back({clade, clade ^ all_, 1 / factorOf(clade)});
    }
    return {weighted, genes_};
}

/// Prunes each subtree of a tree in turn, and walks it outwards over the rest.
class TreeSpace::Mover {
public:
    Mover(TreeSpace& space, const GeneTree& rooted, const Ancestry& ancestry)
        : space_(space), ancestry_(ancestry), tree_(space.isRooted_ ? rooted : unrooted(rooted)), below_(tree_.size()),
          above_(tree_.size()) {
        for (int v = 0; v < tree_.size(); ++v) {
            const GeneId gene = tree_[v].gene;
            below_[v] = gene == noGene ? joined(below_[tree_[v].children[0]], below_[tree_[v].children[1]])
                                       : Part{signatureOf(gene), (*space.genes_)[gene].species, false,
                                              partingMarkOf(*space.genes_, gene)};
        }
        above_.back() = {rootMark, noSpecies, true};
        for (int v = tree_.root() - 1; v >= 0; --v) {
            const auto [one, other] = waysOn({tree_[v].parent, v});
            above_[v] = joined(partOf(one), partOf(other));
        }
    }

    void offerBest(int most) {
        for (int v = 0; v < tree_.root(); ++v) {
            walk({v, tree_[v].parent});
            if (tree_[v].gene == noGene) walk({tree_[v].parent, v});
        }
        std::vector<int> order(stops_.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](int i) { return stops_[i].price; });
        int offered = 0;
        for (std::size_t i = 0; i < order.size() && offered < most; ++i) offered += offer(stops_[order[i]]);
    }

private:
    /// The genes on one side of an edge.
    struct Part {
        Signature genes = 0;
        SpeciesId ancestor = noSpecies;
        bool hasRoot = false;
        Signature parting = 0; ///< Not 0 if the edge parts the tips of a parasite.
    };

    /// An edge, seen from one end: `to` and all beyond it. Above a rooted tree's top node, `to` is -1.
    struct Way {
        int to;
        int from;
    };

    /// An edge that a subtree can be joined to.
    struct Stop {
        Part moved;
        Part behind; ///< Without the subtree, and before the last fork that it passed.
        Part aside;  ///< At that fork.
        Part ahead;
        int before;    ///< The stop that it came by, or -1.
        double broken; ///< The logarithm of the factors of the edges that it has crossed.
        double price;
    };

    Part joined(const Part& a, const Part& b) const {
        const bool both = a.ancestor != noSpecies && b.ancestor != noSpecies;
        return {a.genes ^ b.genes, both ? ancestry_.lca(a.ancestor, b.ancestor) : std::max(a.ancestor, b.ancestor),
                a.hasRoot || b.hasRoot, a.parting ^ b.parting};
    }

    const Part& partOf(const Way& way) const {
        return way.to == tree_[way.from].parent ? above_[way.from] : below_[way.to];
    }
    bool isFork(int v) const { return v >= 0 && tree_[v].gene == noGene; }

    /// The two ways on from the fork that a way leads to.
    std::array<Way, 2> waysOn(const Way& way) const {
        const GeneNode& fork = tree_[way.to];
        std::array<Way, 2> ways{};
        std::size_t count = 0;
        for (const int child : fork.children)
            if (child != way.from) ways[count++] = {child, way.to};
        if (count < ways.size()) ways[count] = {fork.parent, way.to};
        return ways;
    }

    /// The species branches between a subtree and the nearer side of an edge. Each costs about one event.
    int misfitOf(const Part& moved, const Part& one, const Part& other) const {
        const auto distanceTo = [&](const Part& part) {
            if (part.ancestor == noSpecies) return ancestry_.depth(moved.ancestor);
            return ancestry_.depth(moved.ancestor) + ancestry_.depth(part.ancestor) -
                   2 * ancestry_.depth(ancestry_.lca(moved.ancestor, part.ancestor));
        };
        return std::min(distanceTo(one), distanceTo(other));
    }

    void walk(const Way& subtree) {
        constexpr std::size_t mostStops = 150;
        constexpr double mostBroken = 40;
        constexpr double perBranch = 2;
        const Part moved = partOf(subtree);
        if (moved.hasRoot || moved.parting != 0) return;
        const auto [left, right] = waysOn({subtree.from, subtree.to});
        const int misfit = misfitOf(moved, partOf(left), partOf(right));

        struct Open {
            Way way;
            Part behind;
            int stop;
        };
        std::vector<Open> queue{{left, partOf(right), -1}, {right, partOf(left), -1}};
        for (std::size_t i = 0; i < queue.size() && queue.size() < mostStops; ++i) {
            const auto [way, behind, before] = queue[i];
            if (!isFork(way.to)) continue;
            const double broken =
                (before < 0 ? 0 : stops_[before].broken) + std::log(space_.factorOf(partOf(way).genes));
            if (broken > mostBroken) continue;
            const std::array<Way, 2> ways = waysOn(way);
            for (std::size_t k = 0; k < ways.size(); ++k) {
                const Part& ahead = partOf(ways[k]);
                if (ahead.parting != 0) continue;
                const Part& aside = partOf(ways[1 - k]);
                const Part passed = joined(behind, aside);
                const double price = broken + perBranch * (misfitOf(moved, ahead, passed) - misfit);
                queue.push_back({ways[k], passed, sizeOf(stops_)});
                stops_.push_back({moved, behind, aside, ahead, before, broken, price});
            }
        }
    }

    int offerFork(const Part& a, const Part& b, const Part& c) {
        const Part& rootward = std::ranges::max({a, b, c}, {}, &Part::hasRoot);
        return space_.offerFork({a.genes, b.genes, c.genes}, rootward.genes) ? 1 : 0;
    }

    /// The fork where the subtree is joined, and those on its way there. Returns how many are new.
    int offer(const Stop& last) {
        int fresh = offerFork(joined(last.behind, last.aside), last.moved, last.ahead);
        for (const Stop* stop = &last; stop != nullptr; stop = stop->before < 0 ? nullptr : &stops_[stop->before])
            fresh += offerFork(stop->behind, stop->aside, joined(stop->ahead, stop->moved));
        return fresh;
    }

    TreeSpace& space_;
    const Ancestry& ancestry_;
    GeneTree tree_;
    std::vector<Part> below_;
    std::vector<Part> above_;
    std::vector<Stop> stops_;
};

void TreeSpace::offerMoves(const GeneTree& tree, const Ancestry& ancestry, int most) {
    Mover(*this, tree, ancestry).offerBest(most);
}

Clades likelyClades(const Clades& clades, const std::vector<double>& probabilities, double least) {
    std::vector<WeightedSplit> kept;
    forEachLikelySplit(clades, probabilities, least, [&](const WeightedSplit& split) { kept.push_back(split); });
    return {kept, clades.genes()};
}

GeneTree treeAmong(const Clades& clades, const std::vector<double>& probabilities, Random* random) {
    std::vector<Split> chosen(clades.size());
    std::vector<double> logProduct(clades.size());
    for (const CladeId clade : clades.upwards()) {
        if (clades.isLeaf(clade)) continue;
        const auto own = std::span(probabilities).subspan(clades[clade].firstSplit, clades[clade].splitCount);
        const double total = std::accumulate(own.begin(), own.end(), 0.0);
        std::vector<double> logs;
        for (int split = 0; split < sizeOf(own); ++split) {
            const auto [left, right] = clades.splits(clade)[split];
            logs.push_back(std::log(total > 0 ? own[split] / total : 0) + logProduct[left] + logProduct[right]);
        }
        const auto best = std::ranges::max_element(logs);
        logProduct[clade] = *best;
        chosen[clade] =
            clades.splits(clade)[random != nullptr && total > 0 ? random->weighted(own) : best - logs.begin()];
    }

    std::vector<GeneNode> nodes(clades.size());
    for (const CladeId clade : clades.upwards()) {
        nodes[clade].gene = clades[clade].gene;
        if (!clades.isLeaf(clade)) nodes[clade].children = {chosen[clade].left, chosen[clade].right};
    }
    return tidied(nodes, clades.root());
}

} // namespace reticule
