// Transfers between contemporary branches: Doyon et al. 2010, as in Definition 1 of Scornavacca et al. 2013.
//
// c(u, x, t) is the least cost of clade u on branch x in time slice t. With (v, w) a split of u, either way round, and
// r(u, x, t) the least c(u, y, t) over the other branches y of the slice, it is the least of:
//
//   leaf              0                                  if u is a gene of species x, and t = 0
//   speciation        c(v, y, t - 1) + c(w, z, t - 1)    if x forks into y and z, either way round, at the foot of t
//   speciation-loss   λ + c(u, y, t - 1)                 likewise
//   pass              c(u, x, t - 1)                     if x does not fork there
//   duplication       δ + c(v, x, t) + c(w, x, t)
//   transfer          τ + c(v, x, t) + r(w, x, t)
//   transfer-loss     τ + λ + r(u, x, t)
//
// A row, c(u, ·, t), barely changes from one slice to the next. So the sweep from the present to the root keeps one
// current row a clade, in which a pass is no work at all, and stores only the cell of each new branch and the few rows
// that do change. A branch is "born" in its lowest slice, where its column is "fresh".
//
// That fails for the large clades of an unrooted tree, which get cheaper in nearly every slice. So one root is solved
// first, and its cost limits what each clade can be worth. A clade "sleeps" until its children are cheap enough.
#include "core/base/invariant.h"
#include "core/base/wide_vectors.h"
#include "core/models/model.h"
#include "core/models/tables/dated_row.h"
#include "core/models/tables/rows.h"

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <memory>
#include <numeric>
#include <span>

namespace reticule {
namespace {

using dated::Columns;
using dated::Receivers;

/// The branches' own cells, the current rows, and the stored ones, which come to about six a clade.
constexpr std::size_t rowsPerClade = 9;
constexpr std::size_t usualVersions = 48;

/// The part of a table that is wanted.
struct Scope {
    static constexpr Cost unwanted = -1;

    std::vector<Cost> limit;    ///< By clade, the most that a useful cell can cost.
    bool firstRootOnly = false; ///< Then only `best` and `atRoot` may be asked, and no row is kept.
};

template <class Narrow> class DatedTable final : public Table {
    using Blocks = dated::Blocks<Narrow>;
    using Block = typename Blocks::Block;

public:
    DatedTable(const Problem& problem, const Scope* scope)
        : problem_(problem), lowest_(problem.species.slices->lowest), columns_(problem.species),
          alike_(problem.clades.firstAlike()), born_(problem, alike_), versions_(alike_.size()),
          lastVersion_(alike_.size()), stored_(problem.costs.transfer + problem.costs.loss, columns_.width[0]),
          duplication_(capped<Narrow>(problem.costs.duplication)), transfer_(capped<Narrow>(problem.costs.transfer)),
          loss_(capped<Narrow>(problem.costs.loss)) {
        const std::size_t width = Blocks::paddedWidth(columns_.width[0]);
        const std::size_t cells = born_.distinct().size() * width;
        requireMemory(static_cast<double>(rowsPerClade * cells * sizeof(Narrow)), "The table of this family",
                      problem.memory);
        std::vector<Narrow> current(cells, ceiling<Narrow>);
        std::vector<Cost> limit = scope->limit;
        for (const CladeId clade : problem.clades.upwards())
            limit[alike_[clade]] = std::max(limit[alike_[clade]], limit[clade]);
        std::vector<Current> states;
        states.reserve(born_.distinct().size());
        std::vector<const Current*> stateOf(alike_.size());
        for (const CladeId clade : born_.distinct()) {
            if (limit[clade] == Scope::unwanted) continue;
            Current& state = states.emplace_back();
            state.limit = std::min<Cost>(limit[clade], ceiling<Narrow> - 1);
            state.isAwake = problem.clades.isLeaf(clade);
            state.clade = clade;
            state.row = current.data() + (states.size() - 1) * width;
            state.born = born_[clade];
            stateOf[clade] = &state;
            if (!scope->firstRootOnly) versions_[clade].reserve(std::min(columns_.born.size(), usualVersions));
            for (const auto [left, right] : problem.clades.splits(clade)) {
                const Current* leftState = stateOf[alike_[left]];
                const Current* rightState = stateOf[alike_[right]];
                INVARIANT(leftState != nullptr && rightState != nullptr); // children come first
                state.splits.emplace_back(leftState, rightState);
                if (scope->firstRootOnly && clade == problem.clades.root()) break;
            }
            if (problem.clades.isLeaf(clade)) state.row[columns_.of[problem.clades[clade].species]] = 0;
        }
        std::vector<int> fresh; // slice 0 has none, and is stored whole
        for (int slice = 0; slice < sizeOf(columns_.born); ++slice) {
            problem.progress.report(static_cast<double>(slice) / sizeOf(columns_.born), "Filling the table");
            fresh.clear();
            if (slice > 0) {
                for (const SpeciesId x : columns_.born[slice]) fresh.push_back(columns_.of[x]);
                speciate(slice, states);
            }
            advanceAll(states, slice, fresh);
            if (scope->firstRootOnly) continue;
            for (const Current& state : states)
                if (state.hasNewRow || state.hasNewReceivers) record(state, slice, state.hasNewRow);
            foreseeMemory(slice);
        }
        least_.resize(alike_.size(), ceiling<Narrow>);
        for (const Current& state : states) least_[state.clade] = state.least;
        if (columns_.born.size() == 1) // a single species, whose branch no slice has as fresh
            for (const Current& state : states) state.born[0] = state.row[0];
    }

    Cost best(CladeId clade) const override { return widened(least_[alike_[clade]]); }

    std::vector<Cell> cells(CladeId clade, Cost limit) const override {
        std::vector<Cell> found;
        for (int slice = 0; slice < sizeOf(columns_.born); ++slice)
            if (widened(versionAt(clade, slice).receivers.first) <= limit)
                forEachCell(clade, slice, limit, [&](const Cell& cell) { found.push_back(cell); });
        return found;
    }

    Cell atRoot(CladeId clade) const override {
        const SpeciesId root = problem_.species.network.root();
        return {clade, root, lowest_[root], widened(born_[clade][root])};
    }

    std::size_t likelyMappings() const override { return problem_.clades.genes()->size() * columns_.born.size(); }

    void listSteps(const Cell& from, Steps& steps) const override {
        const int slice = from.slice;
        const Costs& costs = problem_.costs;
        const bool atFoot = lowest_[from.at] == slice;
        const auto cellAt = [&](CladeId clade, SpeciesId x) {
            return cell(clade, x, x == from.at ? slice : slice - 1);
        };
        std::span<const SpeciesId> children;
        if (atFoot) children = problem_.species.network[from.at].children;
        const std::span<const Split> splits = splitsWithin(from, steps.limit(), atFoot);
        listVerticalSteps(problem_, from, children, cellAt, steps, splits);
        if (!atFoot) steps.offer({Move::Pass, 0, cell(from.clade, from.at, slice - 1)});

        const auto forEachReceiver = [&](CladeId sent, Cost spent, const auto& use) {
            const Narrow cheapest = versionAt(sent, slice).receivers.forDonor(columns_.of[from.at]);
            if (!steps.allows(spent + widened(cheapest))) return;
            forEachCell(sent, slice, steps.limit() - spent, [&](const Cell& there) {
                if (there.at != from.at) use(there);
            });
        };
        for (const Split& split : splits)
            for (const auto& [stays, sent] : {split, Split{split.right, split.left}}) {
                const Cell here = cell(stays, from.at, slice);
                forEachReceiver(sent, costs.transfer + here.cost, [&](const Cell& there) {
                    steps.offer({.move = Move::Transfer,
                                 .price = costs.transfer,
                                 .first = here,
                                 .second = there,
                                 .prompt = true});
                });
            }
        // Only at the donor's foot may a pass follow a transfer-loss (Definition 2).
        forEachReceiver(from.clade, costs.transfer + costs.loss, [&](const Cell& there) {
            steps.offer({.move = Move::TransferLoss,
                         .price = costs.transfer + costs.loss,
                         .first = there,
                         .lost = from.at,
                         .prompt = !atFoot});
        });
    }

private:
    /// What holds for a clade from one slice up to its next version.
    struct Version {
        int slice;
        int rowSlice; ///< When `row` was stored. Younger branches have their own cell instead.
        typename dated::RowStore<Narrow>::Row row;
        Receivers<Narrow> receivers;
    };

    /// A clade in the slice that the sweep has reached.
    struct Current { // NOLINT(bugprone-exception-escape): Boost's move assignment, which is never used
        CladeId clade = noClade;
        Narrow* row = nullptr;  ///< By column.
        Narrow* born = nullptr; ///< By branch.
        boost::container::small_vector<std::pair<const Current*, const Current*>, 1> splits{};
        Receivers<Narrow> receivers{};
        int changedIn = -1; ///< The last slice in which an old cell or a best receiver got cheaper.
        Cost limit = 0;
        Narrow least = ceiling<Narrow>; ///< In any slice so far.
        bool isAwake = false;
        bool hasNewRow = false; ///< In the current slice.
        bool hasNewReceivers = false;
    };

    static Narrow sum(Narrow a, Narrow b) { return static_cast<Narrow>(a + b); }

    const Version& versionAt(CladeId clade, int slice) const {
        // Slices are asked for one after another, so the last answer or its neighbour is nearly always right.
        const std::vector<Version>& versions = versions_[alike_[clade]];
        int& at = lastVersion_[clade];
        while (versions[at].slice > slice) --at;
        while (at + 1 < sizeOf(versions) && versions[at + 1].slice <= slice) ++at;
        return versions[at];
    }

    /// The splits whose clades are cheap enough somewhere for a step within a limit. Most mappings have none.
    std::span<const Split> splitsWithin(const Cell& from, Cost limit, bool canSpeciate) const {
        const Cost cheapestFork = std::min(problem_.costs.duplication, problem_.costs.transfer);
        const auto leastIn = [&](CladeId clade) { return widened(versionAt(clade, from.slice).receivers.first); };
        promising_.clear();
        for (const Split& split : problem_.clades.splits(from.clade)) {
            if (best(split.left) + best(split.right) > limit) continue;
            if (canSpeciate || cheapestFork + leastIn(split.left) + leastIn(split.right) <= limit)
                promising_.push_back(split);
        }
        return promising_;
    }

    Cell cell(CladeId clade, SpeciesId x, int slice) const {
        const Version& version = versionAt(clade, slice);
        const bool inStoredRow = version.rowSlice >= lowest_[x];
        const Narrow cost = inStoredRow ? stored_.cell(version.row, columns_.of[x]) : born_[clade][x];
        return {clade, x, slice, widened(cost)};
    }

    template <class Use> void forEachCell(CladeId clade, int slice, Cost limit, const Use& use) const {
        const auto offer = [&](int column) {
            const auto isOlder = [&](SpeciesId y) { return lowest_[y] > slice; };
            const SpeciesId x = *std::ranges::partition_point(columns_.lineage[column], isOlder);
            const Cell found = cell(clade, x, slice);
            if (found.cost <= limit) use(found);
        };
        const Receivers<Narrow>& receivers = versionAt(clade, slice).receivers;
        if (widened(receivers.second) > limit) return offer(receivers.firstColumn);
        for (int column = 0; column < columns_.width[slice]; ++column) offer(column);
    }

    /// Starts each new branch's cell from the two below it. Parents go first, as they need their children's old cells.
    void speciate(int slice, std::vector<Current>& states) const {
        for (const SpeciesId x : columns_.born[slice]) {
            const int y = columns_.of[x];
            const int z = columns_.of[problem_.species.network[x].children[1]];
            for (auto state = states.rbegin(); state != states.rend(); ++state) {
                if (!state->isAwake) continue;
                const Narrow speciationLoss = sum(loss_, std::min(state->row[y], state->row[z]));
                Narrow least = std::min(ceiling<Narrow>, speciationLoss);
                for (const auto& [left, right] : state->splits) {
                    const Narrow speciation =
                        std::min(sum(left->row[y], right->row[z]), sum(left->row[z], right->row[y]));
                    least = std::min(least, speciation);
                }
                state->row[y] = least;
                state->row[z] = ceiling<Narrow>;
            }
        }
    }

    /// A duplication, or a transfer of either child.
    Narrow fork(Narrow left, Narrow right, Narrow leftSent, Narrow rightSent) const {
        const Narrow duplication = sum(duplication_, sum(left, right));
        const Narrow transfer = sum(transfer_, std::min(sum(left, rightSent), sum(leftSent, right)));
        return std::min(duplication, transfer);
    }

    void forkAt(Narrow* row, const Current& left, const Current& right, int column) const {
        const Narrow leftSent = left.receivers.forDonor(column);
        const Narrow rightSent = right.receivers.forDonor(column);
        row[column] = std::min(row[column], fork(left.row[column], right.row[column], leftSent, rightSent));
    }

    /// `forkAt` in every column. Says whether that changed the row.
    bool forkEverywhere(Narrow* row, const Current& left, const Current& right, int width) const {
        const Receivers<Narrow> leftBest = left.receivers;
        const Receivers<Narrow> rightBest = right.receivers;
        const Narrow* leftRow = left.row;
        const Narrow* rightRow = right.row;
        const Narrow duplicationCost = duplication_;
        const Narrow transferCost = transfer_;
        return Blocks::lower(row, width, [=](Block& costs, int first, const Block& columns) {
            const Block stayLeft = *reinterpret_cast<const Block*>(leftRow + first);
            const Block stayRight = *reinterpret_cast<const Block*>(rightRow + first);
            const Block sendLeft = columns == static_cast<Narrow>(leftBest.firstColumn) ? Block{} + leftBest.second
                                                                                        : Block{} + leftBest.first;
            const Block sendRight = columns == static_cast<Narrow>(rightBest.firstColumn) ? Block{} + rightBest.second
                                                                                          : Block{} + rightBest.first;
            const Block duplication = stayLeft + stayRight + duplicationCost;
            const Block leftSent = sendLeft + stayRight + transferCost;
            const Block rightSent = stayLeft + sendRight + transferCost;
            const Block transfer = leftSent < rightSent ? leftSent : rightSent;
            costs = duplication < transfer ? duplication : transfer;
        });
    }

    /// Says whether that changed the row.
    static bool lowerTo(Narrow cost, Narrow* row, int width) {
        return Blocks::lower(row, width, [=](Block& costs, int /*first*/, const Block& columns) {
            costs = columns < static_cast<Narrow>(width) ? Block{} + cost : Block{} + ceiling<Narrow>;
        });
    }

    /// Adds the events within a slice. Children go first.
    void advance(Current& state, int slice, const std::vector<int>& fresh) {
        const int width = columns_.width[slice];
        const Receivers<Narrow> before = state.receivers;
        Receivers<Narrow>& best = state.receivers;
        bool changed = slice == 0;

        // Duplication and transfer. An old column can gain only if a child changed, and the fork beats a transfer-loss.
        const Narrow dearestOld = sum(before.first, sum(transfer_, loss_));
        for (const auto& [left, right] : state.splits) {
            if (left->least + right->least > state.limit) continue;
            state.isAwake = true;
            const Narrow cheapest =
                sum(std::min(duplication_, transfer_), sum(left->receivers.first, right->receivers.first));
            if (cheapest > state.limit) continue;
            for (const int column : fresh) forkAt(state.row, *left, *right, column);
            const bool childChanged = left->changedIn == slice || right->changedIn == slice;
            if (childChanged && cheapest < dearestOld) changed |= forkEverywhere(state.row, *left, *right, width);
        }
        state.hasNewRow = changed;
        if (!state.isAwake) return;

        // The best receivers are found anew if the row changed, or the branch of one has ended.
        bool stale = changed || best.firstColumn >= width || best.secondColumn >= width;
        for (const int column : fresh) stale |= column == best.firstColumn || column == best.secondColumn;
        if (stale) best = Receivers<Narrow>::of(state.row, width);
        else
            for (const int column : fresh) best.consider(state.row[column], column);

        // Transfer-loss. It cannot lower the best receiver's own cell, so that needs no exception.
        const Narrow transferLoss = sum(best.first, sum(transfer_, loss_));
        for (const int column : fresh) state.row[column] = std::min(state.row[column], transferLoss);
        if (best.first < before.first) changed |= lowerTo(transferLoss, state.row, width);
        if (width > 1) best.second = std::min(best.second, transferLoss);

        if (changed || best.first < before.first || best.second < before.second) state.changedIn = slice;
        for (std::size_t i = 0; i < fresh.size(); ++i) state.born[columns_.born[slice][i]] = state.row[fresh[i]];
        state.least = std::min(state.least, best.first);
        state.hasNewRow = changed;
        state.hasNewReceivers = best != before;
    }

    // An exception cannot leave a function that is chosen at run time, so nothing here takes memory.
    WITH_WIDE_VECTORS void advanceAll(std::vector<Current>& states, int slice, const std::vector<int>& fresh) noexcept {
        for (Current& state : states) advance(state, slice, fresh);
    }

    /// Rows change about as often in each slice, so the first slices tell of a table that will not fit.
    void foreseeMemory(int slice) {
        constexpr int slicesEach = 16;
        constexpr double telling = 1.0 / 32; // of the budget
        if (slice == 0) firstSliceBytes_ = stored_.bytesAfterGrowing();
        const double grown = stored_.bytesAfterGrowing() - firstSliceBytes_;
        if (slice % slicesEach != 0 || grown < telling * problem_.memory) return;
        const auto& widths = columns_.width;
        const double done = std::accumulate(widths.begin() + 1, widths.begin() + slice + 1, 0.0);
        const double all = std::accumulate(widths.begin() + 1, widths.end(), 0.0);
        requireMemory(firstSliceBytes_ + grown * all / done, "The table of this family", problem_.memory);
    }

    void record(const Current& state, int slice, bool withRow) {
        std::vector<Version>& versions = versions_[state.clade];
        if (!withRow) {
            INVARIANT(!versions.empty()); // slice 0 stores every row
            const Version last = versions.back();
            versions.push_back({slice, last.rowSlice, last.row, state.receivers});
            return;
        }
        const int width = columns_.width[slice];
        if (!stored_.hasRoomFor(width)) {
            requireMemory(stored_.bytesAfterGrowing(), "The table of this family", problem_.memory);
            stored_.grow();
        }
        versions.push_back({slice, slice, keep(state, width), state.receivers});
    }

    WITH_WIDE_VECTORS typename dated::RowStore<Narrow>::Row keep(const Current& state, int width) noexcept {
        return stored_.keep(state.row, width, state.receivers.first);
    }

    const Problem& problem_;
    const std::vector<int>& lowest_;
    Columns columns_;
    std::vector<CladeId> alike_;
    Rows<Narrow> born_; ///< Each branch's cell in its lowest slice.
    std::vector<std::vector<Version>> versions_;
    mutable std::vector<int> lastVersion_;
    mutable std::vector<Split> promising_;
    std::vector<Narrow> least_; ///< By clade, in any slice.
    dated::RowStore<Narrow> stored_;
    double firstSliceBytes_ = 0;
    Narrow duplication_;
    Narrow transfer_;
    Narrow loss_;
};

std::unique_ptr<Table> fillWithin(const Scope& scope, const Problem& problem) {
    // A cell must be able to hold a column's number too.
    constexpr std::size_t mostNarrowColumns = 32'000;
    if (problem.species.network.leaves().size() > mostNarrowColumns)
        return withOrigin(std::make_unique<DatedTable<Cost>>(problem, &scope), problem);
    return narrowest<DatedTable>(problem, &scope);
}

Scope firstRootOf(const Clades& clades) {
    Scope scope{std::vector(clades.size(), Scope::unwanted), true};
    scope.limit[clades.root()] = impossible;
    for (const CladeId clade : clades.downwards()) {
        if (scope.limit[clade] == Scope::unwanted) continue;
        const std::span<const Split> splits = clades.splits(clade);
        for (const auto [left, right] : clade == clades.root() ? splits.first(1) : splits) {
            scope.limit[left] = impossible;
            scope.limit[right] = impossible;
        }
    }
    return scope;
}

/// A clade is worth no more than the family's cost at its first root, less what its siblings up to a root must cost.
Scope usefulPartOf(const Problem& problem) {
    const Clades& clades = problem.clades;
    const Scope first = firstRootOf(clades);
    Problem anywhere = problem;
    anywhere.fromRoot = false;
    const std::unique_ptr<Table> table = fillWithin(first, anywhere);
    std::vector<Cost> least(clades.size());
    for (const CladeId clade : clades.upwards())
        if (first.limit[clade] != Scope::unwanted) least[clade] = table->best(clade);

    Scope scope{std::vector<Cost>(clades.size(), 0)};
    const Cost cost = problem.fromRoot ? table->atRoot(clades.root()).cost : least[clades.root()];
    scope.limit[clades.root()] = cost + problem.slack;
    for (const CladeId clade : clades.downwards())
        for (const auto [left, right] : clades.splits(clade)) {
            scope.limit[left] = std::max(scope.limit[left], scope.limit[clade] - least[right]);
            scope.limit[right] = std::max(scope.limit[right], scope.limit[clade] - least[left]);
        }
    return scope;
}

} // namespace

std::unique_ptr<Table> fillDated(const Problem& problem) {
    const Clades& clades = problem.clades;
    // An unrooted tree has a root on each edge, and so more of them than it has genes.
    const bool isUnrooted = clades.splits(clades.root()).size() > clades.genes()->size();
    return fillWithin(isUnrooted ? usefulPartOf(problem) : Scope{std::vector(clades.size(), impossible)}, problem);
}

} // namespace reticule
