// The recurrence of network_table.cpp, with prices that depend on the partial switching. With (v, w) a split of clade
// u, and y and z the children of node x, both either way round, c(u, x) is the least of:
//
//   leaf          0                               if u is a gene of species x
//   duplication   δ + c(v, x) + c(w, x)
//   speciation    tolls + c(v, y) + c(w, z)       if both arcs are possible
//   transfer      τ + c(v, x) + c(w, y)           if the arc to y is possible and secondary
//   descent       toll + c(u, y), and perhaps λ   if the arc to y is possible
//
// An arc is "possible" if some way to decide the open reticulations has it on, and "certain" if all do. Its "toll" is τ
// if it is secondary, and else 0. A descent pays λ if certain arcs lead through z to a leaf, unless both arcs of x are
// secondary. Only prices change from bound to bound, so the sums are listed once, as a program.
//
// Under lineage sorting only the leaves that have genes count, and a speciation pays λ for each of its two arcs.
#include "core/models/switchings/switching_bound.h"

#include "core/base/invariant.h"
#include "core/base/wide_vectors.h"

#include <algorithm>

namespace reticule {
namespace {

constexpr int noCell = -1;
constexpr double bytesPerFork = 64; // with its share of the descents and cells

/// The table as a list of sums, over the cells that can be finite: a clade at a common ancestor of its species.
struct Program {
    struct Fork { ///< cell = left + right + price
        int cell, left, right, price;
    };
    struct Descent { ///< cell = below + price
        int cell, below, price;
    };
    struct Row {
        int endCell, endFork, endDescent; ///< Each starts where the row before ends.
        bool isLeaf;                      ///< Then its first cell is its species.
    };
    std::vector<Fork> forks;
    std::vector<Descent> descents;
    std::vector<Row> rows;

    // Prices by index: the duplication's, then a block for each node. That holds its speciation, a descent for each
    // of its two arcs, and a transfer for each.
    static constexpr int duplication = 0;
    static constexpr int arcsPerNode = 2;
    static constexpr int pricesPerNode = 1 + 2 * arcsPerNode;
    static int priceCount(int nodes) { return 1 + pricesPerNode * nodes; }
    static int speciation(int x) { return priceCount(x); }
    static int descent(int x, int arc) { return speciation(x) + 1 + arc; }
    static int transfer(int x, int arc) { return descent(x, arc) + arcsPerNode; }
};

/// In order of number, so the leaf itself is first.
std::vector<SpeciesId> ancestorsOf(const Network& network, SpeciesId leaf) {
    std::vector<SpeciesId> found{leaf};
    std::vector<bool> seen(network.size());
    for (std::size_t i = 0; i < found.size(); ++i)
        for (const Arc& arc : network[found[i]].arcs) {
            if (seen[arc.parent]) continue;
            seen[arc.parent] = true;
            found.push_back(arc.parent);
        }
    std::ranges::sort(found);
    return found;
}

class Compiler {
public:
    Compiler(const Problem& problem, bool transfers)
        : problem_(problem), network_(problem.species.network), transfers_(transfers),
          alike_(problem.clades.firstAlike()), sites_(alike_.size()), firstCell_(alike_.size()) {}

    Program run() {
        for (const CladeId clade : problem_.clades.upwards()) {
            if (alike_[clade] == clade) addRow(clade);
            requireMemory(bytesPerFork * sizeOf(program_.forks), "The search for a switching", problem_.memory);
            problem_.progress.check();
        }
        return std::move(program_);
    }

private:
    int cellOf(CladeId clade, SpeciesId x) const {
        const std::vector<SpeciesId>& sites = sites_[alike_[clade]];
        const auto found = std::ranges::lower_bound(sites, x);
        if (found == sites.end() || *found != x) return noCell;
        return firstCell_[alike_[clade]] + static_cast<int>(found - sites.begin());
    }

    void addRow(CladeId clade) {
        const auto splits = problem_.clades.splits(clade);
        std::vector<SpeciesId>& sites = sites_[clade];
        if (splits.empty()) sites = ancestorsOf(network_, problem_.clades[clade].species);
        else
            std::ranges::set_intersection(sites_[alike_[splits[0].left]], sites_[alike_[splits[0].right]],
                                          std::back_inserter(sites));
        INVARIANT(!sites.empty()); // the root is above every species
        int cell = program_.rows.empty() ? 0 : program_.rows.back().endCell;
        firstCell_[clade] = cell;
        for (const SpeciesId x : sites) {
            for (const Split& split : splits) addForks(cell, x, split);
            for (int arc = 0; arc < sizeOf(network_[x].children); ++arc) {
                const int below = cellOf(clade, network_[x].children[arc]);
                if (below != noCell) program_.descents.push_back({cell, below, Program::descent(x, arc)});
            }
            ++cell;
        }
        program_.rows.push_back({cell, sizeOf(program_.forks), sizeOf(program_.descents), splits.empty()});
    }

    void addForks(int cell, SpeciesId x, const Split& split) {
        const auto add = [&](SpeciesId y, SpeciesId z, int price) {
            const int left = cellOf(split.left, y);
            const int right = cellOf(split.right, z);
            if (left != noCell && right != noCell) program_.forks.push_back({cell, left, right, price});
        };
        const std::vector<SpeciesId>& children = network_[x].children;
        // Right above a reticulation's only child, a duplication is no cheaper than below.
        if (children.size() != 1 || transfers_) add(x, x, Program::duplication);
        for (int arc = 0; arc < sizeOf(children); ++arc) {
            if (children.size() == 2) add(children[arc], children[1 - arc], Program::speciation(x));
            if (!transfers_ || !network_.isSecondary(x, children[arc])) continue;
            add(x, children[arc], Program::transfer(x, arc));
            add(children[arc], x, Program::transfer(x, arc));
        }
    }

    const Problem& problem_;
    const Network& network_;
    bool transfers_;
    std::vector<CladeId> alike_;
    std::vector<std::vector<SpeciesId>> sites_; ///< By clade, the nodes at which it has a cell, in order.
    std::vector<int> firstCell_;
    Program program_;
};

template <class Narrow> class LaneBound final : public SwitchingBound {
public:
    LaneBound(const Problem& problem, bool transfers)
        : problem_(problem), network_(problem.species.network), transfers_(transfers),
          program_(Compiler(problem, transfers).run()), cells_(program_.rows.back().endCell),
          prices_(Program::priceCount(network_.size())), possible_(Program::arcsPerNode * network_.size()),
          certain_(possible_.size()), counted_(countedLeaves(problem)), alive_(network_.size()) {
        prices_[Program::duplication] = all(capped<Narrow>(problem.costs.duplication));
    }

    std::array<Cost, lanes> bounds(const Switching& base, std::span<const Decision> decisions) override {
        markArcs(base, decisions);
        return run();
    }

private:
    WITH_WIDE_VECTORS std::array<Cost, lanes> run() noexcept {
        setPrices();
        int cell = 0;
        const Program::Fork* fork = program_.forks.data();
        const Program::Descent* descent = program_.descents.data();
        Lanes* cells = cells_.data();
        const Lanes* prices = prices_.data();
        int firstOfRow = 0;
        for (const Program::Row& row : program_.rows) {
            firstOfRow = cell;
            for (; cell < row.endCell; ++cell) cells[cell] = all(ceiling<Narrow>);
            if (row.isLeaf) cells[firstOfRow] = all(0);
            for (const auto* end = program_.forks.data() + row.endFork; fork != end; ++fork) {
                const Lanes children = sum(cells[fork->left], cells[fork->right]);
                cells[fork->cell] = least(cells[fork->cell], sum(children, prices[fork->price]));
            }
            // Descents are listed from the leaves up, so each reads a final cell.
            for (const auto* end = program_.descents.data() + row.endDescent; descent != end; ++descent)
                cells[descent->cell] = least(cells[descent->cell], sum(cells[descent->below], prices[descent->price]));
        }
        // The last row is the whole family's, and its last cell the root's.
        Lanes best = all(ceiling<Narrow>);
        for (int i = problem_.fromRoot ? cell - 1 : firstOfRow; i < cell; ++i) best = least(best, cells[i]);
        std::array<Cost, lanes> out{};
        for (int lane = 0; lane < lanes; ++lane) out[lane] = best[lane];
        return out;
    }

    using Lanes = std::array<Narrow, lanes>;
    using Mask = std::uint16_t; ///< A bit for each lane.
    static constexpr Mask everyLane = 0xFFFF;

    template <class ValueAt> static Lanes each(const ValueAt& valueAt) {
        Lanes out;   // NOLINT(*-member-init): every lane is set, and this is the innermost loop
#pragma GCC unroll 1 // unrolled first, it would not be vectorised
        for (int lane = 0; lane < lanes; ++lane) out[lane] = static_cast<Narrow>(valueAt(lane));
        return out;
    }
    static Lanes all(Narrow value) {
        return each([=](int) { return value; });
    }
    static Lanes sum(const Lanes& a, const Lanes& b) {
        return each([&](int lane) { return a[lane] + b[lane]; });
    }
    static Lanes least(const Lanes& a, const Lanes& b) {
        return each([&](int lane) { return a[lane] < b[lane] ? a[lane] : b[lane]; });
    }
    /// `yes` in the lanes of the mask, and `no` in the others.
    static Lanes where(unsigned mask, Narrow yes, const Lanes& no) {
        static constexpr std::array<Mask, lanes> bit{1,   2,   4,    8,    16,   32,   64,    128,
                                                     256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
        // Written without a branch, which would not be vectorised.
        return each([&, bits = static_cast<Mask>(mask)](int lane) {
            const bool chosen = static_cast<Mask>(bits & bit[lane]) != 0;
            const auto onesIfChosen = -static_cast<Narrow>(chosen);
            return no[lane] ^ ((no[lane] ^ yes) & onesIfChosen);
        });
    }

    static int arcAt(SpeciesId x, int arc) { return Program::arcsPerNode * x + arc; }
    int arcOf(SpeciesId parent, SpeciesId child) const {
        return arcAt(parent, network_[parent].children[0] == child ? 0 : 1);
    }

    void markArcs(const Switching& base, std::span<const Decision> decisions) {
        std::ranges::fill(possible_, everyLane);
        std::ranges::fill(certain_, everyLane);
        for (const SpeciesId hybrid : network_.reticulations())
            for (const Arc& arc : network_[hybrid].arcs) {
                possible_[arcOf(arc.parent, hybrid)] = isOn(base, arc.parent, hybrid) ? everyLane : 0;
                certain_[arcOf(arc.parent, hybrid)] = base[hybrid] == arc.parent ? everyLane : 0;
            }
        for (const auto& [lane, hybrid, parent] : decisions) {
            const unsigned bit = 1U << lane;
            for (const Arc& arc : network_[hybrid].arcs)
                for (std::vector<Mask>* masks : {&possible_, &certain_}) {
                    Mask& mask = (*masks)[arcOf(arc.parent, hybrid)];
                    mask = static_cast<Mask>(arc.parent == parent ? mask | bit : mask & ~bit);
                }
        }
    }

    void setPrices() {
        const Costs& costs = problem_.costs;

        for (const SpeciesId x : network_.upwards()) {
            const std::vector<SpeciesId>& children = network_[x].children;
            std::array<unsigned, 2> sure{}; // the same, through each arc
            std::array<bool, 2> secondary{};
            for (int arc = 0; arc < sizeOf(children); ++arc) {
                sure[arc] = certain_[arcAt(x, arc)] & alive_[children[arc]];
                secondary[arc] = transfers_ && network_.isSecondary(x, children[arc]);
            }
            alive_[x] = counted_[x] ? everyLane : sure[0] | sure[1];
            const auto unlessOff = [](unsigned possible, const Lanes& price) {
                return where(~possible, ceiling<Narrow>, price);
            };
            for (int arc = 0; arc < sizeOf(children); ++arc) {
                const Cost toll = secondary[arc] ? costs.transfer : 0;
                const unsigned loses = secondary[0] && secondary[1] ? 0 : sure[1 - arc];
                const unsigned possible = possible_[arcAt(x, arc)];
                const Lanes tollAlone = all(capped<Narrow>(toll));
                const Lanes descent = where(loses, capped<Narrow>(toll + costs.loss), tollAlone);
                prices_[Program::descent(x, arc)] = unlessOff(possible, descent);
                if (secondary[arc]) prices_[Program::transfer(x, arc)] = unlessOff(possible, tollAlone);
            }
            if (children.size() == 2) {
                const unsigned bothPossible = possible_[arcAt(x, 0)] & possible_[arcAt(x, 1)];
                const Cost tolls =
                    costs.transfer * std::ranges::count(secondary, true) + (problem_.sorts ? 2 * costs.loss : 0);
                prices_[Program::speciation(x)] = unlessOff(bothPossible, all(capped<Narrow>(tolls)));
            }
        }
    }

    const Problem& problem_;
    const Network& network_;
    bool transfers_;
    Program program_;
    std::vector<Lanes> cells_;
    std::vector<Lanes> prices_;
    std::vector<Mask> possible_; ///< By `arcAt`.
    std::vector<Mask> certain_;
    std::vector<bool> counted_;
    std::vector<unsigned> alive_; ///< By node, the lanes in which certain arcs lead to a leaf.
};

} // namespace

std::unique_ptr<SwitchingBound> SwitchingBound::make(const Problem& problem, bool transfers, Cost enough) {
    if (enough < ceiling<std::int16_t>) return std::make_unique<LaneBound<std::int16_t>>(problem, transfers);
    if (enough < ceiling<std::int32_t>) return std::make_unique<LaneBound<std::int32_t>>(problem, transfers);
    return std::make_unique<LaneBound<Cost>>(problem, transfers);
}

} // namespace reticule
