#pragma once

#include "core/phylo/parsed_tree.h"

namespace reticule {

/// Rewrites how BPP, GRAMPA and PAML label a species phylogeny as extended Newick. Returns a sentence on each guess.
std::vector<std::string> toExtendedNewick(ParsedTree& tree);

/// Gives a node a hybrid tag after its name, in which a # then stays a character.
void tagAsHybrid(ParsedNode& node, const std::string& tag, bool principal = false);
/// The next of H1, H2 and so on that no label holds.
std::string freshTag(const ParsedTree& tree, int& serial);

/// The two parts that have files of their own. Each returns its sentence, or none if it changed nothing.
std::string joinRepeatedLabels(ParsedTree& tree);
std::string foldMultiLabelled(ParsedTree& tree);

} // namespace reticule
