#pragma once

#include "core/base/vocabulary.h"
#include "core/phylo/gene_tree.h"

namespace reticule {

// A parasite with several hosts stands for one tip in each. Those tips are a polytomy, its spread, which a model joins
// at least cost. No root, collapse or rearrangement may part them.

/// `hosts` has an entry for each leaf, in file order. Tips in no known host are pruned.
Family makeParasiteFamily(const ParsedTree& parsed, const std::vector<std::vector<SpeciesId>>& hosts);

inline Vocabulary vocabularyOf(const std::vector<Gene>& genes) {
    return !genes.empty() && genes[0].parasite >= 0 ? Vocabulary::Parasites : Vocabulary::Genes;
}
inline bool areOneParasite(const Gene& a, const Gene& b) { return a.parasite >= 0 && a.parasite == b.parasite; }

/// How many leaves the tree had in its file, less the pruned ones.
int writtenLeaves(const std::vector<Gene>& genes);
/// How many parasites have several hosts.
int spreadParasites(const std::vector<Gene>& genes);

/// The exclusive-or of these over a set of genes is 0 unless the set parts the tips of a parasite.
Signature partingMarkOf(const std::vector<Gene>& genes, GeneId gene);
/// By node, whether the edge above it parts the tips of a parasite.
std::vector<bool> partingEdges(const GeneTree& tree, const std::vector<Gene>& genes);
/// Whether a node holds a tip of a parasite that has several.
bool isSpreadFork(const GeneNode& node, const GeneTree& tree, const std::vector<Gene>& genes);
/// Of some edges, those that do not end at a spread.
std::vector<int> apartFromSpreads(std::vector<int> edges, const GeneTree& tree, const std::vector<Gene>& genes);
/// Adds to a choice of genes the other tips of each chosen parasite.
void chooseWholeParasites(std::vector<bool>& chosen, const std::vector<Gene>& genes);

} // namespace reticule
