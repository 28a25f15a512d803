#include "core/base/text.h"
#include "core/io/sample_file.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <unordered_set>

namespace reticule {
namespace {

constexpr double largestNumber = 2e9;

struct Row {
    int line;
    std::string_view text;
};

/// Reads the sections that say all there is to say: the others follow from them, or hold branch lengths.
class AleReader {
public:
    explicit AleReader(const SourceFile& file) : file_(file) {
        std::string_view rest = *file.text;
        std::vector<Row>* section = nullptr;
        for (int line = 1; !rest.empty(); ++line) {
            const std::size_t length = std::min(rest.find('\n'), rest.size() - 1) + 1;
            const std::string_view text = trimmed(rest.substr(0, length));
            rest.remove_prefix(length);
            // A gene's name may start with # too, but its number follows.
            if (text.starts_with('#') && std::ranges::none_of(text, isSpace)) section = &sections_[text];
            else if (section != nullptr && !text.empty()) section->push_back({line, text});
        }
    }

    SampleFile read() {
        readTreeCount();
        readLeaves();
        if (sizeOf(leafById_) > 3) {
            readClades();
            readSplits();
            checkWhole();
        } else {
            addOnlyTree();
        }
        return {std::move(star_), std::move(counts_)};
    }

private:
    [[noreturn]] void refuse(int line, const std::string& cause) const {
        throw Refusal({file_.name, line}, cause + " Check that this ALE file is whole, or run ALEobserve again.");
    }

    const std::vector<Row>& rowsOf(std::string_view section) const {
        const auto found = sections_.find(section);
        if (found == sections_.end() || found->second.empty())
            refuse(0, concat("The section ", section, " is missing or empty."));
        return found->second;
    }

    double countIn(const Row& row, std::string_view word) const {
        const double count = parseNumber(word).value_or(0);
        if (!(count >= 1e-100 && count <= largestNumber)) refuse(row.line, inQuotes(word) + " is no count of trees.");
        return count;
    }

    int idIn(const Row& row, std::string_view word) const {
        const double id = parseNumber(word).value_or(-1);
        if (!(id >= 0 && id <= largestNumber) || id != std::floor(id))
            refuse(row.line, inQuotes(word) + " is not the number of a gene or a clade.");
        return static_cast<int>(id);
    }

    int lookUp(const std::unordered_map<int, int>& byId, const Row& row, std::string_view word,
               std::string_view what) const {
        const auto found = byId.find(idIn(row, word));
        if (found == byId.end()) refuse(row.line, concat("There is no ", what, " numbered ", inQuotes(word), "."));
        return found->second;
    }

    void readTreeCount() {
        const Row& row = rowsOf("#observations")[0];
        counts_.trees = static_cast<int>(std::ceil(countIn(row, row.text)));
    }

    void readLeaves() {
        const std::vector<Row>& rows = rowsOf("#leaf-id");
        if (sizeOf(rows) > maxLeaves)
            throw TooLarge({file_.name}, concat("This family has more than ", counted(maxLeaves, "gene"),
                                                ", which is the limit. Split it."));
        star_.position = {file_.name, rows[0].line};
        std::unordered_set<std::string_view> names;
        for (const Row& row : rows) {
            const std::size_t gap = row.text.find_last_of(" \t");
            if (gap == std::string_view::npos) refuse(row.line, "A gene needs a name and a number.");
            const std::string_view name = trimmed(row.text.substr(0, gap));
            const int id = idIn(row, row.text.substr(gap + 1));
            const int leaf = sizeOf(star_.nodes);
            if (!names.insert(name).second || !leafById_.try_emplace(id, leaf).second)
                refuse(row.line, concat("The name or the number of the gene ", inQuotes(name), " is used twice."));
            star_.nodes.push_back({.parent = sizeOf(rows), .label = std::string(name)});
            all_ ^= signatureOf(GeneId{leaf});
        }
        star_.nodes.emplace_back();
    }

    void readClades() {
        for (const Row& row : rowsOf("#set-id")) {
            const std::vector<std::string> words = splitAt(row.text, " \t:");
            if (words.size() < 2) refuse(row.line, "A clade needs a number and its genes.");
            std::vector<int> leaves;
            Signature signature = 0;
            for (int i = 1; i < sizeOf(words); ++i) {
                leaves.push_back(lookUp(leafById_, row, words[i], "gene"));
                signature ^= signatureOf(GeneId{leaves.back()});
            }
            std::ranges::sort(leaves);
            if (std::ranges::adjacent_find(leaves) != leaves.end()) refuse(row.line, "This clade has a gene twice.");
            if (!cladeById_.try_emplace(idIn(row, words[0]), sizeOf(signatures_)).second)
                refuse(row.line, "Two clades have this number.");
            signatures_.push_back(signature);
            counts_.clades.push_back(std::move(leaves));
        }
    }

    int genesIn(int clade) const { return sizeOf(counts_.clades[clade]); }

    void readSplits() {
        for (const Row& row : rowsOf("#Dip_counts")) {
            const std::vector<std::string> words = splitAt(row.text, " \t");
            if (words.size() != 4) refuse(row.line, "A split needs a clade, its two parts and a count.");
            const int clade = lookUp(cladeById_, row, words[0], "clade");
            const int left = lookUp(cladeById_, row, words[1], "clade");
            const int right = lookUp(cladeById_, row, words[2], "clade");
            if (genesIn(left) + genesIn(right) != genesIn(clade) ||
                (signatures_[left] ^ signatures_[right]) != signatures_[clade])
                refuse(row.line, "The two parts of this split do not make up its clade.");
            counts_.splits.push_back({left, right, countIn(row, words[3])});
        }
    }

    /// Some edge must have a clade on each side that can be split down to single genes.
    void checkWhole() const {
        std::unordered_set<Signature> whole;
        for (const GeneId gene : IdRange<GeneId>::upTo(sizeOf(leafById_))) whole.insert(signatureOf(gene));
        std::vector<CladeCounts::Split> upwards = counts_.splits;
        std::ranges::sort(upwards, {},
                          [&](const CladeCounts::Split& split) { return genesIn(split.left) + genesIn(split.right); });
        for (const CladeCounts::Split& split : upwards) {
            const Signature left = signatures_[split.left];
            const Signature right = signatures_[split.right];
            if (whole.contains(left) && whole.contains(right)) whole.insert(left ^ right);
        }
        if (std::ranges::none_of(whole, [&](Signature side) { return whole.contains(all_ ^ side); }))
            refuse(0, "The splits make no tree of all the genes.");
    }

    /// Up to three genes have one unrooted tree, whatever is counted.
    void addOnlyTree() {
        if (sizeOf(leafById_) < 3) return;
        const auto trees = static_cast<double>(counts_.trees);
        counts_.clades = {{0}, {1}, {2}};
        counts_.splits = {{0, 1, trees}, {0, 2, trees}, {1, 2, trees}};
    }

    const SourceFile& file_;
    std::map<std::string_view, std::vector<Row>> sections_;
    std::unordered_map<int, int> leafById_;
    std::unordered_map<int, int> cladeById_;
    std::vector<Signature> signatures_; ///< By clade.
    Signature all_ = 0;
    ParsedTree star_;
    CladeCounts counts_;
};

} // namespace

bool isAle(const SourceFile& file) { return trimmed(*file.text).starts_with("#constructor_string"); }

SampleFile readAle(const SourceFile& file) { return AleReader(file).read(); }

ParsedTree amalgamationOf(const SampleFile& ale) {
    std::vector<Gene> leaves;
    for (const ParsedNode& node : ale.leaves.nodes)
        if (node.parent >= 0) leaves.push_back({node.label, SpeciesId{0}}); // any species, so that none is pruned
    const Family family = sampledFamily(ale.sample, leaves);
    ParsedTree tree{.position = ale.leaves.position};
    for (const GeneNode& node : family.tree.nodes) {
        const std::string name = node.gene == noGene ? "" : leaves[node.gene].name;
        tree.nodes.push_back(
            {.parent = node.parent, .quotedBytes = sizeOf(name), .label = name, .support = node.support});
    }
    return tree;
}

} // namespace reticule
