#include "core/phylo/species_dialects.h"

#include "core/base/ids.h"
#include "core/base/text.h"

#include <algorithm>
#include <map>
#include <set>

namespace reticule {

namespace {

/// Where a label's last part is # or $ and a number, as PAML marks a branch or a clade.
std::size_t markIn(const ParsedNode& node) {
    const std::size_t mark = node.label.find_last_of("#$");
    if (mark == std::string::npos || static_cast<int>(mark) < node.quotedBytes) return std::string::npos;
    const std::string_view number = std::string_view(node.label).substr(mark + 1);
    const bool isNumber = !trimmed(number).empty() && isDigit(trimmed(number)[0]) && parseNumber(number);
    return isNumber && !node.label.substr(0, mark).ends_with('#') ? mark : std::string::npos;
}

/// A hybrid tag such as #1 looks the same, but it stands alone somewhere, or after one name twice.
std::string dropPamlMarks(ParsedTree& tree) {
    const std::vector<int> childCount = tree.childCounts();
    std::set<std::string> tags;
    std::set<std::pair<std::string, std::string>> named;
    for (int v = 0; v < sizeOf(tree.nodes); ++v) {
        const ParsedNode& node = tree.nodes[v];
        const std::size_t at = markIn(node);
        if (at == std::string::npos) continue;
        const std::string mark = node.label.substr(at);
        const std::string name(trimmed(node.label.substr(0, at)));
        const bool isSetOff = name.size() < at || static_cast<int>(at) == node.quotedBytes;
        const bool isRepeated = !name.empty() && !named.emplace(mark, name).second;
        if (isRepeated || childCount[v] == 1 || (childCount[v] == 0 && (name.empty() || !isSetOff))) tags.insert(mark);
    }
    int dropped = 0;
    for (ParsedNode& node : tree.nodes) {
        const std::size_t at = markIn(node);
        if (at == std::string::npos || tags.contains(node.label.substr(at))) continue;
        node.label = std::string(trimmed(std::string_view(node.label).substr(0, at)));
        ++dropped;
    }
    return dropped == 0 ? ""
                        : concat("Ignored ", counted(dropped, "branch mark"),
                                 " of PAML's kind, such as #1, in the species phylogeny.");
}

} // namespace

void tagAsHybrid(ParsedNode& node, const std::string& tag, bool principal) {
    node.quotedBytes = sizeOf(node.label);
    node.label += concat(principal ? "##" : "#", tag);
}

std::string freshTag(const ParsedTree& tree, int& serial) {
    // The first call skips past every such tag or label that the file has.
    if (serial == 0)
        for (const ParsedNode& node : tree.nodes) {
            const std::size_t start = node.label.rfind('#') + 1; // 0 if there is none
            if (node.label.compare(start, 1, "H") != 0) continue;
            const double number = parseNumber(std::string_view(node.label).substr(start + 1)).value_or(0);
            if (number > serial && number < 1e9) serial = static_cast<int>(number);
        }
    ++serial;
    return concat('H', serial);
}

std::vector<std::string> toExtendedNewick(ParsedTree& tree) {
    std::vector<std::string> notes;
    for (const auto rewrite : {dropPamlMarks, joinRepeatedLabels, foldMultiLabelled})
        if (std::string note = rewrite(tree); !note.empty()) notes.push_back(std::move(note));
    return notes;
}

} // namespace reticule
