#include "core/models/switchings/switching_bound.h"

#include <algorithm>

namespace reticule {
namespace {

/// The table as a list of sums, over the cells that can be finite: a clade at a common ancestor of its species.
struct Program {
    struct Fork { ///< cell = left + right + price
        int cell, left, right, price;
    };
    struct Descent { ///< cell = below + price
        int cell, below, price;
    };
    struct Row {
        int endCell, endFork, endDescent;
        bool isLeaf; ///< Then its first cell is its species.
    };
    std::vector<Fork> forks;
    std::vector<Descent> descents;
    std::vector<Row> rows;

    // Prices by index. Each node has one for a speciation, and two for each of its arcs.
    static constexpr int duplication = 0;
    static int speciation(int x) { return 1 + 5 * x; }
    static int descent(int x, int arc) { return 2 + 5 * x + arc; }
    static int transfer(int x, int arc) { return 4 + 5 * x + arc; }
};

std::vector<SpeciesId> ancestorsOf(const Network& network, SpeciesId leaf) {
    std::vector<SpeciesId> found{leaf};
    std::vector<bool> seen(network.size());
    for (std::size_t i = 0; i < found.size(); ++i)
        for (const Arc& arc : network[found[i]].arcs)
            if (!seen[arc.parent]) seen[found.emplace_back(arc.parent)] = true;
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
            requireMemory(64.0 * sizeOf(program_.forks), "The search for a switching", problem_.memory);
            problem_.progress.check();
        }
        return std::move(program_);
    }

private:
    int cellOf(CladeId clade, SpeciesId x) const {
        const std::vector<SpeciesId>& sites = sites_[alike_[clade]];
        const auto found = std::ranges::lower_bound(sites, x);
        return found == sites.end() || *found != x
                   ? -1
                   : firstCell_[alike_[clade]] + static_cast<int>(found - sites.begin());
    }

    void addRow(CladeId clade) {
        const auto splits = problem_.clades.splits(clade);
        std::vector<SpeciesId>& sites = sites_[clade];
        if (splits.empty()) sites = ancestorsOf(network_, problem_.clades[clade].species);
        else
            std::ranges::set_intersection(sites_[alike_[splits[0].left]], sites_[alike_[splits[0].right]],
                                          std::back_inserter(sites));
        int cell = firstCell_[clade] = program_.rows.empty() ? 0 : program_.rows.back().endCell;
        for (const SpeciesId x : sites) {
            for (const Split& split : splits) addForks(cell, x, split);
            for (int arc = 0; arc < sizeOf(network_[x].children); ++arc)
                if (const int below = cellOf(clade, network_[x].children[arc]); below >= 0)
                    program_.descents.push_back({cell, below, Program::descent(x, arc)});
            ++cell;
        }
        program_.rows.push_back({cell, sizeOf(program_.forks), sizeOf(program_.descents), splits.empty()});
    }

    void addForks(int cell, SpeciesId x, const Split& split) {
        const auto add = [&](SpeciesId y, SpeciesId z, int price) {
            const int left = cellOf(split.left, y);
            const int right = cellOf(split.right, z);
            if (left >= 0 && right >= 0) program_.forks.push_back({cell, left, right, price});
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
    std::vector<std::vector<SpeciesId>> sites_;
    std::vector<int> firstCell_;
    Program program_;
};

template <class Narrow> class LaneBound final : public SwitchingBound {
public:
    LaneBound(const Problem& problem, bool transfers)
        : problem_(problem), network_(problem.species.network), transfers_(transfers),
          program_(Compiler(problem, transfers).run()), cells_(program_.rows.back().endCell),
          prices_(Program::speciation(network_.size())), possible_(2 * network_.size()), certain_(2 * network_.size()) {
        prices_[Program::duplication] = all(capped<Narrow>(problem.costs.duplication));
    }

    std::array<Cost, lanes> bounds(const Switching& base, std::span<const Decision> decisions) override {
        markArcs(base, decisions);
        setPrices();
        int cell = 0;
        const Program::Fork* fork = program_.forks.data();
        const Program::Descent* descent = program_.descents.data();
        Lanes* cells = cells_.data();
        const Lanes* prices = prices_.data();
        int firstOfRow = 0;
        for (const Program::Row& row : program_.rows) {
            for (firstOfRow = cell; cell < row.endCell; ++cell) cells[cell] = all(ceiling<Narrow>);
            if (row.isLeaf) cells[firstOfRow] = all(0);
            for (const auto* end = program_.forks.data() + row.endFork; fork != end; ++fork)
                cells[fork->cell] =
                    least(cells[fork->cell], sum(sum(cells[fork->left], cells[fork->right]), prices[fork->price]));
            for (const auto* end = program_.descents.data() + row.endDescent; descent != end; ++descent)
                cells[descent->cell] = least(cells[descent->cell], sum(cells[descent->below], prices[descent->price]));
        }
        Lanes best = all(ceiling<Narrow>);
        for (int i = firstOfRow; i < cell; ++i) best = least(best, cells[i]);
        std::array<Cost, lanes> out{};
        for (int lane = 0; lane < lanes; ++lane) out[lane] = best[lane];
        return out;
    }

private:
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
    static Lanes where(unsigned mask, Narrow yes, const Lanes& no) {
        static constexpr std::array<Mask, lanes> bit{1,   2,   4,    8,    16,   32,   64,    128,
                                                     256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
        // Written without a branch, which would not be vectorised.
        return each([&, bits = static_cast<Mask>(mask)](int lane) {
            return no[lane] ^ ((no[lane] ^ yes) & -static_cast<Narrow>(static_cast<Mask>(bits & bit[lane]) != 0));
        });
    }

    int arcOf(SpeciesId parent, SpeciesId child) const {
        return 2 * parent + (network_[parent].children[0] == child ? 0 : 1);
    }

    void markArcs(const Switching& base, std::span<const Decision> decisions) {
        std::ranges::fill(possible_, everyLane);
        std::ranges::fill(certain_, everyLane);
        for (const SpeciesId hybrid : network_.reticulations())
            for (const Arc& arc : network_[hybrid].arcs) {
                possible_[arcOf(arc.parent, hybrid)] = isOn(base, arc.parent, hybrid) ? everyLane : 0;
                certain_[arcOf(arc.parent, hybrid)] = base[hybrid] == arc.parent ? everyLane : 0;
            }
        for (const auto& [lane, hybrid, parent] : decisions)
            for (const Arc& arc : network_[hybrid].arcs)
                for (std::vector<Mask>* masks : {&possible_, &certain_}) {
                    Mask& mask = (*masks)[arcOf(arc.parent, hybrid)];
                    mask = static_cast<Mask>(arc.parent == parent ? mask | (1U << lane) : mask & ~(1U << lane));
                }
    }

    void setPrices() {
        const Costs& costs = problem_.costs;
        std::vector<unsigned> alive(network_.size());
        for (const SpeciesId x : network_.upwards()) {
            const std::vector<SpeciesId>& children = network_[x].children;
            std::array<unsigned, 2> sure{};
            std::array<bool, 2> side{};
            for (int arc = 0; arc < sizeOf(children); ++arc) {
                sure[arc] = certain_[2 * x + arc] & alive[children[arc]];
                side[arc] = transfers_ && network_.isSecondary(x, children[arc]);
            }
            alive[x] = children.empty() ? everyLane : sure[0] | sure[1];
            const auto unlessOff = [](unsigned possible, const Lanes& price) {
                return where(~possible, ceiling<Narrow>, price);
            };
            for (int arc = 0; arc < sizeOf(children); ++arc) {
                const Cost toll = side[arc] ? costs.transfer : 0;
                const unsigned loses = side[0] && side[1] ? 0 : sure[1 - arc];
                prices_[Program::descent(x, arc)] = unlessOff(
                    possible_[2 * x + arc], where(loses, capped<Narrow>(toll + costs.loss), all(capped<Narrow>(toll))));
                if (side[arc])
                    prices_[Program::transfer(x, arc)] = unlessOff(possible_[2 * x + arc], all(capped<Narrow>(toll)));
            }
            if (children.size() == 2)
                prices_[Program::speciation(x)] =
                    unlessOff(possible_[2 * x] & possible_[2 * x + 1],
                              all(capped<Narrow>(costs.transfer * std::ranges::count(side, true))));
        }
    }

    const Problem& problem_;
    const Network& network_;
    bool transfers_;
    Program program_;
    std::vector<Lanes> cells_;
    std::vector<Lanes> prices_;
    std::vector<Mask> possible_; ///< By arc: 2x and 2x + 1 lead to the children of x.
    std::vector<Mask> certain_;
};

} // namespace

std::unique_ptr<SwitchingBound> SwitchingBound::make(const Problem& problem, bool transfers, Cost enough) {
    if (enough < ceiling<std::int16_t>) return std::make_unique<LaneBound<std::int16_t>>(problem, transfers);
    if (enough < ceiling<std::int32_t>) return std::make_unique<LaneBound<std::int32_t>>(problem, transfers);
    return std::make_unique<LaneBound<Cost>>(problem, transfers);
}

} // namespace reticule
