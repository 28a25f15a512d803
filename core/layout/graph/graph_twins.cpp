#include "core/layout/graph/graph_twins.h"

#include "core/base/text.h"

#include <algorithm>
#include <map>

namespace reticule {
namespace {

constexpr int mostNamedGenes = 3;

std::set<GeneId> genesOf(CladeId top, const Clades& clades) {
    std::set<GeneId> genes;
    for (std::vector<CladeId> waiting{top}; !waiting.empty();) {
        const CladeId clade = waiting.back();
        waiting.pop_back();
        if (clades.isLeaf(clade)) genes.insert(clades[clade].gene);
        else waiting.insert(waiting.end(), {clades.splits(clade)[0].left, clades.splits(clade)[0].right});
    }
    return genes;
}

/// The groups of a choice's alternatives that read the same.
std::vector<std::vector<int>> twinsOf(const GraphOutline& outline, const std::vector<int>& options) {
    std::map<std::pair<std::string, std::string>, std::vector<int>> byWords;
    for (const int option : options)
        byWords[{outline.nodes[option].title, outline.nodes[option].detail}].push_back(option);
    std::vector<std::vector<int>> groups;
    for (auto& [words, group] : byWords)
        if (group.size() > 1) groups.push_back(std::move(group));
    return groups;
}

/// A clade's name gives only two of its genes, so this adds some that its twins do not all have.
void nameGenes(GraphOutline& outline, const std::vector<int>& twins, const std::vector<CladeId>& named,
               const Clades& clades) {
    std::map<GeneId, int> holders;
    for (const int twin : twins)
        for (const GeneId gene : genesOf(named[twin], clades)) ++holders[gene];
    for (const int twin : twins) {
        int added = 0;
        for (const GeneId gene : genesOf(named[twin], clades)) {
            if (holders[gene] == sizeOf(twins) || added == mostNamedGenes) continue;
            outline.nodes[twin].detail += concat(added == 0 ? " with " : ", ", (*clades.genes())[gene].name);
            ++added;
        }
    }
}

} // namespace

void tellAlternativesApart(GraphOutline& outline, const std::vector<CladeId>& named, const Clades& clades) {
    std::map<int, std::vector<int>> optionsOf;
    for (const GraphEdge& edge : outline.edges)
        if (outline.nodes[edge.from].kind == GraphNode::Choice) optionsOf[edge.from].push_back(edge.to);
    for (const auto& [choice, options] : optionsOf) {
        for (const std::vector<int>& twins : twinsOf(outline, options)) nameGenes(outline, twins, named, clades);
        // What is left are events on stretches of a branch that share its name, as between two reticulations.
        for (const std::vector<int>& twins : twinsOf(outline, options))
            for (int i = 0; i < sizeOf(twins); ++i) outline.nodes[twins[i]].title += concat(" (way ", i + 1, ")");
    }
}

} // namespace reticule
