// The layout of a row of the dated table, and its best receivers. Private to dated_table.cpp.
#pragma once

#include "core/models/tables/problem.h"

#include <algorithm>
#include <vector>

namespace reticule::dated {

/// A column for each branch, such that those of a slice are the first `width` and none ever moves.
/// A branch shares its column with its first child. For ((A,B)x,C)r:
///
///     column    0  1  2
///     slice 2   r
///     slice 1   x  C
///     slice 0   A  C  B
struct Columns {
    explicit Columns(const Species& species)
        : of(species.network.size()), born(species.slices->count()), width(born.size()) {
        const Network& tree = species.network;
        for (const SpeciesId x : tree.upwards()) born[species.slices->lowest[x]].push_back(x);
        int next = 1;
        for (int slice = sizeOf(born) - 1; slice >= 0; --slice) {
            width[slice] = next;
            for (const SpeciesId x : born[slice]) {
                if (tree.isLeaf(x)) continue;
                of[tree[x].children[0]] = of[x];
                of[tree[x].children[1]] = next;
                ++next;
            }
        }
        lineage.resize(next);
        for (const SpeciesId x : tree.downwards()) lineage[of[x]].push_back(x);
    }

    std::vector<int> of;                         ///< By branch.
    std::vector<std::vector<SpeciesId>> born;    ///< By slice, the branches whose lowest it is.
    std::vector<int> width;                      ///< By slice.
    std::vector<std::vector<SpeciesId>> lineage; ///< By column, its branches from the oldest down.
};

/// The two least costs of a row. A receiver is never the donor itself, so the best may not do.
template <class Narrow> struct Receivers {
    Narrow first = ceiling<Narrow>;
    Narrow second = ceiling<Narrow>;
    int firstColumn = -1;
    int secondColumn = -1;

    Narrow forDonor(int column) const { return column == firstColumn ? second : first; }
    bool operator==(const Receivers&) const = default;

    void consider(Narrow cost, int column) {
        if (cost < first) {
            second = first;
            secondColumn = firstColumn;
            first = cost;
            firstColumn = column;
        } else if (cost < second) {
            second = cost;
            secondColumn = column;
        }
    }

    static Narrow leastOf(const Narrow* row, int from, int to) {
        Narrow least = ceiling<Narrow>;
        for (int i = from; i < to; ++i) least = std::min(least, row[i]);
        return least;
    }

    static Receivers of(const Narrow* row, int width) {
        Receivers best;
        best.first = leastOf(row, 0, width);
        best.firstColumn = static_cast<int>(std::find(row, row + width, best.first) - row);
        best.second = std::min(leastOf(row, 0, best.firstColumn), leastOf(row, best.firstColumn + 1, width));
        for (int i = 0; i < width && best.secondColumn < 0; ++i)
            if (row[i] == best.second && i != best.firstColumn) best.secondColumn = i;
        return best;
    }
};

} // namespace reticule::dated
