#pragma once

#include "core/base/ids.h"
#include "core/phylo/parsed_tree.h"

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>

namespace reticule {

struct Gene {
    std::string name;
    SpeciesId species = noSpecies;
    int parasite = -1; ///< In a cophylogeny, whose tip it is. A parasite has one in each host, numbered in a row.
};

/// A set of genes, as the exclusive-or of their signatures. It names a clade in any rooting or resolution.
using Signature = std::uint64_t;
Signature signatureOf(GeneId gene);

struct GeneNode {
    int parent = -1;
    std::vector<int> children;
    GeneId gene = noGene;
    std::optional<double> support; ///< Of the edge above, in percent.
    std::optional<double> length;
};

/// A gene tree of any degree, with no single children. Children come before their parents.
struct GeneTree {
    std::vector<GeneNode> nodes;

    int size() const { return sizeOf(nodes); }
    int root() const { return size() - 1; }
    const GeneNode& operator[](int node) const { return nodes[node]; }
    int addLeaf(GeneId gene);
    int addFork(std::vector<int> children);
    int widestFork() const;
    bool hasSupports() const;
    std::vector<Signature> signatures() const;
    /// By gene, whether it is below a node.
    std::vector<bool> genesBelow(int node) const;
};

struct TreeSample;

struct Family {
    std::string name;
    std::shared_ptr<const std::vector<Gene>> genes;
    GeneTree tree;
    bool rooted = true; ///< Whether the root had two children in the file, and no mark against it.
    int pruned = 0;
    /// Where it came as many trees. `tree` is then the most credible of them, with the shares of its edges as supports.
    std::shared_ptr<const TreeSample> sample{};
};

/// `species` has an entry for each leaf, in file order. Leaves of no species are pruned.
Family makeFamily(const ParsedTree& parsed, const std::vector<SpeciesId>& species);

/// The tree that `root` reaches, in order and without single children. Only `children` needs to be right.
GeneTree tidied(const std::vector<GeneNode>& nodes, int root);

/// Without its root, if that has two children and is not all there is.
GeneTree unrooted(const GeneTree& tree);
/// The same unrooted tree, hung from another inner node.
GeneTree hungFrom(const GeneTree& tree, int node);

struct Rooting {
    GeneTree tree;
    bool clean = true; ///< False if no edge sets the genes apart, and their largest clade was taken.
};
/// Roots an unrooted tree between the chosen genes, which are some but not all, and the rest.
Rooting rootedOn(const GeneTree& tree, const std::vector<bool>& chosen);

/// The inner edges with support strictly below a percentage, weakest first, each named by its lower node.
std::vector<int> weakEdges(const GeneTree& tree, double threshold);
/// Whether an inner edge has no support, and as good as no length. Identical sequences are joined by such edges.
bool isFlat(const GeneNode& node);
/// The flat edges and then the weak ones, unless the threshold is 0.
std::vector<int> edgesToCollapse(const GeneTree& tree, double threshold);
/// How many inner edges have a length but no support to judge them by.
int unsupportedEdges(const GeneTree& tree);
/// Contracts edges in order, but keeps those that would give a node more than `maxDegree` children.
GeneTree contracted(const GeneTree& tree, const std::vector<int>& edges,
                    int maxDegree = std::numeric_limits<int>::max());

} // namespace reticule
