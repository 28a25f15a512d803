#include "core/models/gene_trees/wide_polytomies.h"

#include "core/models/gene_trees/polytomy_solver.h"
#include "core/phylo/parasites.h"

#include <algorithm>
#include <map>

namespace reticule {
namespace {

/// A subtree under duplication and loss.
struct Placed {
    SpeciesId at = noSpecies;
    Cost cost = 0;
};

Placed place(const std::vector<Placed>& children, const Ancestry& ancestry, const Costs& costs) {
    Placed whole{children[0].at, 0};
    std::vector<SpeciesId> starts;
    for (const Placed& child : children) {
        whole.at = ancestry.lca(whole.at, child.at);
        whole.cost += child.cost;
        starts.push_back(child.at);
    }
    whole.cost += resolvePolytomy(ancestry, starts, costs).cost;
    return whole;
}

} // namespace

ResolvedTree resolveWiderThan(int degree, const GeneTree& tree, const std::vector<Gene>& genes, const Species& species,
                              const Costs& costs) {
    ResolvedTree out;
    std::vector<int> made(tree.size()); // by node, its number in the new tree
    std::vector<SpeciesId> lca(tree.size());
    std::vector<int> arbitrary;
    for (int v = 0; v < tree.size(); ++v) {
        std::vector<int> items;
        std::vector<SpeciesId> starts;
        lca[v] = tree[v].children.empty() ? genes[tree[v].gene].species : lca[tree[v].children[0]];
        for (const int child : tree[v].children) {
            items.push_back(made[child]);
            starts.push_back(lca[child]);
            lca[v] = species.ancestry.lca(lca[v], lca[child]);
        }
        if (sizeOf(items) > degree) {
            for (const auto& [left, right] : resolvePolytomy(species.ancestry, starts, costs).joins) {
                const int fork = out.tree.addFork({items[left], items[right]});
                items.push_back(fork);
                out.newEdges.push_back(fork);
                arbitrary.push_back(fork);
            }
            out.newEdges.pop_back(); // the last join is the polytomy itself, whose edge is not new
        } else if (items.empty()) {
            out.tree.addLeaf(tree[v].gene);
        } else {
            out.tree.addFork(items);
        }
        made[v] = out.tree.root();
        GeneNode& node = out.tree.nodes[made[v]];
        node.support = tree[v].support;
        node.length = tree[v].length;
    }
    std::ranges::reverse(out.newEdges);
    const std::vector<Signature> signatures = out.tree.signatures();
    for (const int v : arbitrary) out.arbitrary.push_back(signatures[v]);
    return out;
}

int cheapestHub(const GeneTree& tree, const std::vector<Gene>& genes, const Species& species, const Costs& costs,
                const Progress& progress) {
    std::vector<Placed> below(tree.size());
    std::vector<Placed> above(tree.size());
    const auto childrenOf = [&](int v) {
        std::vector<Placed> children;
        for (const int child : tree[v].children) children.push_back(below[child]);
        return children;
    };
    for (int v = 0; v < tree.size(); ++v)
        below[v] = tree[v].children.empty() ? Placed{genes[tree[v].gene].species, 0}
                                            : place(childrenOf(v), species.ancestry, costs);

    Cost least = impossible;
    int hub = tree.root();
    for (int v = tree.root(); v >= 0; --v) {
        if (tree[v].children.empty()) continue;
        std::vector<Placed> neighbours = childrenOf(v);
        if (v != tree.root()) neighbours.push_back(above[v]);
        const Cost cost = place(neighbours, species.ancestry, costs).cost;
        if (cost < least && !isSpreadFork(tree[v], tree, genes)) {
            least = cost;
            hub = v;
        }
        // Leaving out one child or another of the same ancestor gives the same polytomy. So it is solved once, and kept
        // with the cost of all the children, from which each takes its own.
        std::map<SpeciesId, Placed> without;
        for (int i = 0; i < sizeOf(tree[v].children); ++i) {
            const int child = tree[v].children[i];
            if (tree[child].children.empty()) continue;
            progress.check();
            const auto [rest, fresh] = without.emplace(below[child].at, Placed{});
            if (fresh) {
                std::vector<Placed> others = neighbours;
                others.erase(others.begin() + i);
                rest->second = place(others, species.ancestry, costs);
                rest->second.cost += below[child].cost;
            }
            above[child] = {rest->second.at, rest->second.cost - below[child].cost};
        }
    }
    return hub;
}

} // namespace reticule
