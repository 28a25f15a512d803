#pragma once

#include "core/base/progress.h"
#include "core/histories/table.h"
#include "core/phylo/clades.h"

namespace reticule {

/// Another event or place for a gene node, and what the cheapest history that has it costs above the optimum.
struct Alternative {
    EventKey key;
    CladeId sentClade = noClade;
    Cost extra = 0;
    std::vector<Cell> way{}; ///< From the root to the gene node, in that history.
};

/// The cheapest few, in order, that cost at most `slack` more. Empty if no rooting or resolution has these genes.
std::vector<Alternative> alternativesFor(const Table& table, const Clades& clades, Signature genes, Cost slack,
                                         const Progress& progress);

/// That history. Elsewhere it has the events of `like`, where they cost no more.
History historyWith(const Alternative& alternative, const Table& table, const Clades& clades, const History& like,
                    const Progress& progress);

} // namespace reticule
