#include "core/io/newick_reader.h"

#include "core/base/names.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace reticule {
namespace {

std::string_view unquoted(std::string_view value) {
    const bool isQuoted = value.size() >= 2 && (value[0] == '"' || value[0] == '\'') && value.back() == value[0];
    return isQuoted ? value.substr(1, value.size() - 2) : value;
}

/// The `[&prob=0.95,…]` of MrBayes, BEAST, FigTree and BPP.
void readAttributes(std::string_view comment, ParsedNode& node) {
    for (const std::string& field : splitAt(comment, ",&")) {
        const std::size_t equals = field.find('=');
        if (equals == std::string::npos) continue;
        const std::string key = folded(trimmed(std::string_view(field).substr(0, equals)));
        const std::string_view value = unquoted(trimmed(std::string_view(field).substr(equals + 1)));
        // FigTree calls a file's node labels whatever the user says.
        const bool maySupport = key == "label" || key == "support" || key == "bootstrap" || key == "bootstraps" ||
                                key == "bs" || key == "boot" || key == "ufboot" || key == "pp" ||
                                key == "prob(percent)";
        if (key == "prob" || key == "posterior" || (maySupport && !node.support)) node.support = supportIn(value);
        else if (key == "gamma" || key == "phi") node.gamma = parseNumber(value);
    }
}

/// Whether a text is the next line's part of a number, and if so takes it.
bool takeRestOfNumber(Scanner& in, std::string& number, std::string_view ends) {
    if (in.peek() != '\n') return false;
    const std::string_view rest = in.rest();
    const std::size_t start = std::min(rest.find_first_not_of(" \t", 1), rest.size());
    const std::size_t end = rest.find_first_not_of("0123456789.eE+-", start);
    if (end == start || end == std::string_view::npos || ends.find(rest[end]) == std::string_view::npos) return false;
    number += rest.substr(start, end - start);
    in.seek(in.offset() + end);
    return true;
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
        useNhxSupports();
        return std::move(tree_);
    }

private:
    [[noreturn]] void refuseUnclosed() const {
        in_.refuse(concat("The tree that starts here has ", counted(sizeOf(open_), "opening bracket"),
                          " too many. Add the missing ), or check that the file is whole."),
                   start_);
    }

    /// Reads `[95]`, `[Homo sapiens]`, NHX's `[&&NHX:S=name:B=95]` and lists of attributes.
    void readComment(std::string_view comment, ParsedNode& node) {
        if (!comment.starts_with('&')) {
            if (const auto number = parseNumber(comment)) node.support = number;
            else if (!trimmed(comment).empty()) node.species.emplace_back(trimmed(comment));
            return;
        }
        if (!comment.starts_with("&&NHX")) return readAttributes(comment, node);
        for (const std::string& field : splitAt(comment, ":")) {
            const std::string_view key = std::string_view(field).substr(0, field.find('='));
            const std::string_view value = std::string_view(field).substr(std::min(key.size() + 1, field.size()));
            if (key == "S" && !value.empty()) node.species = {std::string(value)};
            else if (key == "GN" && node.label.empty()) node.label = value;
            else if (key == "B" && parseNumber(value))
                nhxSupports_.emplace_back(sizeOf(tree_.nodes) - 1, *parseNumber(value));
            else if (key == "gamma") node.gamma = parseNumber(value);
        }
    }

    /// GeneRax writes each branch's length there.
    void useNhxSupports() {
        const auto isLength = [&](const std::pair<int, double>& entry) {
            const std::optional<double> length = tree_.nodes[entry.first].length;
            if (!length) return tree_.nodes[entry.first].parent < 0;
            constexpr double rounding = 1e-5;
            return std::abs(*length - entry.second) <= rounding * std::max(1.0, *length);
        };
        if (std::ranges::all_of(nhxSupports_, isLength)) return;
        for (const auto& [node, support] : nhxSupports_) tree_.nodes[node].support = support;
    }

    /// Outside all brackets, a line's end may be the tree's.
    void skipAround(ParsedNode& node) {
        for (in_.skipSpace(!open_.empty()); in_.peek() == '['; in_.skipSpace(!open_.empty()))
            readComment(in_.takeComment(), node);
    }

    void finishNode(int firstChild) {
        const bool isFork = firstChild < sizeOf(waiting_);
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
        if (isFork && !open_.empty() && parseNumber(node.label)) takeRestOfNumber(in_, node.label, ",):[");
        skipAround(node);
        if (in_.peek() == '#') node.label += trimmed(in_.takeUntil("(),:;[\n"));
        // Rich Newick: length, support and inheritance probability, each of which may be empty.
        for (std::optional<double>* field : {&node.length, &node.support, &node.gamma}) {
            skipAround(node);
            if (!in_.take(':')) break;
            skipAround(node);
            const std::size_t start = in_.offset();
            std::string written(in_.takeUntil("(),:;[\n\t \""));
            while (!open_.empty() && takeRestOfNumber(in_, written, ",)[\n")) {
            }
            if (const auto number = parseNumber(written)) *field = number;
            else if (!written.empty() && folded(written) != "nan" && folded(written) != "na" &&
                     !folded(written).starts_with("inf"))
                in_.refuse(concat(inQuotes(written),
                                  " follows a colon but is no number. A name that holds a colon needs quotes."),
                           start);
        }
        skipAround(node);
        // PAML's marks, and BPP's population sizes, may follow the length.
        if (in_.rest().size() > 1 && (in_.peek() == '#' || in_.peek() == '$') && isDigit(in_.rest()[1])) {
            in_.takeUntil("(),:;[\n\t ");
            skipAround(node);
        }
    }

    static constexpr std::size_t mostNodes = 2'000'000;

    Scanner& in_;
    std::size_t start_;
    ParsedTree tree_;
    std::vector<int> waiting_; ///< Nodes whose parent has not closed yet.
    std::vector<int> open_;    ///< For each open bracket, where its children start in `waiting_`.
    std::vector<std::pair<int, double>> nhxSupports_; ///< Node and value of each B=.
};

} // namespace

ParsedTree readNewickTree(Scanner& in) { return TreeReader(in).read(); }

bool hasUnrootedMark(std::string_view before) { return folded(before).find("[&u]") != std::string::npos; }

} // namespace reticule
