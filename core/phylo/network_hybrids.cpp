// Extended Newick: Cardona, Rosselló & Valiente 2008, BMC Bioinformatics 9:532.
#include "core/base/text.h"
#include "core/phylo/network_draft.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace reticule {
namespace {

struct TaggedLabel {
    std::string name;
    std::string tag;
    bool principal = false;
};

TaggedLabel readTag(const ParsedNode& node) {
    const std::string& label = node.label;
    const std::size_t hash = label.rfind('#');
    if (hash == std::string::npos || static_cast<int>(hash) < node.quotedBytes || hash + 1 == label.size() ||
        !isLetterOrDigit(label[hash + 1]))
        return {label, "", false};
    const bool doubled = static_cast<int>(hash) > node.quotedBytes && label[hash - 1] == '#';
    const std::size_t nameEnd = doubled ? hash - 1 : hash;
    const std::string_view name = trimmed(std::string_view(label).substr(0, nameEnd));
    return {.name = std::string(name), .tag = label.substr(hash + 1), .principal = doubled};
}

/// One place in the file where a node is written. A hybrid has one under each parent.
struct Occurrence {
    Arc arc;
    bool marked = false; ///< As principal, by ##.
    bool hasChildren = false;
    bool named = false;
};

std::vector<Arc> principalFirst(std::vector<Occurrence> occurrences) {
    // Some writers give γ on one arc only. The others share what is left.
    double given = 0;
    int missing = 0;
    for (const Occurrence& each : occurrences) {
        given += each.arc.gamma.value_or(0);
        missing += each.arc.gamma ? 0 : 1;
    }
    const double rest = (1 - given) / std::max(1, missing);
    std::ranges::stable_sort(occurrences, std::greater{}, [&](const Occurrence& each) {
        return std::tuple(each.marked, each.arc.gamma.value_or(rest), each.hasChildren, each.named);
    });
    std::vector<Arc> arcs;
    arcs.reserve(occurrences.size());
    for (const Occurrence& each : occurrences) arcs.push_back(each.arc);
    return arcs;
}

void checkHybrid(const NetworkDraft& draft, const std::string& tag, const SpeciesNode& node,
                 const std::vector<Occurrence>& occurrences) {
    const std::string hybrid = "The hybrid tag " + inQuotes("#" + tag);
    if (occurrences.size() < 2)
        throw Refusal(
            draft.position,
            hybrid +
                " occurs only once. Write it under each of its parents, or put the name in quotes if # is part of it.");
    if (std::ranges::count_if(occurrences, &Occurrence::hasChildren) > 1)
        throw Refusal(draft.position,
                      hybrid + " has children in two places. Write them once, and the bare tag elsewhere.");
    if (node.children.empty() && node.label.empty())
        throw Refusal(draft.position, hybrid + " has neither children nor a species name. Give it one or the other.");
}

} // namespace

bool hasHybrids(const ParsedTree& tree) {
    // Gene names such as "a#1" and "b#1" share a tag by chance, but unlike a hybrid's occurrences they differ.
    std::map<std::string, std::string> nameOf;
    for (const ParsedNode& node : tree.nodes) {
        const TaggedLabel label = readTag(node);
        if (label.tag.empty()) continue;
        const auto [first, fresh] = nameOf.emplace(label.tag, label.name);
        if (!fresh && (first->second == label.name || first->second.empty() || label.name.empty())) return true;
    }
    return false;
}

NetworkDraft joinHybrids(const ParsedTree& tree) {
    NetworkDraft draft;
    draft.position = tree.position;
    const std::vector<int> childCount = tree.childCounts();
    std::map<std::string, SpeciesId> hybrids;
    std::vector<SpeciesId> nodeOf;
    std::vector<TaggedLabel> labels;
    for (const ParsedNode& parsed : tree.nodes) {
        const TaggedLabel& label = labels.emplace_back(readTag(parsed));
        const auto known = hybrids.find(label.tag);
        const SpeciesId x = known == hybrids.end() ? draft.add({}) : known->second;
        nodeOf.push_back(x);
        std::ranges::copy(parsed.species, std::back_inserter(draft.nodes[x].synonyms));
        std::string& name = draft.nodes[x].label;
        // A number may be a support value, so it gives way to a name.
        if (name.empty() || parseNumber(name)) {
            if (!label.name.empty()) name = label.name;
        } else if (!label.name.empty() && label.name != name && !parseNumber(label.name)) {
            throw Refusal(tree.position,
                          concat("The hybrid tag ", inQuotes("#" + label.tag), " is on both ", inQuotes(name), " and ",
                                 inQuotes(label.name),
                                 ". Give a hybrid one name, or put names in quotes if # is part of them."));
        }
        if (label.tag.empty()) continue;
        hybrids.emplace(label.tag, x);
        draft.transferTags |= folded(label.tag).starts_with("lgt");
    }
    if (sizeOf(hybrids) > maxReticulations)
        throw Refusal(tree.position, concat("The network has more than ", counted(maxReticulations, "reticulation"),
                                            ", which is the limit. Use a simpler network."));

    std::vector<std::vector<Occurrence>> occurrences(draft.nodes.size());
    for (int i = 0; i < sizeOf(tree.nodes); ++i) {
        const ParsedNode& parsed = tree.nodes[i];
        if (parsed.parent < 0) continue;
        draft.nodes[nodeOf[parsed.parent]].children.push_back(nodeOf[i]);
        occurrences[nodeOf[i]].push_back({{nodeOf[parsed.parent], parsed.length, parsed.gamma},
                                          labels[i].principal,
                                          childCount[i] > 0,
                                          !labels[i].name.empty()});
    }
    for (int x = 0; x < sizeOf(draft.nodes); ++x) {
        draft.nodes[x].arcs = principalFirst(occurrences[x]);
    }
    draft.root = nodeOf.back();
    draft.postorder(); // refuses a cycle
    for (const auto& [tag, x] : hybrids) {
        checkHybrid(draft, tag, draft.nodes[x], occurrences[x]);
        draft.nodes[x].name = tag;
    }
    return draft;
}

} // namespace reticule
