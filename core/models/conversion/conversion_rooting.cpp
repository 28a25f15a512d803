#include "core/base/invariant.h"
#include "core/models/conversion/conversion.h"
#include "core/models/conversion/conversion_flow.h"

namespace reticule {

void countLosses(Flow& flow, const Network& tree, const std::vector<int>& leavesLessForks, SpeciesId top) {
    std::vector<int> entering = leavesLessForks; // summed over a clade, that is the lineages that enter it
    for (const SpeciesId x : tree.upwards()) {
        for (const SpeciesId y : tree[x].children) entering[x] += entering[y];
        const bool aboveRoot = x > top;
        const int leaving = entering[x] + flow.duplications[x];
        for (const SpeciesId y : tree[x].children) flow.losses[y] = aboveRoot ? 0 : leaving - entering[y];
    }
}

// Walks the root over the tree. A step turns one node round, so the events by branch follow in constant time.
std::vector<long long> conversionRootings(const Species& species, const GeneTree& tree, const std::vector<Gene>& genes,
                                          const Progress& progress) {
    using Pair = std::pair<SpeciesId, SpeciesId>; // the ancestors of a fork's two sides
    const auto lca = [&](const Pair& sides) { return species.ancestry.lca(sides.first, sides.second); };
    std::vector<SpeciesId> below(tree.size()); // by edge, the ancestor of the genes below it
    std::vector<SpeciesId> above(tree.size()); // and of all the others
    Flow flow(species.network.size());
    std::vector<int> leavesLessForks(species.network.size());
    const auto count = [&](const Pair& sides, int times) {
        const SpeciesId x = lca(sides);
        leavesLessForks[x] -= times;
        if (x == sides.first || x == sides.second) flow.duplications[x] += times;
    };
    // A fork faces the root, and its sides are its other two edges. `facing` turns a node's parent towards it.
    const auto facingUp = [&](int v) { return Pair(below[tree[v].children[0]], below[tree[v].children[1]]); };
    const auto facing = [&](int child) {
        const int v = tree[child].parent;
        std::vector<SpeciesId> sides;
        for (const int other : tree[v].children)
            if (other != child) sides.push_back(below[other]);
        INVARIANT(sizeOf(sides) >= (v == tree.root() ? 2 : 1));
        return Pair(sides[0], v == tree.root() ? sides[1] : above[v]);
    };
    for (int v = 0; v < tree.root(); ++v) {
        if (tree[v].gene == noGene) {
            below[v] = lca(facingUp(v));
            count(facingUp(v), 1);
        } else {
            below[v] = genes[tree[v].gene].species;
            ++leavesLessForks[below[v]];
        }
    }

    std::vector<long long> events(tree.root());
    constexpr int enter = 1;
    constexpr int leave = -1;               // counts all that entering did, in reverse
    std::vector<std::pair<int, int>> stack; // an edge, and the way
    for (const int child : tree[tree.root()].children) stack.emplace_back(child, enter);
    while (!stack.empty()) {
        const auto [v, way] = stack.back();
        stack.pop_back();
        count(facing(v), way);
        if (tree[v].parent != tree.root()) count(facingUp(tree[v].parent), -way);
        if (way == leave) continue;
        progress.check();
        above[v] = lca(facing(v));
        const Pair root(below[v], above[v]);
        count(root, 1);
        countLosses(flow, species.network, leavesLessForks, lca(root));
        events[v] = flow.complete(species.network);
        count(root, -1);
        stack.emplace_back(v, leave);
        for (const int child : tree[v].children) stack.emplace_back(child, enter);
    }
    return events;
}

} // namespace reticule
