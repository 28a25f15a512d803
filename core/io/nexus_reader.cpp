#include "core/io/nexus_reader.h"

#include "core/base/text.h"
#include "core/io/newick_reader.h"

#include <algorithm>
#include <unordered_map>

namespace reticule {
namespace {

class NexusReader {
public:
    NexusReader(const SourceFile& file, Nodes nodes) : in_(file), nodes_(nodes) {}

    TreeFile read() {
        in_.skipSpace();
        word(); // #NEXUS
        for (in_.skipSpaceAndComments(); !in_.atEnd(); in_.skipSpaceAndComments()) {
            const std::string command = folded(word());
            const bool inTrees = block_ == "trees" || block_ == "networks" || block_ == "host" || block_ == "parasite";
            if (command == "begin") {
                block_ = folded(word());
                translation_.clear();
            } else if (command == "end" || command == "endblock") {
                block_.clear();
            } else if (block_ == "taxa" && command == "taxlabels") {
                taxa_.clear();
                for (std::string label = word(); !label.empty(); label = word()) taxa_.push_back(label);
            } else if (inTrees && command == "translate") {
                for (std::string key = word(); !key.empty(); key = word()) translation_[key] = nameUpToComma();
            } else if (inTrees && (command == "tree" || command == "utree" || command == "network")) {
                if (readTree(command == "utree")) continue;
            } else if (block_ == "distribution" && command == "range") {
                readRange();
            }
            skipCommand();
        }
        return std::move(out_);
    }

private:
    std::string word() {
        in_.skipSpaceAndComments();
        return in_.peek() == '\'' || in_.peek() == '"' ? in_.takeQuoted() : std::string(in_.takeUntil(" \t\n;,=["));
    }

    std::string nameUpToComma() {
        std::string name = word();
        for (std::string more = word(); !more.empty(); more = word()) name += ' ' + more;
        in_.take(',');
        return name;
    }

    /// Foreign blocks hold stray quotes, so one counts only if it opens a word and closes on its line.
    void skipCommand() {
        constexpr std::size_t longestQuote = 2000;
        bool wordStart = true;
        while (!in_.atEnd() && !in_.take(';')) {
            const char c = in_.peek();
            std::size_t length = 1;
            if (c == '\'' && wordStart) {
                const std::size_t close = in_.rest().substr(0, longestQuote).find_first_of("'\n", 1);
                if (close != std::string_view::npos && in_.rest()[close] == '\'') length = close + 1;
            }
            if (c == '[') in_.takeComment();
            else in_.seek(in_.offset() + length);
            wordStart = !isLetterOrDigit(c);
        }
    }

    /// Turns `parasite: host host, …` into a map.
    void readRange() {
        std::string table;
        const auto name = [this] {
            in_.skipSpaceAndComments();
            return in_.peek() == '\'' || in_.peek() == '"' ? in_.takeQuoted() : std::string(in_.takeUntil(" \t\n;,:["));
        };
        std::string parasite;
        for (in_.skipSpaceAndComments(); !in_.atEnd() && in_.peek() != ';'; in_.skipSpaceAndComments()) {
            if (in_.take(',') || in_.take(':')) continue;
            const std::string next = name();
            in_.skipSpaceAndComments();
            if (in_.take(':')) parasite = next;
            else table += concat(parasite, '\t', next, '\n');
        }
        if (!table.empty()) out_.map = {in_.file().name, std::make_shared<const std::string>(std::move(table))};
    }

    bool readTree(bool unrooted) {
        std::string name = word();
        for (std::string more = word(); !more.empty(); more = word())
            name = name == "*" ? more : concat(name, ' ', more);
        try {
            if (!in_.take('=')) in_.refuse(concat("An = is missing after the name of the tree ", inQuotes(name), "."));
            const std::string_view rest = in_.rest();
            in_.skipSpaceAndComments();
            const std::string_view comments = rest.substr(0, rest.size() - in_.rest().size());
            ParsedTree tree = readNewickTree(in_);
            tree.markedUnrooted = unrooted || hasUnrootedMark(comments);
            tree.name = name;
            translate(tree);
            out_.add({.tree = std::move(tree), .isSpeciesTree = block_ == "host"}, nodes_);
            return true;
        } catch (const TooLarge&) {
            throw;
        } catch (const Refusal& refusal) {
            if (!out_.addBroken(refusal)) in_.seek(std::string_view::npos);
            return false;
        }
    }

    /// A number that the table lacks stands for the taxon in that place, unless taxa have numbers as their names.
    void translate(ParsedTree& tree) const {
        const bool byPlace =
            std::ranges::none_of(taxa_, [](const std::string& taxon) { return parseNumber(taxon).has_value(); });
        const std::vector<int> childCount = tree.childCounts();
        for (int i = 0; i < sizeOf(tree.nodes); ++i) {
            ParsedNode& node = tree.nodes[i];
            if (childCount[i] > 0) continue;
            const std::string key =
                translation_.contains(node.label) ? node.label : node.label.substr(0, node.label.find('#'));
            const double place = byPlace ? parseNumber(key).value_or(0) : 0;
            const auto found = translation_.find(key);
            if (found == translation_.end() && (place < 1 || place > sizeOf(taxa_))) continue;
            const std::string& name =
                found != translation_.end() ? found->second : taxa_[static_cast<std::size_t>(place) - 1];
            node.label.replace(0, key.size(), name);
            node.quotedBytes = static_cast<int>(name.size());
        }
    }

    Scanner in_;
    Nodes nodes_;
    TreeFile out_{.format = "Nexus"};
    std::string block_;
    std::vector<std::string> taxa_;
    std::unordered_map<std::string, std::string> translation_;
};

} // namespace

TreeFile readNexus(const SourceFile& file, Nodes nodes) { return NexusReader(file, nodes).read(); }

} // namespace reticule
