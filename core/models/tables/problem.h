#pragma once

#include "core/base/memory.h"
#include "core/base/progress.h"
#include "core/histories/table.h"
#include "core/phylo/clades.h"
#include "core/phylo/species.h"

#include <algorithm>
#include <limits>
#include <memory>
#include <optional>
#include <span>

namespace reticule {

/// What a table is filled from. It must outlive the table.
struct Problem {
    const Species& species;
    const Clades& clades;
    Costs costs; ///< In any unit.
    Switching switching{};
    Progress progress{};
    double memory = memoryBudget();
    bool fromRoot = false; ///< The family starts on the root's branch.
    bool sorts = false;    ///< Lineages pay for each branch that they go down, as sorting_table.cpp has it.
    Cost slack = 0;        ///< A cell need be right only if some history within this much of the optimum has it.
};

using Fill = std::unique_ptr<Table> (*)(const Problem&);

std::unique_ptr<Table> fillDl(const Problem& problem);
std::unique_ptr<Table> fillLgt(const Problem& problem);
std::unique_ptr<Table> fillDated(const Problem& problem);
std::unique_ptr<Table> fillUndated(const Problem& problem);
std::unique_ptr<Table> fillSorting(const Problem& problem);

/// The table itself, or if the problem asks for that, one in which every clade starts on the root's branch.
std::unique_ptr<Table> withOrigin(std::unique_ptr<Table> table, const Problem& problem);

/// By node, whether it is a leaf that keeps the branches above it alive: any leaf, or under sorting one with a gene.
std::vector<bool> countedLeaves(const Problem& problem);

/// The same costs in the smallest whole numbers, and the unit that they are then in.
std::pair<Costs, Cost> reduced(Costs costs, bool withTransfers);

/// The steps that every model shares. `cell(clade, y)` is the clade on entering branch y, or where it is if y is
/// `from.at`. `children` are the two branches that the site forks into, or none. `splits` are those worth trying, if
/// not all.
template <class CellAt>
void listVerticalSteps(const Problem& problem, const Cell& from, std::span<const SpeciesId> children,
                       const CellAt& cell, Steps& steps, std::optional<std::span<const Split>> splits = {}) {
    if (problem.clades[from.clade].species == from.at && from.slice <= 0) steps.offer({Move::Leaf});
    for (const auto [left, right] : splits.value_or(problem.clades.splits(from.clade))) {
        for (std::size_t i = 0; i < children.size(); ++i)
            steps.offer({Move::Speciation, 0, cell(left, children[i]), cell(right, children[1 - i])});
        steps.offer(
            {Move::Duplication, problem.costs.duplication, cell(left, from.at), cell(right, from.at), noSpecies, true});
    }
    for (std::size_t i = 0; i < children.size(); ++i)
        steps.offer({Move::SpeciationLoss, problem.costs.loss, cell(from.clade, children[i]), {}, children[1 - i]});
}

/// Narrow cells vectorise better and take less memory. They stop counting at `ceiling`, below which they are exact.
template <class Narrow> inline constexpr Narrow ceiling = static_cast<Narrow>(std::numeric_limits<Narrow>::max() / 4);
template <> inline constexpr Cost ceiling<Cost> = impossible;

template <class Narrow> Narrow capped(Cost cost) { return static_cast<Narrow>(std::min<Cost>(cost, ceiling<Narrow>)); }
template <class Narrow> Cost widened(Narrow cost) { return cost >= ceiling<Narrow> ? impossible : cost; }

/// The table in the narrowest cells that hold its optimum, with room to look at costlier histories.
template <template <class> class TableOf, class... Extras>
std::unique_ptr<Table> narrowest(const Problem& problem, Extras... extras) {
    const Cost room =
        std::max(problem.slack, 4 * (problem.costs.duplication + problem.costs.transfer + problem.costs.loss));
    const auto fill = [&]<class Narrow>(Narrow limit) -> std::unique_ptr<Table> {
        if (room >= limit / 4) return nullptr;
        auto table = withOrigin(std::make_unique<TableOf<Narrow>>(problem, extras...), problem);
        const Clade& root = problem.clades[problem.clades.root()];
        for (const CladeId clade : problem.clades.downwards()) {
            if (problem.clades[clade].size < root.size) break;
            if (table->best(clade) + room >= limit) return nullptr;
        }
        return table;
    };
    if (auto table = fill(ceiling<std::int16_t>)) return table;
    if (auto table = fill(ceiling<std::int32_t>)) return table;
    return withOrigin(std::make_unique<TableOf<Cost>>(problem, extras...), problem);
}

} // namespace reticule
