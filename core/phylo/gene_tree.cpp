#include "core/phylo/gene_tree.h"

#include "core/base/invariant.h"
#include "core/base/names.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace reticule {
namespace {

/// Two edges that part the same genes are one edge.
void mergeEdges(GeneNode& kept, const GeneNode& dropped) {
    if (kept.gene == noGene) kept.support = std::max(kept.support, dropped.support);
    if (dropped.length) kept.length = *dropped.length + kept.length.value_or(0);
}

void clearEdge(GeneNode& node) {
    node.support.reset();
    node.length.reset();
}

/// The lowest node that has every gene below it. Children come before parents.
int ancestorOfGenes(const ParsedTree& parsed, const std::vector<GeneNode>& nodes, int geneCount) {
    std::vector<int> genesBelow(nodes.size());
    for (int v = 0;; ++v) {
        if (nodes[v].gene != noGene) ++genesBelow[v];
        if (genesBelow[v] == geneCount) return v;
        const int parent = parsed.nodes[v].parent;
        INVARIANT(parent > v);
        genesBelow[parent] += genesBelow[v];
    }
}

} // namespace

// SplitMix64 (Steele, Lea & Flood 2014). Saved studies hold these values, so they never change.
Signature signatureOf(GeneId gene) {
    Signature z = (static_cast<Signature>(gene) + 1) * 0x9E3779B97F4A7C15ULL;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBULL;
    return z ^ (z >> 31U);
}

int GeneTree::addLeaf(GeneId gene) {
    nodes.push_back({.gene = gene});
    return root();
}

int GeneTree::addFork(std::vector<int> children) {
    for (const int child : children) nodes[child].parent = size();
    nodes.push_back({.children = std::move(children)});
    return root();
}

int GeneTree::widestFork() const {
    int widest = 0;
    for (const GeneNode& node : nodes) widest = std::max(widest, sizeOf(node.children));
    return widest;
}

bool GeneTree::hasSupports() const {
    return std::ranges::any_of(nodes,
                               [](const GeneNode& node) { return node.parent >= 0 && node.support.has_value(); });
}

std::vector<Signature> GeneTree::signatures() const {
    std::vector<Signature> below(nodes.size());
    for (int v = 0; v < size(); ++v) {
        if (nodes[v].gene != noGene) below[v] = signatureOf(nodes[v].gene);
        if (nodes[v].parent >= 0) below[nodes[v].parent] ^= below[v];
    }
    return below;
}

std::vector<bool> GeneTree::genesBelow(int node) const {
    std::vector<bool> inside(nodes.size());
    std::vector<bool> genes(std::ranges::count_if(nodes, [](const GeneNode& each) { return each.gene != noGene; }));
    for (int v = node; v >= 0; --v) {
        inside[v] = v == node || inside[nodes[v].parent];
        if (inside[v] && nodes[v].gene != noGene) genes[nodes[v].gene] = true;
    }
    return genes;
}

Family makeFamily(const ParsedTree& parsed, const std::vector<SpeciesId>& species) {
    Family family{.name = parsed.name};
    std::vector<Gene> genes;
    std::vector<GeneNode> nodes(parsed.nodes.size());
    double strongest = 0;
    int leaf = 0;
    for (int v = 0; v < sizeOf(nodes); ++v) {
        const ParsedNode& from = parsed.nodes[v];
        nodes[v].length = from.length;
        if (from.parent >= 0) nodes[from.parent].children.push_back(v);
        if (!nodes[v].children.empty()) {
            nodes[v].support = from.support ? from.support : supportIn(from.label);
            strongest = std::max(strongest, nodes[v].support.value_or(0));
            continue;
        }
        const SpeciesId home = species[leaf];
        ++leaf;
        if (home != noSpecies) {
            nodes[v].gene = GeneId{sizeOf(genes)};
            genes.push_back({from.label, home});
        } else {
            ++family.pruned;
        }
    }
    if (genes.empty())
        throw Refusal(parsed.position, "No gene of this tree belongs to a known species.", Cure::MapGenes);
    // Shares become percentages. Rounded, so that 0.7 is not below 70.
    for (GeneNode& node : nodes)
        if (strongest <= 1 && node.support) node.support = std::round(*node.support * 1e8) / 1e6;
    // Pruning one whole side removes the file's root. The node that takes its place must then look rooted too.
    const int top = ancestorOfGenes(parsed, nodes, sizeOf(genes));
    const auto hasThree = [&](int v) { return nodes[v].children.size() > 2; };
    int fileRoot = sizeOf(nodes) - 1;
    while (nodes[fileRoot].children.size() == 1) fileRoot = nodes[fileRoot].children[0];
    family.rooted = !parsed.markedUnrooted && !hasThree(fileRoot) && !hasThree(top);
    family.tree = tidied(nodes, fileRoot);
    family.genes = std::make_shared<const std::vector<Gene>>(std::move(genes));
    return family;
}

GeneTree tidied(const std::vector<GeneNode>& nodes, int root) {
    GeneTree tree;
    tree.nodes.reserve(nodes.size());
    struct Visit {
        int node;
        int next;      ///< The child to visit next.
        int firstDone; ///< Where its children start in `done`.
    };
    std::vector<int> done; // new nodes that wait for a parent
    std::vector<Visit> stack{{root, 0, 0}};
    while (!stack.empty()) {
        Visit& visit = stack.back();
        const GeneNode& node = nodes[visit.node];
        if (visit.next < sizeOf(node.children)) {
            const int child = node.children[visit.next];
            ++visit.next;
            stack.push_back({child, 0, sizeOf(done)});
            continue;
        }
        const int kept = sizeOf(done) - visit.firstDone;
        if (kept > 1 || node.gene != noGene) {
            const int made =
                kept > 1 ? tree.addFork({done.begin() + visit.firstDone, done.end()}) : tree.addLeaf(node.gene);
            done.resize(visit.firstDone);
            done.push_back(made);
        }
        if (kept > 0 || node.gene != noGene) mergeEdges(tree.nodes[done.back()], node);
        stack.pop_back();
    }
    return tree;
}

GeneTree unrooted(const GeneTree& tree) {
    const std::vector<int>& top = tree[tree.root()].children;
    if (top.size() != 2 || tree.size() == 3) return tree;
    const bool firstIsFork = !tree[top[0]].children.empty();
    const int hub = top[firstIsFork ? 0 : 1];
    const int other = top[firstIsFork ? 1 : 0];
    std::vector<GeneNode> nodes = tree.nodes;
    mergeEdges(nodes[other], nodes[hub]);
    nodes[hub].children.insert(firstIsFork ? nodes[hub].children.end() : nodes[hub].children.begin(), other);
    clearEdge(nodes[hub]);
    return tidied(nodes, hub);
}

GeneTree hungFrom(const GeneTree& tree, int node) {
    std::vector<GeneNode> nodes = tree.nodes;
    clearEdge(nodes[node]);
    for (int v = node; v != tree.root(); v = tree[v].parent) {
        const int above = tree[v].parent;
        std::erase(nodes[above].children, v);
        nodes[v].children.push_back(above);
        nodes[above].support = tree[v].support;
        nodes[above].length = tree[v].length;
    }
    return tidied(nodes, node);
}

Rooting rootedOn(const GeneTree& tree, const std::vector<bool>& chosen) {
    struct Tally {
        int chosen = 0;
        int others = 0;
    };
    const auto tallies = [&](const GeneTree& of) {
        std::vector<Tally> below(of.size());
        for (int v = 0; v < of.size(); ++v) {
            if (of[v].gene != noGene) {
                if (chosen[of[v].gene]) ++below[v].chosen;
                else ++below[v].others;
            }
            if (v == of.root()) continue;
            below[of[v].parent].chosen += below[v].chosen;
            below[of[v].parent].others += below[v].others;
        }
        return below;
    };
    // The hub is the node whose purely chosen neighbours hold the most chosen genes.
    std::vector<Tally> below = tallies(tree);
    const Tally all = below.back();
    int hub = tree.root();
    int most = 0;
    for (int v = 0; v < tree.size(); ++v) {
        if (tree[v].children.empty()) continue;
        int caught = below[v].others == all.others ? all.chosen - below[v].chosen : 0;
        for (const int child : tree[v].children) caught += below[child].others == 0 ? below[child].chosen : 0;
        if (caught > most) {
            hub = v;
            most = caught;
        }
    }
    GeneTree hung = hungFrom(tree, hub);
    below = tallies(hung);
    std::vector<int> outgroup;
    std::vector<int> ingroup;
    for (const int child : hung[hung.root()].children) {
        if (below[child].others == 0) outgroup.push_back(child);
        else ingroup.push_back(child);
    }
    const int outgroupFork = hung.addFork(outgroup);
    const int ingroupFork = hung.addFork(ingroup);
    const int root = hung.addFork({outgroupFork, ingroupFork});
    return {tidied(hung.nodes, root), most == all.chosen};
}

std::vector<int> weakEdges(const GeneTree& tree, double threshold) {
    std::vector<int> edges;
    for (int v = 0; v < tree.root(); ++v)
        if (tree[v].support.value_or(threshold) < threshold) edges.push_back(v);
    std::ranges::stable_sort(edges, {}, [&](int v) { return tree[v].support; });
    return edges;
}

bool isFlat(const GeneNode& node) {
    constexpr double shortest = 1e-6; // what IQ-TREE and RAxML write for no change
    return node.gene == noGene && !node.support && node.length && *node.length <= shortest;
}

std::vector<int> edgesToCollapse(const GeneTree& tree, double threshold) {
    std::vector<int> edges;
    if (threshold <= 0) return edges;
    for (int v = 0; v < tree.root(); ++v)
        if (isFlat(tree[v])) edges.push_back(v);
    std::ranges::copy(weakEdges(tree, threshold), std::back_inserter(edges));
    return edges;
}

int unsupportedEdges(const GeneTree& tree) {
    // The two edges at a root are one, whose support is often written on only one of them.
    const GeneTree loose = unrooted(tree);
    return static_cast<int>(std::ranges::count_if(loose.nodes, [](const GeneNode& node) {
        return node.parent >= 0 && node.gene == noGene && !node.support && !isFlat(node);
    }));
}

GeneTree contracted(const GeneTree& tree, const std::vector<int>& edges, int maxDegree) {
    if (edges.empty()) return tree;
    std::vector<int> into(tree.size()); // the node that each was merged into, or itself
    std::iota(into.begin(), into.end(), 0);
    const auto survivor = [&](int v) {
        while (into[v] != v) {
            into[v] = into[into[v]]; // halves the path for the next search
            v = into[v];
        }
        return v;
    };
    std::vector<int> degree(tree.size());
    for (int v = 0; v < tree.size(); ++v) degree[v] = sizeOf(tree[v].children);
    for (const int v : edges) {
        const int above = survivor(tree[v].parent);
        if (degree[above] + degree[v] - 1 > maxDegree) continue;
        degree[above] += degree[v] - 1;
        into[v] = above;
    }
    std::vector<GeneNode> nodes = tree.nodes;
    for (GeneNode& node : nodes) node.children.clear();
    for (int v = 0; v < tree.root(); ++v)
        if (into[v] == v) nodes[survivor(tree[v].parent)].children.push_back(v);
    return tidied(nodes, tree.root());
}

} // namespace reticule
