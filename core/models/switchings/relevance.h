#pragma once

#include "core/models/tables/problem.h"

namespace reticule {

/// Tells which reticulations can still change a family's cost. The others tie every way, and need no search.
class Relevance {
public:
    Relevance(const Problem& problem, bool transfers);

    std::vector<SpeciesId> openAndRelevant(const Switching& switching, const std::vector<SpeciesId>& hybrids) const;

private:
    const Network& network_;
    std::vector<int> occupied_; ///< By node, 1 for a species that has a gene.
    int speciesCount_ = 0;
    std::vector<bool> counted_;
    bool sorts_;
    bool staysLow_; ///< No optimal history starts above the common ancestor of its species.
};

} // namespace reticule
