#pragma once

#include "core/phylo/network.h"
#include "core/phylo/parsed_tree.h"

#include <set>

namespace reticule {

/// A network on its way from a file's tree to a `Network`: of any degree, in any order, and partly named.
struct NetworkDraft {
    std::vector<SpeciesNode> nodes;
    SpeciesId root = noSpecies;
    Position position;
    bool transferTags = false;

    SpeciesId add(SpeciesNode node);
    /// Puts a new node on the arc between two nodes, and returns it.
    SpeciesId subdivide(SpeciesId parent, SpeciesId child);
    /// The nodes that the root reaches, children first. Refuses a cycle.
    std::vector<SpeciesId> postorder() const;
};

/// Whether a hybrid tag occurs twice, so that the tree can only be a network.
bool hasHybrids(const ParsedTree& tree);

/// Joins the occurrences of each tag, and puts the principal arc first.
NetworkDraft joinHybrids(const ParsedTree& tree);
void suppressSingleChildren(NetworkDraft& draft);
void rootOnOutgroup(NetworkDraft& draft, const std::vector<std::string>& outgroup);
/// Removes some species but not all, and the branches that lead only to them.
void pruneSpecies(NetworkDraft& draft, const std::set<std::string>& absent);
/// Resolves polytomies in file order, and returns their number. Unless that is `final`, the new nodes are marked.
int makeBinary(NetworkDraft& draft, bool final);
void nameNodes(NetworkDraft& draft);

} // namespace reticule
