#pragma once

#include "core/base/text.h"

#include <algorithm>

namespace reticule {

/// A way to cut a row of a map into cells. Names may hold spaces and colons, so those may also cut just once.
struct Cut {
    std::string_view separators;
    enum { Everywhere, First, Last } where;
};

/// Trimmed and without their quotes. Empty ones keep their place.
std::vector<std::string> cellsOf(std::string_view row, const Cut& cut);
/// Without the empty ones.
std::vector<std::string> filledCellsOf(std::string_view row, const Cut& cut);

/// Calls `use(row, line)` with each trimmed row.
template <class Use> void forEachRow(std::string_view text, const Use& use) {
    for (int line = 1; !text.empty(); ++line) {
        const std::size_t end = std::min(text.find('\n'), text.size() - 1);
        use(trimmed(text.substr(0, end + 1)), line);
        text.remove_prefix(end + 1);
    }
}

} // namespace reticule
