#include "core/models/parsimony/lca_events.h"

#include <algorithm>

namespace reticule {

SpeciesId LcaEvents::ancestorOf(SpeciesId a, SpeciesId b, const Switching& switching) const {
    while (a != b) {
        if (a < b) a = parentOf(a, switching);
        else b = parentOf(b, switching);
    }
    return a;
}

/// The steps between a clade's place and its parent's. `leavesFrom` says that the parent's event has taken the first.
void LcaEvents::addDescent(CladeId clade, SpeciesId from, bool leavesFrom, const Switching& switching) {
    const Signature genes = clades_[clade].signature;
    for (SpeciesId below = places_[clade]; below != from;) {
        const SpeciesId x = parentOf(below, switching);
        if (x == from && leavesFrom) return;
        const std::vector<SpeciesId>& children = network_[x].children;
        const SpeciesId other = children.front() == below ? children.back() : children.front();
        if (liveChildren_[x] == 2) events_.push_back({{genes, Move::SpeciationLoss, x, other}, clade, noClade, other});
        else events_.push_back({{genes, Move::Pass, x}, clade});
        below = x;
    }
}

const std::vector<SupportedEvent>& LcaEvents::on(const Switching& switching) {
    std::ranges::fill(liveChildren_, 0);
    for (const SpeciesId x : network_.upwards())
        if (x != network_.root() && (network_.isLeaf(x) || liveChildren_[x] > 0))
            ++liveChildren_[parentOf(x, switching)];

    events_.clear();
    for (const CladeId clade : clades_.upwards()) {
        const Signature genes = clades_[clade].signature;
        if (clades_.isLeaf(clade)) {
            places_[clade] = clades_[clade].species;
            events_.push_back({{genes, Move::Leaf, places_[clade]}, clade});
            continue;
        }
        const auto [left, right] = clades_.splits(clade)[0];
        const SpeciesId x = ancestorOf(places_[left], places_[right], switching);
        const bool speciates = places_[left] != x && places_[right] != x;
        places_[clade] = x;
        events_.push_back({{genes, speciates ? Move::Speciation : Move::Duplication, x}, clade});
        addDescent(left, x, speciates, switching);
        addDescent(right, x, speciates, switching);
    }
    return events_;
}

} // namespace reticule
