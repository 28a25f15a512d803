#include "core/base/text.h"
#include "core/io/sample_file.h"

#include <algorithm>
#include <limits>
#include <unordered_map>

namespace reticule {
namespace {

constexpr auto none = std::string_view::npos;

/// Where the last tree starts, if the program that writes the file is still in the middle of it.
std::size_t startOfUnfinishedTree(const SourceFile& file) {
    const std::string_view text = *file.text;
    const Format format = formatOf(file);
    if (format != Format::Newick && format != Format::Nexus) return none;
    std::size_t start = text.rfind(';') + 1; // 0 if there is none
    // Trees may lack their semicolons.
    const std::size_t lastLine = text.substr(start).rfind("\n(");
    if (lastLine != none) start += lastLine;
    if (text.substr(0, start).find(')') == none) return none;

    const std::string_view tail = trimmed(text.substr(start));
    const auto count = [&](char c) { return std::ranges::count(tail, c); };
    const bool isOpen = count('(') > count(')') || count('[') > count(']');
    const bool hasOnlyItsName = format == Format::Nexus && folded(tail.substr(0, 4)) == "tree" && count('(') == 0;
    return isOpen || hasOnlyItsName ? start : none;
}

/// Numbers the leaves of every tree as the first tree orders them.
class LeafNumbers {
public:
    /// `first` must outlive this. Trees are numbered from 1, as in their file.
    LeafNumbers(const ParsedTree& first, int number) : firstNumber_(number) {
        const std::vector<int> childCount = first.childCounts();
        for (int v = 0; v < sizeOf(first.nodes); ++v) {
            if (childCount[v] > 0) continue;
            const std::string& name = first.nodes[v].label;
            if (!numbers_.try_emplace(name, sizeOf(names_)).second) refuseRepeat(first, number, name);
            names_.emplace_back(name);
        }
    }

    Replicate replicateOf(const ParsedTree& tree, int number) const {
        const std::vector<int> childCount = tree.childCounts();
        std::vector<bool> seen(names_.size());
        Replicate replicate;
        replicate.reserve(tree.nodes.size());
        for (int v = 0; v < sizeOf(tree.nodes); ++v) {
            const ParsedNode& node = tree.nodes[v];
            replicate.push_back({node.parent, -1, node.length.value_or(std::numeric_limits<double>::quiet_NaN())});
            if (childCount[v] > 0) continue;
            const auto found = numbers_.find(node.label);
            if (found == numbers_.end()) refuseOtherGenes(tree, number, firstNumber_, node.label);
            if (seen[found->second]) refuseRepeat(tree, number, node.label);
            seen[found->second] = true;
            replicate.back().leaf = found->second;
        }
        const auto missing = std::find(seen.begin(), seen.end(), false);
        if (missing != seen.end()) refuseOtherGenes(tree, firstNumber_, number, names_[missing - seen.begin()]);
        return replicate;
    }

private:
    [[noreturn]] static void refuseRepeat(const ParsedTree& tree, int number, std::string_view name) {
        throw Refusal(tree.position,
                      concat("Tree ", number, " has two leaves called ", inQuotes(name),
                             ", so they cannot be told apart from one replicate to the next. Give each gene a name "
                             "of its own."));
    }

    [[noreturn]] static void refuseOtherGenes(const ParsedTree& tree, int having, int lacking, std::string_view name) {
        throw Refusal(tree.position, concat("Tree ", having, " has the gene ", inQuotes(name), " and tree ", lacking,
                                            " does not, but replicates must all have the same genes. Give each family "
                                            "a file of its own, or do not read this one as replicates."));
    }

    int firstNumber_;
    std::vector<std::string_view> names_;
    std::unordered_map<std::string_view, int> numbers_;
};

} // namespace

SampleFile readReplicates(const SourceFile& file, int burnIn) {
    SourceFile finished = file;
    const std::size_t cut = startOfUnfinishedTree(file);
    if (cut != none) finished.text = std::make_shared<const std::string>(file.text->substr(0, cut));
    std::vector<TreeEntry> trees = readTrees(finished).trees;
    std::erase_if(trees, [](const TreeEntry& entry) { return entry.isSpeciesTree; });

    const int first = std::max(burnIn, 0);
    if (first >= sizeOf(trees))
        throw Refusal({file.name},
                      concat("A burn-in of ", first, " leaves nothing of the file's ", counted(sizeOf(trees), "tree"),
                             ". Give a smaller one: it is a number of trees, not of generations."));
    // Skipping a broken tree would change the shares unseen.
    for (int i = first; i < sizeOf(trees); ++i)
        if (trees[i].broken) throw Refusal(*trees[i].broken);

    const LeafNumbers numbers(trees[first].tree, first + 1);
    std::vector<Replicate> replicates;
    for (int i = first; i < sizeOf(trees); ++i) replicates.push_back(numbers.replicateOf(trees[i].tree, i + 1));
    return {std::move(trees[first].tree), std::move(replicates), cut != none};
}

} // namespace reticule
