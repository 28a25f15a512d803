#include "core/io/gene_map.h"

#include "core/base/names.h"
#include "core/io/link_matrix.h"
#include "core/io/map_rows.h"

#include <algorithm>
#include <array>
#include <set>

namespace reticule {

namespace {

constexpr std::array cuts{Cut{"\t", Cut::Everywhere}, Cut{",", Cut::Everywhere}, Cut{";", Cut::Everywhere},
                          Cut{":", Cut::First},       Cut{":", Cut::Last},       Cut{" \t", Cut::Everywhere},
                          Cut{" \t", Cut::First},     Cut{" \t", Cut::Last}};
constexpr int speciesColumns = 4;

using Cells = std::vector<std::string>;

/// Reads a map that is a list, with a species in one column and its genes in the others.
class ListReader {
public:
    ListReader(const SourceFile& file, const SpeciesNames& species, const std::unordered_set<std::string>& genes,
               bool severalHosts)
        : text_(*file.text), species_(species), genes_(genes), severalHosts_(severalHosts) {
        for (const Cut& cut : cuts)
            if (text_.find_first_of(cut.separators) != std::string::npos) consider(cut);
    }

    /// Of a gene and a known species, in the best layout.
    int pairs() const { return pairs_; }

    /// Calls `use(gene, home, line)`.
    template <class Use> void forEachLink(const Use& use) const {
        if (cut_ == nullptr) return;
        const std::set<int> furtherColumns = severalHosts_ ? columnsWithHosts() : std::set<int>();
        forEachRow(text_, [&](std::string_view row, int line) {
            const Cells cells = filledCellsOf(row, *cut_);
            if (column_ >= sizeOf(cells)) return;
            Homes homes;
            for (int i = 0; i < sizeOf(cells); ++i)
                if (i == column_ || (furtherColumns.contains(i) && genesIn(cells[i]).empty()))
                    std::ranges::move(homesIn(cells[i]), std::back_inserter(homes));
            for (const std::string& gene : genesIn(cells, column_))
                for (const std::string& home : homes) use(gene, home, line);
        });
    }

private:
    bool isGene(const std::string& name) const { return genes_.contains(comparable(name)); }
    int knownAmong(const Homes& homes) const {
        const auto isKnown = [&](const std::string& home) { return species_.whole(home) != noSpecies; };
        return static_cast<int>(std::ranges::count_if(homes, isKnown));
    }

    /// The genes and patterns that a cell names.
    Cells genesIn(const std::string& cell) const {
        if (isGene(cell)) return {cell};
        Cells names = splitAt(cell, ";,");
        std::erase_if(names,
                      [&](const std::string& name) { return !isGene(name) && name.find('*') == std::string::npos; });
        return names;
    }

    Cells genesIn(const Cells& cells, int speciesColumn) const {
        Cells found;
        for (int i = 0; i < sizeOf(cells); ++i)
            if (i != speciesColumn) std::ranges::move(genesIn(cells[i]), std::back_inserter(found));
        return found;
    }

    /// The one species that a cell names, or the several that it lists.
    Homes homesIn(const std::string& cell) const {
        if (species_.whole(cell) != noSpecies) return {cell};
        Homes listed = filledCellsOf(cell, {";,|", Cut::Everywhere});
        const int known = listed.size() > 1 || listed != Homes{cell} ? knownAmong(listed) : 0;
        if (known > 0 && (severalHosts_ || known == sizeOf(listed))) return listed;
        Homes words = filledCellsOf(cell, {" \t", Cut::Everywhere});
        if (words.size() > 1 && severalHosts_ && knownAmong(words) == sizeOf(words)) return words;
        return {cell};
    }

    void consider(const Cut& cut) {
        std::array<int, speciesColumns> pairs{};
        forEachRow(text_, [&](std::string_view row, int) {
            const Cells cells = filledCellsOf(row, cut);
            if (cells.size() < 2) return;
            for (int column = 0; column < std::min(speciesColumns, sizeOf(cells)); ++column)
                if (const int known = knownAmong(homesIn(cells[column])); known > 0)
                    pairs[column] += known * sizeOf(genesIn(cells, column));
        });
        for (const int column : {1, 0, 2, 3}) { // where both orders fit alike, the gene comes first
            if (pairs[column] <= pairs_) continue;
            cut_ = &cut;
            column_ = column;
            pairs_ = pairs[column];
        }
    }

    /// A row may list a host in each cell. A column that never has one holds something else, such as a place.
    std::set<int> columnsWithHosts() const {
        std::set<int> columns;
        forEachRow(text_, [&](std::string_view row, int) {
            const Cells cells = filledCellsOf(row, *cut_);
            for (int i = 0; i < sizeOf(cells); ++i)
                if (knownAmong(homesIn(cells[i])) > 0 && !isGene(cells[i])) columns.insert(i);
        });
        return columns;
    }

    std::string_view text_;
    const SpeciesNames& species_;
    const std::unordered_set<std::string>& genes_;
    bool severalHosts_;
    const Cut* cut_ = nullptr;
    int column_ = 0;
    int pairs_ = 0;
};

} // namespace

GeneMap::GeneMap(const SourceFile& file, const SpeciesNames& species, const std::unordered_set<std::string>& genes,
                 bool severalHosts)
    : severalHosts_(severalHosts) {
    const ListReader list(file, species, genes, severalHosts);
    const LinkMatrix matrix = readLinkMatrix(file, species, genes);
    if (matrix.known > 0 && matrix.known >= list.pairs()) {
        if (matrix.fault) throw Refusal(*matrix.fault);
        for (const auto& [gene, home, line] : matrix.links) link(gene, home, {file.name, line});
        return;
    }
    list.forEachLink([&](const std::string& gene, const std::string& home, int line) {
        if (genes.contains(comparable(gene))) link(gene, home, {file.name, line});
        else linkPattern(comparable(gene), home);
    });
}

bool GeneMap::addHome(Homes& homes, const std::string& home) const {
    const auto isSame = [&](const std::string& each) { return each == home || comparable(each) == comparable(home); };
    if (std::ranges::any_of(homes, isSame)) return true;
    if (!homes.empty() && !severalHosts_) return false;
    homes.push_back(home);
    return true;
}

void GeneMap::link(const std::string& gene, const std::string& home, const Position& position) {
    if (Homes& homes = exact_[gene]; !addHome(homes, home))
        throw Refusal(position,
                      concat("The gene ", inQuotes(gene), " is given to both ", inQuotes(homes[0]), " and ",
                             inQuotes(home), ". Remove one of the two."),
                      Cure::SeveralHosts);
    addHome(loose_[comparable(gene)], home);
}

void GeneMap::linkPattern(const std::string& pattern, const std::string& home) {
    const auto asLong = std::ranges::equal_range(patterns_, pattern.size(), std::greater{},
                                                 [](const auto& each) { return each.first.size(); });
    const auto same = std::ranges::find(asLong, pattern, &std::pair<std::string, Homes>::first);
    if (same != asLong.end()) addHome(same->second, home);
    else patterns_.emplace(asLong.end(), pattern, Homes{home});
}

void GeneMap::add(const GeneMap& other, const std::string& file) {
    for (const auto& [gene, homes] : other.exact_)
        for (const std::string& home : homes)
            if (Homes& own = exact_[gene]; !addHome(own, home))
                throw Refusal({file},
                              concat("The gene ", inQuotes(gene), " is given to ", inQuotes(home), " here, and to ",
                                     inQuotes(own[0]),
                                     " in another map. Name each map after its family, as f1.link for f1.nwk."),
                              Cure::SeveralHosts);
    for (const auto& [gene, homes] : other.loose_)
        for (const std::string& home : homes) addHome(loose_[gene], home);
    for (const auto& [pattern, homes] : other.patterns_)
        for (const std::string& home : homes) linkPattern(pattern, home);
}

const Homes* GeneMap::homesOf(const std::string& gene) const {
    if (const auto found = exact_.find(gene); found != exact_.end()) return &found->second;
    const std::string lower = comparable(gene);
    if (const auto found = loose_.find(lower); found != loose_.end()) return &found->second;
    for (const auto& [pattern, homes] : patterns_)
        if (fitsGlob(pattern, lower)) return &homes;
    return nullptr;
}

} // namespace reticule
