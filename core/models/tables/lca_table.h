#pragma once

#include "core/models/tables/problem.h"

namespace reticule {

/// Duplication and loss on a species tree. A clade is cheapest at the last common ancestor of its species, and
/// pays a loss for each node above, so one cell a clade stands for its whole row.
class LcaTable final : public Table {
public:
    explicit LcaTable(const Problem& problem);

    Cost best(CladeId clade) const override { return lowest_[clade].cost; }
    std::vector<Cell> cells(CladeId clade, Cost limit) const override;
    Cell atRoot(CladeId clade) const override { return cell(clade, problem_.species.network.root()); }
    void listSteps(const Cell& from, Steps& steps) const override;

private:
    Cell cell(CladeId clade, SpeciesId x) const;

    const Problem& problem_;
    std::vector<Cell> lowest_;
};

} // namespace reticule
