#include "core/io/gene_map.h"

#include "core/base/names.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>

namespace reticule {
namespace {

/// A way to cut a row into cells. Names may hold spaces and colons, so those may also cut just once.
struct Cut {
    std::string_view separators;
    enum { Everywhere, First, Last } where;
};

constexpr std::array cuts{Cut{"\t", Cut::Everywhere}, Cut{",", Cut::Everywhere}, Cut{";", Cut::Everywhere},
                          Cut{":", Cut::First},       Cut{":", Cut::Last},       Cut{" \t", Cut::Everywhere},
                          Cut{" \t", Cut::First},     Cut{" \t", Cut::Last}};
constexpr int speciesColumns = 4;

std::string unquoted(std::string_view cell) {
    cell = trimmed(cell);
    if (cell.size() < 2 || (cell[0] != '"' && cell[0] != '\'') || cell.back() != cell[0]) return std::string(cell);
    std::string out;
    const char quote = cell[0];
    for (std::size_t i = 1; i + 1 < cell.size(); ++i) {
        out += cell[i];
        if (cell[i] == quote && cell[i + 1] == quote) ++i; // a doubled quote stands for one
    }
    return std::string(trimmed(out));
}

std::vector<std::string> cellsOf(std::string_view row, const Cut& cut) {
    std::vector<std::string> cells;
    const auto add = [&](std::string_view cell) {
        if (std::string text = unquoted(cell); !text.empty()) cells.push_back(std::move(text));
    };
    const std::size_t once =
        cut.where == Cut::First ? row.find_first_of(cut.separators) : row.find_last_of(cut.separators);
    std::size_t start = 0;
    bool quoted = false;
    for (std::size_t i = 0; i < row.size(); ++i) {
        if (row[i] == '"') quoted = !quoted;
        const bool isSeparator = !quoted && cut.separators.find(row[i]) != std::string_view::npos;
        const bool cutsHere = cut.where == Cut::Everywhere ? isSeparator : i == once;
        if (!cutsHere) continue;
        add(row.substr(start, i - start));
        start = i + 1;
    }
    add(row.substr(start));
    return cells;
}

/// The genes and patterns that a row names outside its species column.
std::vector<std::string> genesIn(const std::vector<std::string>& cells, int speciesColumn,
                                 const std::unordered_set<std::string>& genes) {
    std::vector<std::string> found;
    for (int i = 0; i < sizeOf(cells); ++i) {
        if (i == speciesColumn) continue;
        for (const std::string& name :
             genes.contains(comparable(cells[i])) ? std::vector{cells[i]} : splitAt(cells[i], ";,"))
            if (genes.contains(comparable(name)) || name.find('*') != std::string::npos) found.push_back(name);
    }
    return found;
}

template <class Use> void forEachRow(std::string_view text, const Use& use) {
    for (int line = 1; !text.empty(); ++line) {
        const std::size_t end = std::min(text.find('\n'), text.size() - 1);
        use(trimmed(text.substr(0, end + 1)), line);
        text.remove_prefix(end + 1);
    }
}

} // namespace

GeneMap::GeneMap(const SourceFile& file, const SpeciesNames& species, const std::unordered_set<std::string>& genes) {
    struct Layout {
        const Cut* cut = nullptr;
        int column = 0;
        int pairs = 0;
    } best;
    for (const Cut& cut : cuts) {
        if (file.text->find_first_of(cut.separators) == std::string::npos) continue;
        std::array<int, speciesColumns> pairs{};
        forEachRow(*file.text, [&](std::string_view row, int) {
            const std::vector<std::string> cells = cellsOf(row, cut);
            for (int column = 0; column < std::min(speciesColumns, sizeOf(cells)); ++column)
                if (species.whole(cells[column]) != noSpecies) pairs[column] += sizeOf(genesIn(cells, column, genes));
        });
        for (const int column : {1, 0, 2, 3}) // where both orders fit alike, the gene comes first
            if (pairs[column] > best.pairs) best = {&cut, column, pairs[column]};
    }
    if (best.cut == nullptr) return;

    forEachRow(*file.text, [&](std::string_view row, int line) {
        const std::vector<std::string> cells = cellsOf(row, *best.cut);
        if (best.column >= sizeOf(cells)) return;
        const std::string& home = cells[best.column];
        for (const std::string& gene : genesIn(cells, best.column, genes)) {
            if (!genes.contains(comparable(gene))) {
                patterns_.emplace_back(comparable(gene), home);
            } else if (const auto [entry, fresh] = exact_.emplace(gene, home);
                       !fresh && comparable(entry->second) != comparable(home)) {
                throw Refusal({file.name, line},
                              concat("The gene ", inQuotes(gene), " is given to both ", inQuotes(entry->second),
                                     " and ", inQuotes(home), ". Remove one of the rows."));
            } else {
                loose_.emplace(comparable(gene), home);
            }
        }
    });
    std::ranges::stable_sort(patterns_, std::greater{}, [](const auto& pattern) { return pattern.first.size(); });
}

void GeneMap::add(const GeneMap& other, const std::string& file) {
    for (const auto& [gene, home] : other.exact_) {
        const auto [entry, fresh] = exact_.emplace(gene, home);
        if (!fresh && comparable(entry->second) != comparable(home))
            throw Refusal({file}, concat("The gene ", inQuotes(gene), " is given to ", inQuotes(home), " here, and to ",
                                         inQuotes(entry->second),
                                         " in another map. Name each map after its family, as f1.link for f1.nwk."));
    }
    loose_.insert(other.loose_.begin(), other.loose_.end());
    for (const auto& pattern : other.patterns_) {
        const auto place = std::ranges::upper_bound(patterns_, pattern.first.size(), std::greater{},
                                                    [](const auto& each) { return each.first.size(); });
        patterns_.insert(place, pattern);
    }
}

const std::string* GeneMap::speciesOf(const std::string& gene) const {
    if (const auto found = exact_.find(gene); found != exact_.end()) return &found->second;
    const std::string lower = comparable(gene);
    if (const auto found = loose_.find(lower); found != loose_.end()) return &found->second;
    for (const auto& [pattern, home] : patterns_)
        if (fitsGlob(pattern, lower)) return &home;
    return nullptr;
}

} // namespace reticule
