#include "core/base/ids.h"
#include "core/base/text.h"
#include "core/phylo/species_dialects.h"

#include <algorithm>
#include <map>

namespace reticule {

// BPP writes a hybrid's label twice, once with its child and once bare: Flouri et al. 2020, Mol. Biol. Evol. 37:1211.
namespace {

struct Hybrid {
    int inner;
    int bare;
};

/// Inner nodes may share a label with a species by chance, as a genus does with its only species.
std::vector<Hybrid> findHybrids(const ParsedTree& tree) {
    const std::vector<int> childCount = tree.childCounts();
    std::vector<int> firstBelow(tree.nodes.size(), sizeOf(tree.nodes));
    std::map<std::string_view, std::vector<int>> byLabel;
    for (int v = 0; v < sizeOf(tree.nodes); ++v) {
        const ParsedNode& node = tree.nodes[v];
        firstBelow[v] = std::min(firstBelow[v], v);
        if (node.parent >= 0) firstBelow[node.parent] = std::min(firstBelow[node.parent], firstBelow[v]);
        if (!node.label.empty() && node.label.find('#') == std::string::npos) byLabel[node.label].push_back(v);
    }
    std::vector<Hybrid> hybrids;
    for (const auto& [label, nodes] : byLabel) {
        if (nodes.size() != 2 || (childCount[nodes[0]] == 0) == (childCount[nodes[1]] == 0)) continue;
        const Hybrid hybrid = childCount[nodes[0]] > 0 ? Hybrid{nodes[0], nodes[1]} : Hybrid{nodes[1], nodes[0]};
        const bool isInside = firstBelow[hybrid.inner] <= hybrid.bare && hybrid.bare < hybrid.inner;
        const bool hasShare = tree.nodes[hybrid.inner].gamma || tree.nodes[hybrid.bare].gamma;
        if (!isInside && (hasShare || (childCount[hybrid.inner] == 1 && !parseNumber(label))))
            hybrids.push_back(hybrid);
    }
    return hybrids;
}

/// In two-way introgression each hybrid is the other's parent. It gives before it takes, so each becomes two nodes.
void splitTwoWayHybrids(ParsedTree& tree, const std::vector<Hybrid>& hybrids) {
    std::vector<int> donorOf(tree.nodes.size(), -1);
    for (const Hybrid& hybrid : hybrids) donorOf[hybrid.inner] = tree.nodes[hybrid.bare].parent;
    const auto isTwoWay = [&](int v) { return donorOf[v] >= 0 && donorOf[donorOf[v]] == v; };
    std::vector<bool> gives(tree.nodes.size());
    for (const Hybrid& hybrid : hybrids) gives[hybrid.bare] = isTwoWay(hybrid.inner);

    std::vector<int> place(tree.nodes.size());
    for (int v = 0, next = 0; v < sizeOf(tree.nodes); ++v) {
        place[v] = next;
        next += isTwoWay(v) ? 2 : 1;
    }
    std::vector<ParsedNode> nodes;
    for (int v = 0; v < sizeOf(tree.nodes); ++v) {
        ParsedNode node = tree.nodes[v];
        if (node.parent >= 0) node.parent = place[node.parent] + (gives[v] ? 1 : 0);
        const ParsedNode donor{.parent = node.parent, .length = node.length};
        if (isTwoWay(v)) {
            node.parent = place[v] + 1;
            node.length.reset();
        }
        nodes.push_back(std::move(node));
        if (isTwoWay(v)) nodes.push_back(donor);
    }
    tree.nodes = std::move(nodes);
}

} // namespace

std::string joinRepeatedLabels(ParsedTree& tree) {
    const std::vector<Hybrid> hybrids = findHybrids(tree);
    if (hybrids.empty()) return "";
    std::vector<std::string> names;
    int serial = 0;
    for (const Hybrid& hybrid : hybrids) {
        names.push_back(inQuotes(tree.nodes[hybrid.inner].label));
        const std::string tag = freshTag(tree, serial);
        tagAsHybrid(tree.nodes[hybrid.inner], tag);
        tagAsHybrid(tree.nodes[hybrid.bare], tag);
    }
    splitTwoWayHybrids(tree, hybrids);
    return concat("Read a repeated label as a hybrid, as BPP writes it: ", shortened(joined(names, ", "), 120), ".");
}

} // namespace reticule
