#pragma once

#include "core/models/tables/problem.h"

#include <algorithm>
#include <vector>

namespace reticule {

/// A row of costs for each clade, with a column for each species node. Clades that are alike share a row.
template <class Narrow> class Rows {
public:
    explicit Rows(const Problem& problem, const std::vector<CladeId>& alike)
        : width_(problem.species.network.size()), start_(alike.size()) {
        std::size_t cells = 0;
        for (const CladeId clade : problem.clades.upwards()) {
            if (alike[clade] == clade) {
                distinct_.push_back(clade);
                start_[clade] = cells;
                cells += width_;
            } else {
                start_[clade] = start_[alike[clade]];
            }
        }
        requireMemory(static_cast<double>(cells * sizeof(Narrow)), "The table of this family", problem.memory);
        cells_.assign(cells, ceiling<Narrow>);
    }
    explicit Rows(const Problem& problem) : Rows(problem, problem.clades.firstAlike()) {}

    /// The clades whose rows need filling, in order.
    const std::vector<CladeId>& distinct() const { return distinct_; }
    Narrow* operator[](CladeId clade) { return cells_.data() + start_[clade]; }
    const Narrow* operator[](CladeId clade) const { return cells_.data() + start_[clade]; }
    Cell cell(CladeId clade, SpeciesId x) const {
        return {.clade = clade, .at = x, .cost = widened((*this)[clade][x])};
    }
    Cost best(CladeId clade) const { return widened(*std::min_element((*this)[clade], (*this)[clade] + width_)); }

    std::vector<Cell> cells(CladeId clade, Cost limit) const {
        std::vector<Cell> found;
        for (const SpeciesId x : IdRange<SpeciesId>::upTo(width_))
            if (cell(clade, x).cost <= limit) found.push_back(cell(clade, x));
        return found;
    }

private:
    int width_;
    std::vector<std::size_t> start_; ///< By clade, where its row begins in `cells_`.
    std::vector<CladeId> distinct_;
    std::vector<Narrow> cells_;
};

} // namespace reticule
