#pragma once

#include "core/histories/history.h"
#include "core/phylo/species.h"

#include <vector>

namespace reticule {

/// A history cut below the duplications of the oldest branch that has any. The parts are the subfamilies, in the order
/// of the history, and any genes outside them are the last. A family with no duplication is its one subfamily.
struct Subfamilies {
    Subfamilies(const History& history, const Species& species);

    struct Member {
        int root; ///< Its first node. That of the history for the genes outside the others.
        Signature genes = 0;
        int size = 0;
    };

    std::vector<Member> members;
    std::vector<int> of;   ///< By node, an index into `members`, or -1 above the cut.
    std::vector<int> cuts; ///< The duplications that part them, parents first.

    int count() const { return sizeOf(members); }
};

/// Part of a history, as a history of its own.
struct HistoryPart {
    History history;
    std::vector<int> nodeOf; ///< By node, the one of the whole history.
};

/// From a node down. With `genes`, by gene, only the lines to those and the losses along them.
HistoryPart partOf(const History& history, int root, const std::vector<bool>& genes = {});
HistoryPart partOf(const History& history, const Subfamilies& subfamilies, int member);

} // namespace reticule
