#include "core/phylo/time_slices.h"

#include "core/base/refusal.h"
#include "core/base/text.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace reticule {
namespace {

constexpr double ultrametricTolerance = 0.0015; // of the height
constexpr double roundingError = 1e-10;         // of the height

/// Dates no further apart than `noise` share a slice, except that a parent never shares its child's.
TimeSlices cut(const Network& tree, const std::vector<double>& date, double noise) {
    std::vector<double> sorted = date;
    std::ranges::sort(sorted);
    std::vector<double> distinct;
    for (const double value : sorted)
        if (distinct.empty() || value > distinct.back() + noise) distinct.push_back(value);

    struct Moment {
        int date = 0;    ///< An index into `distinct`.
        int nesting = 0; ///< A place among nested nodes of that date.

        bool operator<(const Moment& other) const {
            return std::tie(date, nesting) < std::tie(other.date, other.nesting);
        }
    };
    std::vector<Moment> moment(tree.size());
    std::map<Moment, int> sliceOf;
    for (const SpeciesId x : tree.upwards()) {
        const auto later = std::ranges::upper_bound(distinct, date[x]);
        moment[x].date = static_cast<int>(later - distinct.begin()) - 1;
        for (const SpeciesId child : tree[x].children)
            moment[x] = std::max(moment[x], Moment{moment[child].date, moment[child].nesting + 1});
        sliceOf.try_emplace(moment[x]); // numbered below, once all are known
    }
    TimeSlices slices;
    for (auto& [when, slice] : sliceOf) {
        slice = slices.count();
        slices.dates.push_back(distinct[when.date]);
    }
    for (const SpeciesId x : tree.upwards()) slices.lowest.push_back(sliceOf[moment[x]]);
    return slices;
}

} // namespace

TimeSlices slicesFromLengths(const Network& tree) {
    std::vector<double> depth(tree.size());
    for (const SpeciesId x : tree.downwards()) {
        if (x == tree.root()) continue;
        const auto& length = tree[x].arcs[0].length;
        if (!length)
            throw Refusal(
                concat("The species tree has no dates: the branch above ", inQuotes(tree[x].name), " has no length."),
                Cure::UndatedModel);
        depth[x] = depth[tree.parent(x)] + *length;
    }
    const auto [nearest, farthest] = std::ranges::minmax(tree.leaves(), {}, [&](SpeciesId x) { return depth[x]; });
    const double height = depth[farthest];
    const double noise = height - depth[nearest];
    if (noise > ultrametricTolerance * height)
        throw Refusal(concat("The species tree's branch lengths are not dates: ", inQuotes(tree[nearest].name), " is ",
                             decimal(depth[nearest], 6), " from the root, and ", inQuotes(tree[farthest].name), " is ",
                             decimal(height, 6), "."),
                      Cure::UndatedModel);
    if (height <= 0 && tree.size() > 1)
        throw Refusal("The species tree has no dates: its branches have no length.", Cure::UndatedModel);
    std::vector<double> date(tree.size());
    for (const SpeciesId x : tree.upwards()) {
        if (tree[x].arcs.size() == 1 && depth[x] < depth[tree.parent(x)] - ultrametricTolerance * height)
            throw Refusal(concat("The species tree's branch lengths are not dates: the branch above ",
                                 inQuotes(tree[x].name), " is negative."),
                          Cure::UndatedModel);
        date[x] = tree.isLeaf(x) ? 0 : std::max(0.0, height - depth[x]);
    }
    return cut(tree, date, noise + roundingError * height);
}

TimeSlices slicesFromRanks(const Network& tree) {
    std::vector<double> date(tree.size());
    for (const SpeciesId x : tree.upwards()) {
        if (tree.isLeaf(x)) continue;
        const double oldestChild = std::max(date[tree[x].children.front()], date[tree[x].children.back()]);
        date[x] = oldestChild;
        if (tree[x].resolves) continue;
        const auto rank = parseNumber(tree[x].label);
        if (!rank && x != tree.root())
            throw Refusal(concat("Species node ", inQuotes(tree[x].name),
                                 " has no rank. Label each inner node with a number, larger being older."),
                          Cure::UndatedModel);
        date[x] = rank.value_or(oldestChild + 1);
        if (date[x] <= oldestChild && (oldestChild > 0 || date[x] < 0))
            throw Refusal(concat("Species node ", inQuotes(tree[x].name), " has rank ", date[x],
                                 ", which is not above its child's ", oldestChild, ". Larger ranks must be older."),
                          Cure::UndatedModel);
    }
    for (const SpeciesId x : tree.downwards())
        if (tree[x].resolves) date[x] = date[tree.parent(x)];
    TimeSlices slices = cut(tree, date, 0);
    slices.ranks = true;
    return slices;
}

} // namespace reticule
