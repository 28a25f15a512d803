#pragma once

#include "core/histories/supports.h"
#include "core/phylo/network.h"

namespace reticule {

/// Without transfers, a rooted binary gene tree has one history on a switching: each clade at the last common ancestor
/// of its species. This lists its steps with no table, passes too, for when there are hundreds of switchings to go
/// through.
class LcaEvents {
public:
    LcaEvents(const Network& network, const Clades& clades)
        : network_(network), clades_(clades), liveChildren_(network.size()), places_(clades.size()) {}

    /// Good until the next call.
    const std::vector<SupportedEvent>& on(const Switching& switching);

private:
    SpeciesId parentOf(SpeciesId x, const Switching& switching) const {
        return network_.isReticulation(x) ? switching[x] : network_.parent(x);
    }
    SpeciesId ancestorOf(SpeciesId a, SpeciesId b, const Switching& switching) const;
    void addDescent(CladeId clade, SpeciesId from, bool leavesFrom, const Switching& switching);

    const Network& network_;
    const Clades& clades_;
    std::vector<int> liveChildren_;
    std::vector<SpeciesId> places_;
    std::vector<SupportedEvent> events_;
};

} // namespace reticule
