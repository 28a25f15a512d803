#include "core/io/map_rows.h"

namespace reticule {

namespace {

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

} // namespace

std::vector<std::string> cellsOf(std::string_view row, const Cut& cut) {
    std::vector<std::string> cells;
    const std::size_t once =
        cut.where == Cut::First ? row.find_first_of(cut.separators) : row.find_last_of(cut.separators);
    std::size_t start = 0;
    bool quoted = false;
    for (std::size_t i = 0; i < row.size(); ++i) {
        if (row[i] == '"') quoted = !quoted;
        const bool isSeparator = !quoted && cut.separators.find(row[i]) != std::string_view::npos;
        const bool cutsHere = cut.where == Cut::Everywhere ? isSeparator : i == once;
        if (!cutsHere) continue;
        cells.push_back(unquoted(row.substr(start, i - start)));
        start = i + 1;
    }
    cells.push_back(unquoted(row.substr(start)));
    return cells;
}

std::vector<std::string> filledCellsOf(std::string_view row, const Cut& cut) {
    std::vector<std::string> cells = cellsOf(row, cut);
    std::erase(cells, "");
    return cells;
}

} // namespace reticule
