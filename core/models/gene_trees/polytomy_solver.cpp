// The cost M(k) of having k lineages enter a branch is convex and piecewise linear, with slopes from -δ to λ.
// The paper keeps its two breakpoints, which is enough when δ = λ. Here all of them are kept.
//
// On a branch x with children y and z, where n of the polytomy's children start:
//
//   speciation    C(k) = M_y(k - n) + M_z(k - n)    the n end here, and the others go into both children
//   duplication   M(k) ≤ δ + M(k + 1)
//   loss          M(k) ≤ λ + M(k - 1)
//
// M is the greatest function below C that obeys both bounds, which is C with its steep ends flattened. A branch with no
// child of the polytomy in or below it costs λk. Only the breakpoints are needed to choose each k.
#include "core/models/gene_trees/polytomy_solver.h"

#include "core/base/invariant.h"

#include <algorithm>
#include <list>
#include <map>

namespace reticule {
namespace {

enum class End : std::uint8_t { Few, Many };

/// Where the slope of M rises, and by how much.
class Breakpoints {
public:
    void add(int k, Cost rise) { rises_[k - shift_] += rise; }
    void shift(int by) { shift_ += by; }
    int first() const { return rises_.begin()->first + shift_; }
    int last() const { return rises_.rbegin()->first + shift_; }

    void absorb(Breakpoints other) {
        if (other.rises_.size() > rises_.size()) std::swap(*this, other);
        for (const auto& [k, rise] : other.rises_) add(k + other.shift_, rise);
    }

    /// Flattens one end, since a duplication or a loss changes the number of lineages for less.
    void flatten(Cost amount, End which) {
        while (amount > 0) {
            INVARIANT(!rises_.empty());
            const auto end = which == End::Few ? rises_.begin() : std::prev(rises_.end());
            const Cost taken = std::min(amount, end->second);
            amount -= taken;
            end->second -= taken;
            if (end->second == 0) rises_.erase(end);
        }
    }

private:
    std::map<int, Cost> rises_;
    int shift_ = 0;
};

/// A node of the species tree cut down to the children's ancestors and the forks between them.
struct Station {
    SpeciesId at = noSpecies;
    int parent = -1;
    std::vector<int> below{};
    std::vector<int> own{};   ///< The polytomy's children that start here.
    int skipped = 0;          ///< Nodes between it and its parent, each of which costs a lineage a loss.
    int fewest = 0, most = 0; ///< The lineages worth having at the node.
    int mostPassing = 0;      ///< And worth taking past the skipped nodes.
    int entering = 1;         ///< The lineages that the resolution takes past the skipped nodes.
    int leaving = 0;          ///< And sends on into each child.
};

/// In preorder.
std::vector<Station> stationsOf(const Ancestry& ancestry, const std::vector<SpeciesId>& children) {
    std::vector<SpeciesId> nodes = children;
    const auto preorder = [&](SpeciesId x) { return ancestry.preorder(x); };
    const auto tidy = [&] {
        std::ranges::sort(nodes, {}, preorder);
        nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    };
    tidy();
    for (int i = sizeOf(nodes) - 1; i > 0; --i) nodes.push_back(ancestry.lca(nodes[i - 1], nodes[i]));
    tidy();
    std::vector<Station> stations;
    for (const SpeciesId x : nodes) {
        int parent = sizeOf(stations) - 1;
        while (parent >= 0 && !ancestry.holds(stations[parent].at, x)) parent = stations[parent].parent;
        stations.push_back({.at = x, .parent = parent});
        if (parent < 0) continue;
        stations.back().skipped = ancestry.depth(x) - ancestry.depth(stations[parent].at) - 1;
        stations[parent].below.push_back(sizeOf(stations) - 1);
    }
    for (int i = 0; i < sizeOf(children); ++i) {
        const auto home = std::ranges::lower_bound(nodes, preorder(children[i]), {}, preorder);
        stations[home - nodes.begin()].own.push_back(i);
    }
    return stations;
}

/// Theorem 2, from the leaves up.
void findRanges(std::vector<Station>& stations, const Costs& costs) {
    std::vector<Breakpoints> curves(stations.size());
    for (int s = sizeOf(stations) - 1; s >= 0; --s) {
        Station& station = stations[s];
        Breakpoints& curve = curves[s];
        const auto passEmptyBranches = [&](int count) {
            curve.add(1, count * costs.loss);
            curve.flatten(count * costs.loss, End::Many);
        };
        for (const int below : station.below) curve.absorb(std::move(curves[below]));
        if (station.below.empty()) {
            curve.add(0, costs.duplication + costs.loss);
        } else if (station.below.size() == 1) {
            passEmptyBranches(1);
        } else {
            curve.flatten(costs.duplication, End::Few);
            curve.flatten(costs.loss, End::Many);
        }
        curve.shift(sizeOf(station.own));
        station.fewest = curve.first();
        station.most = curve.last();
        if (station.skipped > 0) passEmptyBranches(station.skipped);
        station.mostPassing = curve.last();
    }
}

/// Chooses the numbers of lineages from the root down, and returns their cost.
Cost countLineages(std::vector<Station>& stations, const Costs& costs) {
    Cost cost = 0;
    for (Station& station : stations) {
        const int offered = station.parent < 0 ? 1 : stations[station.parent].leaving;
        station.entering = std::min(offered, station.mostPassing);
        const int atNode = std::clamp(station.entering, station.fewest, station.most);
        station.leaving = atNode - sizeOf(station.own);
        const int duplications = atNode - station.entering;
        const int lostAtOnce = offered - station.entering;
        const Cost lostOnTheWay = Cost{station.entering} * station.skipped;
        const int lostInEmptyChild = station.below.size() == 1 ? station.leaving : 0;
        cost += costs.duplication * duplications;
        cost += costs.loss * (lostAtOnce + lostOnTheWay + lostInEmptyChild);
    }
    return cost;
}

} // namespace

Resolution resolvePolytomy(const Ancestry& ancestry, const std::vector<SpeciesId>& children, const Costs& costs) {
    std::vector<Station> stations = stationsOf(ancestry, children);
    findRanges(stations, costs);
    Resolution resolution{countLineages(stations, costs), {}};
    const auto join = [&](int left, int right) {
        resolution.joins.emplace_back(left, right);
        return sizeOf(children) + sizeOf(resolution.joins) - 1;
    };
    std::vector<std::list<int>> lineages(stations.size());
    for (int s = sizeOf(stations) - 1; s >= 0; --s) {
        std::list<int>& here = lineages[s];
        // Speciations pair the lineages of the two sides.
        for (const int below : stations[s].below) {
            std::list<int> other = std::move(lineages[below]);
            if (other.size() > here.size()) std::swap(here, other);
            for (auto kept = here.begin(); const int item : other) {
                *kept = join(*kept, item);
                ++kept;
            }
        }
        here.insert(here.end(), stations[s].own.begin(), stations[s].own.end());
        // Duplications join them until few enough are left.
        while (sizeOf(here) > stations[s].entering) {
            INVARIANT(here.size() >= 2);
            const int left = here.front();
            here.pop_front();
            const int right = here.front();
            here.pop_front();
            here.push_back(join(left, right));
        }
    }
    return resolution;
}

} // namespace reticule
