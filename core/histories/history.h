#pragma once

#include "core/histories/event.h"
#include "core/phylo/gene_tree.h"

#include <array>
#include <memory>
#include <optional>
#include <string_view>

namespace reticule {

struct HistoryNode {
    int parent = -1;
    Event event = Event::Leaf;
    bool transferred = false; ///< Its lineage is the one that the parent sent away, or that overwrote a copy.
    bool certain = false;     ///< In every optimal history.
    bool sure = false;        ///< Not certain, but so probable that it is drawn as if it were.
    bool arrivesSurely = false;
    SpeciesId at = noSpecies; ///< The lower end of its branch.
    int slice = -1;
    GeneId gene = noGene;
    int replaces = -1; ///< For a conversion, the loss that it stands for.
    std::array<int, 2> children{-1, -1};
    std::optional<double> support;
    std::optional<double>
        arrival{}; ///< Of a transfer: the probability that its genes reach its recipient, from any donor.
};

/// A gene tree embedded in the species phylogeny, with every step spelled out. Parents come first.
struct History {
    std::vector<HistoryNode> nodes;
    std::shared_ptr<const std::vector<Gene>> genes;

    int size() const { return sizeOf(nodes); }
    const HistoryNode& operator[](int node) const { return nodes[node]; }
    /// Appends a node and enters it as a child of its parent.
    int add(const HistoryNode& node);

    /// Whether its nodes lie in time slices.
    bool isDated() const { return !nodes.empty() && nodes[0].slice >= 0; }
    EventCounts counts() const;
    /// By node, the genes that descend from it: 0 in a lost lineage.
    std::vector<Signature> signatures() const;
    std::vector<int> geneCounts() const;
    std::vector<GeneId> genesBelow(int node, std::size_t most = SIZE_MAX) const;
    /// The child that a transfer or conversion sends, or -1.
    int sentChild(int node) const;
};

/// The gene tree that a history embeds, with the history node behind each of its nodes.
struct EmbeddedTree {
    GeneTree tree;
    std::vector<int> historyNode;
};
EmbeddedTree embeddedTree(const History& history);

/// Several families as one history with a root for each.
History merged(const std::vector<const History*>& histories);

} // namespace reticule
