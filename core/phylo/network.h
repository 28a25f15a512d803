#pragma once

#include "core/base/ids.h"

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace reticule {

struct Arc {
    SpeciesId parent = noSpecies;
    std::optional<double> length;
    std::optional<double> gamma;
};

struct SpeciesNode {
    std::string name;                  ///< Unique. Made up where the file has none.
    std::string label;                 ///< What the file says, which may be nothing or a number.
    std::vector<Arc> arcs;             ///< From its parents. The first is principal, and the others are secondary.
    std::vector<SpeciesId> children;   ///< At most two, and one below a reticulation.
    bool unsampled = false;            ///< Stands for the lineages outside the tree, in another program's history.
    std::vector<std::string> synonyms; ///< Other names that the file gives a species.
    bool resolves = false;             ///< It is one way to resolve the polytomy above it, and not in the file.
};

/// The leaves that descend from a node.
struct LeavesBelow {
    SpeciesId first = noSpecies; ///< Along principal arcs, where a node has any.
    SpeciesId last = noSpecies;
    int count = 0; ///< Along any arcs.
};

/// A rooted species network, of which a tree is a special case. Children have smaller ids than their parents.
class Network {
public:
    Network() = default;
    /// Takes named, acyclic nodes in any order, and renumbers them.
    Network(std::vector<SpeciesNode> nodes, SpeciesId root);

    int size() const { return sizeOf(nodes_); }
    const SpeciesNode& operator[](SpeciesId x) const { return nodes_[x]; }
    const std::vector<SpeciesNode>& nodes() const { return nodes_; }
    IdRange<SpeciesId> upwards() const { return IdRange<SpeciesId>::upTo(size()); }
    IdRange<SpeciesId> downwards() const { return IdRange<SpeciesId>::downFrom(size()); }
    SpeciesId root() const { return SpeciesId{size() - 1}; }

    bool isLeaf(SpeciesId x) const { return nodes_[x].children.empty(); }
    bool isReticulation(SpeciesId x) const { return nodes_[x].arcs.size() > 1; }
    bool isTree() const { return reticulations_.empty(); }
    SpeciesId parent(SpeciesId x) const { return nodes_[x].arcs.empty() ? noSpecies : nodes_[x].arcs[0].parent; }
    bool isSecondary(SpeciesId from, SpeciesId to) const { return parent(to) != from; }
    /// The other child of the principal parent, if there is one.
    SpeciesId sibling(SpeciesId x) const;

    /// The node of the file that it stands for: the polytomy that it resolves, or else itself.
    SpeciesId polytomyOf(SpeciesId x) const {
        while (nodes_[x].resolves) x = parent(x);
        return x;
    }

    const std::vector<SpeciesId>& leaves() const { return leaves_; }
    const LeavesBelow& leavesBelow(SpeciesId x) const { return leavesBelow_[x]; }
    const std::vector<SpeciesId>& reticulations() const { return reticulations_; }
    /// By exact name, or else by another spelling of it.
    SpeciesId find(std::string_view name) const;

private:
    std::vector<SpeciesNode> nodes_;
    std::vector<SpeciesId> leaves_;
    std::vector<LeavesBelow> leavesBelow_;
    std::vector<SpeciesId> reticulations_;
    std::unordered_map<std::string, SpeciesId> byName_;
    std::unordered_map<std::string, SpeciesId> byFoldedName_;
    std::unordered_map<std::string, SpeciesId> byComparableName_; ///< `noSpecies` where two are alike.
};

/// The parent in use, by node. It is `noSpecies` where that is open, and an empty switching leaves all open.
using Switching = std::vector<SpeciesId>;

inline bool isOn(const Switching& switching, SpeciesId from, SpeciesId to) {
    return switching.empty() || switching[to] == noSpecies || switching[to] == from;
}

/// By node, the children that arcs in use lead to and that have a leaf below them.
std::vector<std::vector<SpeciesId>> liveChildren(const Network& network, const Switching& switching);

/// The reticulations of each biconnected block that has any.
std::vector<std::vector<SpeciesId>> blocksOf(const Network& network);
/// By node, the index among `blocksOf` of the block that it lies in, or -1. A node has at most two children, and one if
/// it has two parents, so it lies in no two.
std::vector<int> blockOfEachNode(const Network& network);

/// Whether the two ends of each secondary arc can share a date.
bool isTimeConsistent(const Network& network);

} // namespace reticule
