#pragma once

#include "core/base/refusal.h"

#include <optional>
#include <string>
#include <vector>

namespace reticule {

struct ParsedNode {
    int parent = -1;
    int quotedBytes = 0; ///< How much of the label stood in quotes, where a # is only a character.
    std::string label;
    std::vector<std::string> species; ///< Its names in a tag, a comment or a phyloXML taxonomy.
    std::optional<double> length;
    std::optional<double> support;
    std::optional<double> gamma;
};

/// A tree as its file has it, before it is known to be of genes or of species. Children come before parents.
struct ParsedTree {
    std::string name;
    Position position;
    std::vector<ParsedNode> nodes;
    bool markedUnrooted = false; ///< The file says that its root means nothing.

    std::vector<int> childCounts() const {
        std::vector<int> counts(nodes.size());
        for (const ParsedNode& node : nodes)
            if (node.parent >= 0) ++counts[node.parent];
        return counts;
    }
};

} // namespace reticule
