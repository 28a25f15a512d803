#include "core/io/newick_file.h"

#include "core/base/text.h"
#include "core/io/newick_reader.h"

#include <algorithm>
#include <unordered_set>

namespace reticule {

namespace {

constexpr auto none = std::string_view::npos;

/// Where a tree starts in a line outside any tree, if one does. Titles and logs have brackets too.
std::size_t treeStartIn(std::string_view line, const Scanner& in) {
    const std::size_t open = line.find('(');
    const std::size_t close = line.find(')');
    const bool ended = close != none && line.find(';', close) != none;
    if (close != none && ended && line.find(',') < open &&
        line.substr(0, std::min(open, close)).find_first_of(" \t") == none &&
        std::ranges::count(line, ')') > std::ranges::count(line, '('))
        in.refuse("This tree has more closing brackets than opening ones. Add the missing (.");
    if (open == none) { // a family of one gene
        const std::size_t end = line.find(';');
        if (end == none || end == 0 || close != none) return none;
        const bool oneWord = line.substr(0, end).find_first_of(" \t,\"") == none;
        const bool nothingFollows = line.find_first_not_of("; \t", end) == none;
        return oneWord && nothingFollows ? 0 : none;
    }
    // SNaQ and PhyloNet repeat each network for Dendroscope.
    if (line.substr(0, open).find("Dendroscope") != none) return none;
    const bool forks = line.find(',', open) < line.rfind(')') && close != none;
    const bool nested = line.find('(', open + 1) < close;
    if (open == 0) return forks || nested || ended || close == none ? 0 : none;
    return (forks && (ended || nested)) || line.substr(open).starts_with("((") ? open : none;
}

/// Moves on from a broken tree to where the next one probably starts.
void skipBrokenTree(Scanner& in, std::size_t start) {
    in.seek(start);
    const std::string_view rest = in.rest();
    for (std::size_t i = 1; i <= rest.size(); ++i) {
        // Only a tree that is written over several lines goes on after a comma or an opening bracket.
        const bool newLine = i > 1 && rest.substr(i - 1).starts_with("\n(") && rest[i - 2] != ',' && rest[i - 2] != '(';
        if (i == rest.size() || rest[i - 1] == ';' || newLine) return in.seek(start + i);
    }
}

bool hasTwoWords(std::string_view text) {
    for (std::size_t i = 1; i + 1 < text.size(); ++i)
        if (text[i] == ' ' && isLetterOrDigit(text[i - 1]) && isLetterOrDigit(text[i + 1])) return true;
    return false;
}

/// Whether a line's brackets, from `open` on, are more likely part of a sentence than a tree.
bool looksLikeProse(std::string_view line, std::size_t open, bool isFirst) {
    const std::size_t close = line.rfind(')');
    if (close == none || close < open) return false;
    const std::string_view inside = line.substr(open, close - open);
    int lengths = 0;
    for (std::size_t i = 1; i < inside.size(); ++i) lengths += inside[i - 1] == ':' && isDigit(inside[i]) ? 1 : 0;
    if (lengths >= 2 || inside.starts_with("((")) return false;

    const std::string_view before = trimmed(line.substr(0, open));
    const std::string_view after = line.substr(close + 1);
    const bool ended = after.find(';') != none;
    const bool hasSpace = inside.find(' ') != none;
    const bool isIntroduced = before.empty() || std::string_view("=:,\"]").find(before.back()) != none;
    if (!isIntroduced && hasTwoWords(before) && (hasSpace || !ended)) return true;
    if (ended || std::ranges::count(line, '(') != std::ranges::count(line, ')')) return false;
    return hasTwoWords(concat('x', after)) || (isFirst && hasTwoWords(inside));
}

/// The family's id in what stands before its tree, as in "OG0001: " or a table's first cell.
std::string idIn(std::string_view before) {
    const std::vector<std::string> cells = splitAt(before.substr(0, before.find('[')), "\t,;\"");
    if (cells.empty()) return "";
    std::string_view id = cells[0];
    if (id.starts_with('>')) id.remove_prefix(1);
    id = trimmed(id.substr(0, id.find_last_not_of(":= ") + 1));
    const bool isWeight = parseNumber(id) && !std::ranges::all_of(id, isDigit);
    return isWeight || id.find(' ') != none ? "" : std::string(id);
}

/// A word that stands before several trees is a heading, and no id.
void dropRepeatedIds(std::vector<TreeEntry>& trees) {
    std::unordered_set<std::string> ids;
    const auto repeats = [&](const TreeEntry& entry) {
        return !entry.tree.name.empty() && !ids.insert(entry.tree.name).second;
    };
    if (std::ranges::none_of(trees, repeats)) return;
    for (TreeEntry& entry : trees) entry.tree.name.clear();
}

/// The last line of a text that is not blank.
std::string_view lastLineOf(std::string_view text) {
    text = trimmed(text);
    return trimmed(text.substr(text.rfind('\n') + 1));
}

class FileReader {
public:
    FileReader(const SourceFile& file, Nodes nodes, bool skipsProse)
        : in_(file), text_(*file.text), nodes_(nodes), skipsProse_(skipsProse),
          hasSemicolons_(text_.find(';') != none) {}

    TreeFile read() {
        std::size_t lineEnd = 0;
        for (in_.skipSpaceAndComments(); !in_.atEnd(); in_.skipSpaceAndComments()) {
            const std::size_t start = in_.offset();
            if (start >= lineEnd) lineEnd = start + in_.restOfLine().size();
            try {
                readLine(in_.rest().substr(0, lineEnd - start));
            } catch (const TooLarge&) {
                throw;
            } catch (const Refusal& refusal) {
                if (!out_.addBroken(refusal)) break;
                skipBrokenTree(in_, start);
                lastEnd_ = in_.offset();
            }
        }
        dropRepeatedIds(out_.trees);
        return std::move(out_);
    }

private:
    void readLine(std::string_view line) {
        const std::size_t start = in_.offset();
        // Many trees may share a line, so look no further than the end of the first.
        if (line.starts_with('(')) line = line.substr(0, std::min(line.find(';'), line.size() - 1) + 1);
        const std::size_t open = treeStartIn(line, in_);
        if (open == none || (skipsProse_ && looksLikeProse(line, open, out_.trees.empty() && hasSemicolons_)))
            return in_.seek(start + line.size());

        in_.seek(start + open);
        const std::string_view heading = lastLineOf(text_.substr(lastEnd_, in_.offset() - lastEnd_));
        TreeEntry entry{.tree = readNewickTree(in_)};
        entry.tree.name = idIn(open == 0 && heading.starts_with('>') ? heading : line.substr(0, open));
        entry.tree.markedUnrooted = hasUnrootedMark(heading);
        entry.isSpeciesTree = heading == "Species Tree:"; // in RANGER-DTL's result
        out_.add(std::move(entry), nodes_);
        lastEnd_ = in_.offset();
    }

    Scanner in_;
    std::string_view text_;
    Nodes nodes_;
    bool skipsProse_;
    bool hasSemicolons_;
    std::size_t lastEnd_ = 0; ///< Of the tree before.
    TreeFile out_{.format = "Newick"};
};

/// Notung keeps it in a comment after the gene tree.
void addNotungSpeciesTree(TreeFile& out, const SourceFile& file) {
    constexpr std::string_view opening = "[&&NOTUNG-SPECIES-TREE";
    const std::size_t start = file.text->find(opening);
    if (start == none) return;
    Scanner outer(file);
    outer.seek(start);
    const std::string_view comment = outer.takeComment();
    const SourceFile part{file.name, std::make_shared<const std::string>(comment.substr(opening.size() - 1))};
    Scanner in(part);
    out.trees.push_back({.tree = readNewickTree(in), .isSpeciesTree = true});
}

} // namespace

TreeFile readNewick(const SourceFile& file, Nodes nodes) {
    TreeFile out = FileReader(file, nodes, true).read();
    if (out.trees.empty()) out = FileReader(file, nodes, false).read();
    addNotungSpeciesTree(out, file);
    return out;
}

} // namespace reticule
