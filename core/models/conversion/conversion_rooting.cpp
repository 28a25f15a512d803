#include "core/models/conversion/conversion.h"
#include "core/models/conversion/conversion_flow.h"

namespace reticule {

void countLosses(Flow& flow, const Network& tree, const std::vector<int>& leavesLessForks, SpeciesId top) {
    std::vector<int> entering = leavesLessForks; // summed over a clade, that is the lineages that enter it
    for (const SpeciesId x : tree.upwards()) {
        for (const SpeciesId y : tree[x].children) entering[x] += entering[y];
        for (const SpeciesId y : tree[x].children)
            flow.losses[y] = x > top ? 0 : entering[x] + flow.duplications[x] - entering[y];
    }
}

// Walks the root over the tree. A step turns one node round, so the events by branch follow in constant time.
std::vector<int> conversionRootings(const Species& species, const GeneTree& tree, const std::vector<Gene>& genes,
                                    const Progress& progress) {
    using Pair = std::pair<SpeciesId, SpeciesId>; // the ancestors of a fork's two sides
    const auto lca = [&](const Pair& sides) { return species.ancestry.lca(sides.first, sides.second); };
    std::vector<SpeciesId> below(tree.size());
    std::vector<SpeciesId> above(tree.size());
    Flow flow(species.network.size());
    std::vector<int> leavesLessForks(species.network.size());
    const auto count = [&](const Pair& sides, int times) {
        const SpeciesId x = lca(sides);
        leavesLessForks[x] -= times;
        if (x == sides.first || x == sides.second) flow.duplications[x] += times;
    };
    const auto facingUp = [&](int v) { return Pair(below[tree[v].children[0]], below[tree[v].children[1]]); };
    const auto facing = [&](int child) {
        const int v = tree[child].parent;
        std::vector<SpeciesId> sides;
        for (const int other : tree[v].children)
            if (other != child) sides.push_back(below[other]);
        return Pair(sides[0], v == tree.root() ? sides[1] : above[v]);
    };
    for (int v = 0; v < tree.root(); ++v) {
        below[v] = tree[v].gene == noGene ? lca(facingUp(v)) : genes[tree[v].gene].species;
        if (tree[v].gene == noGene) count(facingUp(v), 1);
        else ++leavesLessForks[below[v]];
    }

    std::vector<int> events(tree.root());
    std::vector<std::pair<int, int>> stack; // an edge, and 1 to enter it or -1 to leave it
    for (const int child : tree[tree.root()].children) stack.emplace_back(child, 1);
    while (!stack.empty()) {
        const auto [v, way] = stack.back();
        stack.pop_back();
        count(facing(v), way);
        if (tree[v].parent != tree.root()) count(facingUp(tree[v].parent), -way);
        if (way < 0) continue;
        progress.check();
        above[v] = lca(facing(v));
        const Pair root(below[v], above[v]);
        count(root, 1);
        countLosses(flow, species.network, leavesLessForks, lca(root));
        events[v] = flow.complete(species.network);
        count(root, -1);
        stack.emplace_back(v, -1);
        for (const int child : tree[v].children) stack.emplace_back(child, 1);
    }
    return events;
}

} // namespace reticule
