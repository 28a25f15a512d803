#include "core/base/ids.h"
#include "core/base/text.h"
#include "core/phylo/species_dialects.h"

#include <algorithm>
#include <map>
#include <set>

namespace reticule {

// A multi-labelled tree folds into a network where its subtrees repeat: Huber & Moulton 2006, J. Math. Biol. 52:613.
// GRAMPA marks the copies with + and *: Thomas, Ather & Hahn 2017, Syst. Biol. 66:1007.
namespace {

std::string unmarked(const std::string& label) { return label.substr(0, label.find_last_not_of("+*") + 1); }

/// The species that occur more than once, each time with another mark.
std::set<std::string> polyploidsOf(const ParsedTree& tree, const std::vector<int>& childCount) {
    std::map<std::string, std::multiset<std::string>> spellings;
    for (int v = 0; v < sizeOf(tree.nodes); ++v)
        if (childCount[v] == 0) spellings[unmarked(tree.nodes[v].label)].insert(tree.nodes[v].label);
    std::set<std::string> polyploids;
    for (const auto& [name, labels] : spellings)
        if (!name.empty() && labels.size() > 1 && std::ranges::adjacent_find(labels) == labels.end())
            polyploids.insert(name);
    return polyploids;
}

/// By node, the first node whose subtree is the same but for marks.
std::vector<int> firstAlike(const ParsedTree& tree, const std::vector<int>& childCount,
                            const std::set<std::string>& polyploids) {
    std::map<std::pair<std::string, std::vector<int>>, int> firstOfShape;
    std::vector<std::vector<int>> below(tree.nodes.size());
    std::vector<int> first(tree.nodes.size());
    for (int v = 0; v < sizeOf(tree.nodes); ++v) {
        const std::string name = childCount[v] == 0 ? unmarked(tree.nodes[v].label) : "";
        std::ranges::sort(below[v]);
        const bool mayRepeat = childCount[v] > 0 || polyploids.contains(name);
        first[v] = mayRepeat ? firstOfShape.emplace(std::pair(name, std::move(below[v])), v).first->second : v;
        if (tree.nodes[v].parent >= 0) below[tree.nodes[v].parent].push_back(first[v]);
    }
    return first;
}

} // namespace

std::string foldMultiLabelled(ParsedTree& tree) {
    const std::vector<int> childCount = tree.childCounts();
    const std::set<std::string> polyploids = polyploidsOf(tree, childCount);
    if (polyploids.empty()) return "";
    const std::vector<int> first = firstAlike(tree, childCount, polyploids);

    // A later copy stays as a bare tag, and what is below it goes.
    const int size = sizeOf(tree.nodes);
    const auto stays = [&](int v) {
        return tree.nodes[v].parent < 0 || first[tree.nodes[v].parent] == tree.nodes[v].parent;
    };
    std::vector<int> occurrences(size);
    std::vector<int> place(size);
    std::vector<bool> starred(size);
    for (int v = 0, next = 0; v < size; ++v) {
        if (childCount[v] == 0) starred[v] = tree.nodes[v].label.ends_with('*');
        if (starred[v] && tree.nodes[v].parent >= 0) starred[tree.nodes[v].parent] = true;
        if (!stays(v)) continue;
        ++occurrences[first[v]];
        place[v] = next;
        ++next;
    }
    std::vector<ParsedNode> nodes;
    std::map<int, std::string> tags;
    int serial = 0;
    for (int v = 0; v < size; ++v) {
        if (!stays(v)) continue;
        ParsedNode& node = nodes.emplace_back(tree.nodes[v]);
        if (node.parent >= 0) node.parent = place[node.parent];
        if (childCount[v] == 0 && polyploids.contains(unmarked(node.label))) node.label = unmarked(node.label);
        if (first[v] != v || (childCount[v] > 0 && node.label.starts_with('<'))) node.label.clear();
        node.quotedBytes = std::min(node.quotedBytes, sizeOf(node.label));
        if (occurrences[first[v]] == 1) continue;
        if (first[v] == v) tags[v] = freshTag(tree, serial);
        tagAsHybrid(node, tags.at(first[v]), !starred[v]);
    }
    tree.nodes = std::move(nodes);
    return concat("Read the multi-labelled tree as a network with ", counted(sizeOf(tags), "hybrid"), ", above ",
                  shortened(joined({polyploids.begin(), polyploids.end()}, ", "), 120),
                  ". A polyploid's families can have copies from both parents only on the whole network (dl).");
}

} // namespace reticule
