#include "core/io/newick_reader.h"

#include "core/base/text.h"

#include <algorithm>
#include <optional>

namespace reticule {
namespace {

/// Reads `[95]`, NHX's `[&&NHX:S=name:B=95]`, and the `[&prob=0.95]` of MrBayes and BEAST.
void readComment(std::string_view comment, ParsedNode& node) {
    if (!comment.starts_with('&')) {
        if (const auto number = parseNumber(comment)) node.support = number;
        return;
    }
    const bool nhx = comment.starts_with("&&NHX");
    for (const std::string& field : splitAt(comment.substr(1), nhx ? ":" : ",")) {
        const std::string_view key = std::string_view(field).substr(0, field.find('='));
        const std::string_view value = std::string_view(field).substr(std::min(key.size() + 1, field.size()));
        const bool isSupport = nhx ? key == "B" : key == "prob" || key == "posterior";
        if (nhx && key == "S") node.species = value;
        else if (nhx && key == "GN" && node.label.empty()) node.label = value;
        else if (isSupport) node.support = parseNumber(value);
        else if (key == "gamma") node.gamma = parseNumber(value);
    }
}

class TreeReader {
public:
    explicit TreeReader(Scanner& in) : in_(in), start_(in.offset()) { tree_.position = {in.file().name, in.line()}; }

    ParsedTree read() {
        for (int leaves = 1;; ++leaves) {
            if (leaves > maxLeaves)
                throw TooLarge(tree_.position, concat("This tree has more than ", counted(maxLeaves, "leaf", "leaves"),
                                                      ", which is the limit. Split it."));
            for (in_.skipSpaceAndComments(); in_.take('('); in_.skipSpaceAndComments())
                open_.push_back(sizeOf(waiting_));
            if (in_.atEnd()) refuseUnclosed();
            finishNode(sizeOf(waiting_));
            while (!open_.empty() && in_.take(')')) {
                const int firstChild = open_.back();
                open_.pop_back();
                finishNode(firstChild);
            }
            if (open_.empty()) break;
            if (in_.atEnd() || in_.peek() == ';') refuseUnclosed();
            if (!in_.take(','))
                in_.refuse(concat("A comma or a closing bracket is missing before ",
                                  inQuotes(shortened(in_.restOfLine(), 20)),
                                  ". A name that holds brackets needs quotes."));
        }
        const std::size_t end = in_.offset();
        in_.skipSpace();
        // A spreadsheet leaves commas after the last cell of a row.
        const bool onlyCommas = in_.restOfLine().find_first_not_of(", \t") == std::string_view::npos &&
                                in_.rest().substr(in_.restOfLine().size()).find(')') == std::string_view::npos;
        if (in_.peek() == ')' || (in_.peek() == ',' && !onlyCommas))
            in_.refuse(
                "The tree has ended before this, so its brackets do not match. Add the missing ( or remove a ).");
        if (!in_.take(';')) in_.seek(end);
        return std::move(tree_);
    }

private:
    [[noreturn]] void refuseUnclosed() const {
        in_.refuse(concat("The tree that starts here has ", counted(sizeOf(open_), "opening bracket"),
                          " too many. Add the missing ), or check that the file is whole."),
                   start_);
    }

    /// Outside all brackets, a line's end may be the tree's.
    void skipAround(ParsedNode& node) {
        for (in_.skipSpace(!open_.empty()); in_.peek() == '['; in_.skipSpace(!open_.empty()))
            readComment(in_.takeComment(), node);
    }

    void finishNode(int firstChild) {
        for (int i = firstChild; i < sizeOf(waiting_); ++i) tree_.nodes[waiting_[i]].parent = sizeOf(tree_.nodes);
        waiting_.resize(firstChild);
        waiting_.push_back(sizeOf(tree_.nodes));
        if (tree_.nodes.size() >= mostNodes)
            throw TooLarge(tree_.position, concat("This tree has more than ", counted(mostNodes, "node"),
                                                  ", which is the limit. Remove those with a single child."));
        ParsedNode& node = tree_.nodes.emplace_back();

        skipAround(node);
        if (in_.peek() == '\'' || (in_.peek() == '"' && !open_.empty())) {
            node.label = in_.takeQuoted();
            node.quotedBytes = static_cast<int>(node.label.size());
        }
        node.label += trimmed(in_.takeUntil(open_.empty() ? "(),:;[\n\t\"" : "(),:;[\n"));
        skipAround(node);
        if (in_.peek() == '#') node.label += trimmed(in_.takeUntil("(),:;[\n"));
        // Rich Newick: length, support and inheritance probability, each of which may be empty.
        for (std::optional<double>* field : {&node.length, &node.support, &node.gamma}) {
            skipAround(node);
            if (!in_.take(':')) break;
            skipAround(node);
            const std::size_t start = in_.offset();
            const std::string_view written = in_.takeUntil("(),:;[\n\t \"");
            if (const auto number = parseNumber(written)) *field = number;
            else if (!written.empty() && folded(written) != "nan" && folded(written) != "na" &&
                     !folded(written).starts_with("inf"))
                in_.refuse(concat(inQuotes(written),
                                  " follows a colon but is no number. A name that holds a colon needs quotes."),
                           start);
        }
        skipAround(node);
    }

    static constexpr std::size_t mostNodes = 2'000'000;

    Scanner& in_;
    std::size_t start_;
    ParsedTree tree_;
    std::vector<int> waiting_; ///< Nodes whose parent has not closed yet.
    std::vector<int> open_;    ///< For each open bracket, where its children start in `waiting_`.
};

/// Where a tree starts in a line outside any tree, if one does. Titles and logs have brackets too.
std::size_t treeStartIn(std::string_view line, const Scanner& in) {
    constexpr auto none = std::string_view::npos;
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

} // namespace

ParsedTree readNewickTree(Scanner& in) { return TreeReader(in).read(); }

TreeFile readNewick(const SourceFile& file) {
    TreeFile out{.format = "Newick"};
    Scanner in(file);
    std::size_t lineEnd = 0;
    for (in.skipSpaceAndComments(); !in.atEnd(); in.skipSpaceAndComments()) {
        const std::size_t start = in.offset();
        if (start >= lineEnd) lineEnd = start + in.restOfLine().size();
        try {
            // Many trees may share a line, so look no further than the end of the first.
            std::string_view line = in.rest().substr(0, lineEnd - start);
            if (line.starts_with('(')) line = line.substr(0, std::min(line.find(';'), line.size() - 1) + 1);
            const std::size_t skip = treeStartIn(line, in);
            in.seek(start + std::min(skip, line.size()));
            if (skip != std::string_view::npos) out.trees.push_back({.tree = readNewickTree(in)});
        } catch (const TooLarge&) {
            throw;
        } catch (const Refusal& refusal) {
            if (out.addBroken(refusal)) skipBrokenTree(in, start);
            else break;
        }
    }
    return out;
}

} // namespace reticule
