// An optimal history has the duplications of the LCA history and no others (Theorem 1), perhaps raised. Raising
// one never lowers the cost of a completion (Lemma 21), so every optimal placement is reached by raises that each
// keep the cost. A completion then is, for each species node, a number of lost lineages that go on through it.
// Sampling those two things reaches all that Algorithm 12 does, without its switch operation.
#include "core/models/conversion/conversion.h"

#include "core/base/random.h"
#include "core/models/conversion/conversion_flow.h"

#include <algorithm>
#include <set>

namespace reticule {

struct Conversions::Placement {
    const Network& species;
    const Ancestry& ancestry;
    const GeneTree& tree;
    std::vector<SpeciesId> at;
    std::vector<bool> duplication;
    Flow flow;

    /// The least depth that a duplication can be raised to without changing its parent.
    int highest(int v) const {
        const int parent = tree[v].parent;
        return parent < 0 ? ancestry.depth(at[v]) : ancestry.depth(at[parent]) + (duplication[parent] ? 0 : 1);
    }

    /// Moves a duplication from a branch to its parent, or back, and returns the change in cost.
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
            for (; duplication[v] && ancestry.depth(at[v]) > highest(v) && random.chance(0.5);
                 at[v] = species.parent(at[v]))
                if (move(at[v], 1) != 0) {
                    move(at[v], -1);
                    break;
                }
    }

    /// Of `arriving` lost lineages, the least and the most that can go on through x at no extra cost.
    std::pair<int, int> goingOn(SpeciesId x, int arriving) const {
        if (species.isLeaf(x)) return {0, 0};
        const int unpaired = std::max(0, arriving - flow.duplications[x]);
        const int inBoth = flow.onward(species, x);
        const int inOne = std::max({0, flow.flow[species[x].children[0]], flow.flow[species[x].children[1]]});
        // Going on saves a loss for each of the unpaired, and costs one in each child that has no room.
        return {std::min(unpaired, inBoth), std::min(arriving, std::max(inBoth, std::min(unpaired, inOne)))};
    }

    History embed(std::shared_ptr<const std::vector<Gene>> genes) const {
        History history{.genes = std::move(genes)};
        struct Open {
            int node;
            SpeciesId branch;
            int parent;
        };
        for (std::vector<Open> stack{{tree.root(), at[tree.root()], -1}}; !stack.empty();) {
            const auto [v, x, parent] = stack.back();
            stack.pop_back();
            const bool arrived = x == at[v];
            const Event event = !arrived                 ? Event::Speciation
                                : tree[v].gene != noGene ? Event::Leaf
                                : duplication[v]         ? Event::Duplication
                                                         : Event::Speciation;
            const int made =
                history.add({.parent = parent, .event = event, .at = x, .gene = arrived ? tree[v].gene : noGene});
            const auto towards = [&, from = x](int node) {
                return species[from].children[ancestry.holds(species[from].children[0], at[node]) ? 0 : 1];
            };
            if (arrived) {
                for (auto child = tree[v].children.rbegin(); child != tree[v].children.rend(); ++child)
                    stack.push_back({*child, duplication[v] ? x : towards(*child), made});
            } else {
                history.add({.parent = made, .event = Event::Loss, .at = species.sibling(towards(v))});
                stack.push_back({v, towards(v), made});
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
            for (int going = random == nullptr ? least : random->between(least, most); going > 0;
                 --going, losses[x].pop_back()) {
                history.nodes[losses[x].back()].event = Event::Speciation;
                for (const SpeciesId y : species[x].children)
                    losses[y].push_back(history.add({.parent = losses[x].back(), .event = Event::Loss, .at = y}));
            }
            for (std::size_t i = 0; i < std::min(losses[x].size(), duplications[x].size()); ++i) {
                HistoryNode& node = history.nodes[duplications[x][duplications[x].size() - 1 - i]];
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
    for (int i = 0; i < history.size(); ++i)
        name[i] = mix(mix(below[i] != 0 ? below[i] : name[history[i].parent], history[i].at),
                      static_cast<std::uint64_t>(history[i].event));
    std::uint64_t sum = 0;
    for (int i = 0; i < history.size(); ++i)
        sum += mix(name[i], history[i].replaces < 0 ? 0 : mix(name[history[i].replaces], name[i]));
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
        at[v] = children.empty() ? (*genes_)[tree_[v].gene].species
                                 : species_->ancestry.lca(at[children[0]], at[children[1]]);
        leavesLessForks[at[v]] += children.empty() ? 1 : -1;
        placement.duplication[v] = std::ranges::any_of(children, [&](int child) { return at[child] == at[v]; });
        placement.flow.duplications[at[v]] += placement.duplication[v] ? 1 : 0;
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
    for (int seed = 0; seed < std::min(20 * most, nodeBudget / found[0].size()) && sizeOf(found) < most; ++seed) {
        progress.check();
        if (History history = sample(seed); seen.insert(fingerprintOf(history)).second)
            found.push_back(std::move(history));
    }
    return found;
}

// A duplication can be a conversion if any lost lineage can reach its branch: one of the LCA history, or the one
// that raising another duplication leaves in a sibling branch.
std::vector<Signature> Conversions::convertible() const {
    const Network& species = species_->network;
    const Placement placement = lcaPlacement();
    const Flow& flow = placement.flow;
    std::vector<int> highest(species.size(),
                             species.size()); // that a duplication on the branch, or raised to it, can get
    for (int v = 0; v < tree_.size(); ++v)
        if (placement.duplication[v])
            highest[placement.at[v]] = std::min(highest[placement.at[v]], placement.highest(v));
    std::vector<bool> gains(species.size());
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
