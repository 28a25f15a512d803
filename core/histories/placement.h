#pragma once

#include "core/base/progress.h"
#include "core/histories/table.h"
#include "core/phylo/clades.h"

#include <optional>

namespace reticule {

enum class Obedience : std::uint8_t {
    Strict, ///< The cheapest history in which every placed clade forks on its branch.
    Loose   ///< An optimal history, in which as many as possible do.
};

struct PlacedHistory {
    History history{};       ///< Empty if there is none.
    Cost cost = 0;           ///< In the table's units.
    CladeId stuck = noClade; ///< The first clade that cannot fork on its branch.
};

/// `places` is by clade, with `noSpecies` where any branch will do. The table is of one tree, and must have all its
/// cells. With no `start`, the family starts where its root forks.
PlacedHistory placedHistory(const Table& table, const Clades& clades, const std::vector<SpeciesId>& places,
                            Obedience obedience, const std::optional<Cell>& start, const Progress& progress);

} // namespace reticule
