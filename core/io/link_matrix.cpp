#include "core/io/link_matrix.h"

#include "core/base/names.h"
#include "core/io/map_rows.h"

#include <algorithm>
#include <functional>

namespace reticule {

namespace {

struct Row {
    std::vector<std::string> cells;
    int line;
};

std::optional<double> countIn(const std::string& cell) {
    const std::optional<double> count = cell.empty() ? 0 : parseNumber(cell);
    return count >= 0 ? count : std::nullopt;
}

/// None if the second row has no number after its name, as in any list of names.
std::vector<Row> rowsOf(const SourceFile& file, std::string_view separators) {
    const Cut cut{separators, Cut::Everywhere};
    const bool isSpaced = separators.starts_with(' ');
    std::vector<Row> rows;
    bool isList = false;
    forEachRow(*file.text, [&](std::string_view text, int line) {
        if (isList || text.empty() || text.starts_with('#')) return;
        rows.push_back({isSpaced ? filledCellsOf(text, cut) : cellsOf(text, cut), line});
        const std::vector<std::string>& cells = rows.back().cells;
        if (rows.size() == 2 && cells.size() > 1) isList = std::none_of(cells.begin() + 1, cells.end(), countIn);
    });
    if (isList || rows.size() < 2) rows.clear();
    return rows;
}

class MatrixReader {
public:
    MatrixReader(const SourceFile& file, const SpeciesNames& species, const std::unordered_set<std::string>& genes)
        : file_(file), species_(species), genes_(genes) {}

    LinkMatrix read(const std::vector<Row>& rows, bool genesAreColumns) const {
        const std::vector<std::string> names = columnNames(rows, genesAreColumns);
        LinkMatrix out;
        for (std::size_t i = 1; i < rows.size(); ++i) {
            const auto& [cells, line] = rows[i];
            for (std::size_t column = 1; column < cells.size(); ++column) {
                if (!isLink(cells[column], column <= names.size(), line, out)) continue;
                const std::string& gene = genesAreColumns ? names[column - 1] : cells[0];
                const std::string& home = genesAreColumns ? cells[0] : names[column - 1];
                if (!isGene(gene)) continue;
                out.links.push_back({gene, home, line});
                if (isSpecies(home)) ++out.known;
            }
        }
        return out;
    }

private:
    bool isGene(const std::string& name) const { return genes_.contains(comparable(name)); }
    bool isSpecies(const std::string& name) const { return species_.whole(name) != noSpecies; }

    /// The corner above the rows' names may be missing, as R writes it.
    std::vector<std::string> columnNames(const std::vector<Row>& rows, bool areGenes) const {
        std::vector<std::string> names = rows[0].cells;
        if (names.empty()) return names;
        const auto hasOneMore = [&](const Row& row) { return row.cells.size() > names.size(); };
        const bool allHaveOneMore = std::all_of(rows.begin() + 1, rows.end(), hasOneMore);
        const bool startsWithName = areGenes ? isGene(names[0]) : isSpecies(names[0]);
        if (names[0].empty() || (!allHaveOneMore && !startsWithName)) names.erase(names.begin());
        return names;
    }

    bool isLink(const std::string& cell, bool hasName, int line, LinkMatrix& out) const {
        const std::optional<double> count = countIn(cell);
        if (cell.empty() || (count && hasName)) return count > 0;
        if (!out.fault)
            out.fault = Refusal(
                {file_.name, line},
                count ? "This row of the matrix has more numbers than the first row has names. Give "
                        "each column a name."
                      : concat("The matrix has ", inQuotes(cell), " in this row. Write 1 for a link, and 0 for none."));
        return false;
    }

    const SourceFile& file_;
    const SpeciesNames& species_;
    const std::unordered_set<std::string>& genes_;
};

} // namespace

LinkMatrix readLinkMatrix(const SourceFile& file, const SpeciesNames& species,
                          const std::unordered_set<std::string>& genes) {
    const MatrixReader reader(file, species, genes);
    LinkMatrix best;
    for (const std::string_view separators : {"\t", ",", ";", " \t"}) {
        if (file.text->find_first_of(separators) == std::string::npos) continue;
        const std::vector<Row> rows = rowsOf(file, separators);
        if (rows.empty()) continue;
        for (const bool genesAreColumns : {true, false}) { // where both fit alike, hosts are rows, as in PACo
            LinkMatrix matrix = reader.read(rows, genesAreColumns);
            if (matrix.known > best.known) best = std::move(matrix);
        }
    }
    return best;
}

} // namespace reticule
