// An optimal history has the duplications of the LCA history and no others (Theorem 1), perhaps raised. Raising
// one never lowers the cost of a completion (Lemma 21), so every optimal placement is reached by raises that each
// keep the cost. A completion then is, for each species node, a number of lost lineages that go on through it.
// Sampling those two things reaches all that Algorithm 12 does, without its switch operation.
#include "core/models/conversion/conversion.h"

#include "core/base/invariant.h"
#include "core/base/random.h"
#include "core/models/conversion/conversion_flow.h"

#include <algorithm>
#include <set>

namespace reticule {

/// The branch of each gene node, and the flow that follows from that.
struct Conversions::Placement {
    static constexpr int up = 1;
    static constexpr int back = -1;

    const Network& species;
    const Ancestry& ancestry;
    const GeneTree& tree;
    std::vector<SpeciesId> at;
    std::vector<bool> duplication;
    Flow flow;

    /// The least depth that a duplication can be raised to without changing its parent.
    int highest(int v) const {
        const int parent = tree[v].parent;
        if (parent < 0) return ancestry.depth(at[v]);
        const int parentDepth = ancestry.depth(at[parent]);
        return duplication[parent] ? parentDepth : parentDepth + 1;
    }

    /// Moves a duplication from a branch `up` to its parent, or `back`, and returns the change in cost.
    int move(SpeciesId from, int way) {
        flow.duplications[from] -= way;
        flow.duplications[species.parent(from)] += way;
        flow.losses[species.sibling(from)] += way;
        int change = flow.update(species, species.sibling(from));
        for (SpeciesId x = from; x != noSpecies; x = species.parent(x)) change += flow.update(species, x);
        return change;
    }

    void raiseAtRandom(Random& random) {
        for (int v = tree.root(); v >= 0; --v)
            while (duplication[v] && ancestry.depth(at[v]) > highest(v) && random.chance(0.5)) {
                const int change = move(at[v], up);
                if (change != 0) {
                    move(at[v], back);
                    break;
                }
                at[v] = species.parent(at[v]);
            }
    }

    /// Of `arriving` lost lineages, the least and the most that can go on through x at no extra cost.
    std::pair<int, int> goingOn(SpeciesId x, int arriving) const {
        if (species.isLeaf(x)) return {0, 0};
        const int unpaired = std::max(0, arriving - flow.duplications[x]);
        const int inBoth = flow.onward(species, x);
        const int inOne = std::max({0, flow.flow[species[x].children[0]], flow.flow[species[x].children[1]]});
        // Going on saves a loss for each of the unpaired, and costs one in each child that has no room.
        const int least = std::min(unpaired, inBoth);
        const int atNoCost = std::max(inBoth, std::min(unpaired, inOne));
        return {least, std::min(arriving, atNoCost)};
    }

    Event eventOf(int v) const {
        if (tree[v].gene != noGene) return Event::Leaf;
        return duplication[v] ? Event::Duplication : Event::Speciation;
    }

    /// The child of x that leads to the branch of gene node v.
    SpeciesId towards(SpeciesId x, int v) const {
        const std::vector<SpeciesId>& children = species[x].children;
        INVARIANT(children.size() == 2);
        return ancestry.holds(children[0], at[v]) ? children[0] : children[1];
    }

    /// The history of duplications and losses alone.
    History embed(std::shared_ptr<const std::vector<Gene>> genes) const {
        History history{.genes = std::move(genes)};
        struct Open {
            int node;
            SpeciesId branch;
            int parent;
        };
        std::vector<Open> stack{{tree.root(), at[tree.root()], -1}};
        while (!stack.empty()) {
            const auto [v, x, parent] = stack.back();
            stack.pop_back();
            if (x == at[v]) {
                const int made = history.add({.parent = parent, .event = eventOf(v), .at = x, .gene = tree[v].gene});
                for (auto child = tree[v].children.rbegin(); child != tree[v].children.rend(); ++child) {
                    const SpeciesId branch = duplication[v] ? x : towards(x, *child);
                    stack.push_back({*child, branch, made});
                }
            } else {
                const SpeciesId next = towards(x, v);
                const int made = history.add({.parent = parent, .event = Event::Speciation, .at = x});
                history.add({.parent = made, .event = Event::Loss, .at = species.sibling(next)});
                stack.push_back({v, next, made});
            }
        }
        return history;
    }

    /// Grows losses into lost subtrees and pairs them with duplications: as little as need be, or at random.
    void complete(History& history, Random* random) const {
        std::vector<std::vector<int>> losses(species.size());
        std::vector<std::vector<int>> duplications(species.size());
        for (int i = 0; i < history.size(); ++i) {
            if (history[i].event == Event::Loss) losses[history[i].at].push_back(i);
            if (history[i].event == Event::Duplication) duplications[history[i].at].push_back(i);
        }
        for (const SpeciesId x : species.downwards()) {
            const auto [least, most] = goingOn(x, sizeOf(losses[x]));
            if (random != nullptr) {
                random->shuffle(losses[x]);
                random->shuffle(duplications[x]);
            }
            const int going = random == nullptr ? least : random->between(least, most);
            INVARIANT(going <= sizeOf(losses[x]));
            for (int i = 0; i < going; ++i) {
                const int grown = losses[x].back();
                losses[x].pop_back();
                history.nodes[grown].event = Event::Speciation;
                for (const SpeciesId y : species[x].children) {
                    const int loss = history.add({.parent = grown, .event = Event::Loss, .at = y});
                    losses[y].push_back(loss);
                }
            }
            const std::size_t conversions = std::min(losses[x].size(), duplications[x].size());
            for (std::size_t i = 0; i < conversions; ++i) {
                const int converted = duplications[x][duplications[x].size() - 1 - i];
                HistoryNode& node = history.nodes[converted];
                node.event = Event::Conversion;
                node.replaces = losses[x][i];
                history.nodes[node.children[1]].transferred = true;
            }
        }
    }
};

namespace {

/// The same for two listings of one history.
std::uint64_t fingerprintOf(const History& history) {
    const auto mix = [](std::uint64_t a, std::uint64_t b) {
        return ((a ^ (a >> 29U)) * 0x9E3779B97F4A7C15ULL + b) * 0xBF58476D1CE4E5B9ULL;
    };
    const std::vector<Signature> below = history.signatures();
    std::vector<std::uint64_t> name(history.size());
    for (int i = 0; i < history.size(); ++i) {
        const HistoryNode& node = history[i];
        // A lost lineage has no genes to be known by.
        const std::uint64_t lineage = below[i] != 0 ? below[i] : name[node.parent];
        name[i] = mix(mix(lineage, node.at), static_cast<std::uint64_t>(node.event));
    }
    std::uint64_t sum = 0;
    for (int i = 0; i < history.size(); ++i) {
        const int replaced = history[i].replaces;
        const std::uint64_t pairing = replaced < 0 ? 0 : mix(name[replaced], name[i]);
        sum += mix(name[i], pairing);
    }
    return sum;
}

} // namespace

Conversions::Conversions(std::shared_ptr<const Species> species, GeneTree tree,
                         std::shared_ptr<const std::vector<Gene>> genes)
    : species_(std::move(species)), tree_(std::move(tree)), genes_(std::move(genes)) {
    Flow flow = lcaPlacement().flow;
    events_ = flow.complete(species_->network);
    for (const SpeciesId x : species_->network.upwards()) plainEvents_ += flow.duplications[x] + flow.losses[x];
}

Conversions::Placement Conversions::lcaPlacement() const {
    const Network& species = species_->network;
    Placement placement{species,
                        species_->ancestry,
                        tree_,
                        std::vector<SpeciesId>(tree_.size()),
                        std::vector<bool>(tree_.size()),
                        Flow(species.size())};
    std::vector<SpeciesId>& at = placement.at;
    std::vector<int> leavesLessForks(species.size());
    for (int v = 0; v < tree_.size(); ++v) {
        const std::vector<int>& children = tree_[v].children;
        if (children.empty()) {
            at[v] = (*genes_)[tree_[v].gene].species;
            ++leavesLessForks[at[v]];
            continue;
        }
        at[v] = species_->ancestry.lca(at[children[0]], at[children[1]]);
        --leavesLessForks[at[v]];
        placement.duplication[v] = std::ranges::any_of(children, [&](int child) { return at[child] == at[v]; });
        if (placement.duplication[v]) ++placement.flow.duplications[at[v]];
    }
    countLosses(placement.flow, species, leavesLessForks, at.back());
    placement.flow.complete(species);
    return placement;
}

History Conversions::optimal() const {
    const Placement placement = lcaPlacement();
    History history = placement.embed(genes_);
    placement.complete(history, nullptr);
    return history;
}

History Conversions::sample(std::uint64_t seed) const {
    Random random(seed);
    Placement placement = lcaPlacement();
    placement.raiseAtRandom(random);
    History history = placement.embed(genes_);
    placement.complete(history, &random);
    return history;
}

std::vector<History> Conversions::distinct(int most, const Progress& progress) const {
    std::vector<History> found{optimal()};
    std::set seen{fingerprintOf(found[0])};
    constexpr int nodeBudget = 1'000'000; // keeps this instant on large families
    constexpr int triesPerHistory = 20;
    const int tries = std::min(triesPerHistory * most, nodeBudget / found[0].size());
    for (int seed = 0; seed < tries && sizeOf(found) < most; ++seed) {
        progress.check();
        History history = sample(seed);
        const bool fresh = seen.insert(fingerprintOf(history)).second;
        if (fresh) found.push_back(std::move(history));
    }
    return found;
}

// A duplication can be a conversion if any lost lineage can reach its branch: one of the LCA history, or the one
// that raising another duplication leaves in a sibling branch.
std::vector<Signature> Conversions::convertible() const {
    const Network& species = species_->network;
    const Placement placement = lcaPlacement();
    const Flow& flow = placement.flow;
    // The least depth that a duplication on the branch, or raised to it, can reach.
    std::vector<int> highest(species.size(), species.size());
    for (int v = 0; v < tree_.size(); ++v)
        if (placement.duplication[v])
            highest[placement.at[v]] = std::min(highest[placement.at[v]], placement.highest(v));
    std::vector<bool> gains(species.size()); // whether some raise sends a lost lineage to the branch
    for (const SpeciesId x : species.upwards()) {
        if (x == species.root() || highest[x] >= species_->ancestry.depth(x) ||
            flow.onward(species, species.parent(x)) == 0)
            continue;
        gains[species.sibling(x)] = true;
        highest[species.parent(x)] = std::min(highest[species.parent(x)], highest[x]);
    }
    std::vector<int> arriving = flow.losses;
    for (const SpeciesId x : species.downwards())
        for (const SpeciesId y : species[x].children) {
            arriving[y] += placement.goingOn(x, arriving[x]).second;
            gains[y] = gains[y] || (gains[x] && flow.onward(species, x) > 0);
        }
    const std::vector<Signature> signatures = tree_.signatures();
    std::vector<Signature> found;
    for (int v = 0; v < tree_.size(); ++v)
        if (placement.duplication[v] && (arriving[placement.at[v]] > 0 || gains[placement.at[v]]))
            found.push_back(signatures[v]);
    std::ranges::sort(found);
    return found;
}

} // namespace reticule
