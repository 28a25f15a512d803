// Transfers between contemporary branches: Doyon et al. 2010, as in Definition 1 of Scornavacca et al. 2013.
//
// A row barely changes from one time slice to the next. So the sweep from the present to the root keeps one
// current row a clade, and stores only the cell of each new branch and the few rows that do change.
#include "core/models/model.h"
#include "core/models/tables/rows.h"

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <memory>
#include <span>
#include <tuple>

namespace reticule {
namespace {

/// A column for each branch, such that those of a slice are the first `width` and none ever moves.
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
                of[tree[x].children[1]] = next++;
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
        if (cost < first) *this = {cost, first, column, firstColumn};
        else if (cost < second) *this = {first, cost, firstColumn, column};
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

template <class Narrow> class DatedTable final : public Table {
public:
    explicit DatedTable(const Problem& problem)
        : problem_(problem), lowest_(problem.species.slices->lowest), columns_(problem.species),
          alike_(problem.clades.firstAlike()), born_(problem, alike_), versions_(alike_.size()),
          lastVersion_(alike_.size()), duplication_(capped<Narrow>(problem.costs.duplication)),
          transfer_(capped<Narrow>(problem.costs.transfer)), loss_(capped<Narrow>(problem.costs.loss)) {
        const std::size_t width = columns_.width[0];
        const std::size_t cells = born_.distinct().size() * width;
        // The branches' own cells, the current rows, and the stored ones, which come to about six a clade.
        requireMemory(static_cast<double>(9 * cells * sizeof(Narrow)), "The table of this family", problem.memory);
        std::vector<Narrow> current(cells, ceiling<Narrow>);
        std::vector<Current> states(born_.distinct().size());
        std::vector<const Current*> stateOf(alike_.size());
        for (std::size_t i = 0; i < states.size(); ++i) {
            const CladeId clade = born_.distinct()[i];
            stateOf[clade] = &(states[i] = {.clade = clade, .row = current.data() + i * width, .born = born_[clade]});
            for (const auto [left, right] : problem.clades.splits(clade))
                states[i].splits.emplace_back(stateOf[alike_[left]], stateOf[alike_[right]]);
            if (problem.clades.isLeaf(clade)) states[i].row[columns_.of[problem.clades[clade].species]] = 0;
        }
        for (int slice = 0; slice < sizeOf(columns_.born); ++slice) {
            problem.progress.report(static_cast<double>(slice) / sizeOf(columns_.born), "Filling the table");
            std::vector<int> fresh; // slice 0 is stored whole
            if (slice > 0) {
                for (const SpeciesId x : columns_.born[slice]) fresh.push_back(columns_.of[x]);
                speciate(slice, states);
            }
            for (Current& state : states) advance(state, slice, fresh);
        }
    }

    Cost best(CladeId clade) const override {
        return widened(std::ranges::min(versions_[alike_[clade]], {}, [](const Version& version) {
                           return version.receivers.first;
                       }).receivers.first);
    }

    std::vector<Cell> cells(CladeId clade, Cost limit) const override {
        std::vector<Cell> found;
        for (int slice = 0; slice < sizeOf(columns_.born); ++slice)
            if (widened(versionAt(clade, slice).receivers.first) <= limit)
                forEachCell(clade, slice, limit, [&](const Cell& cell) { found.push_back(cell); });
        return found;
    }

    std::size_t likelyMappings() const override { return problem_.clades.genes()->size() * columns_.born.size(); }

    void listSteps(const Cell& from, Steps& steps) const override {
        const int slice = from.slice;
        const Costs& costs = problem_.costs;
        const bool atFoot = lowest_[from.at] == slice;
        const auto cellAt = [&](CladeId clade, SpeciesId x) {
            return cell(clade, x, x == from.at ? slice : slice - 1);
        };
        listVerticalSteps(problem_, from,
                          atFoot ? std::span(problem_.species.network[from.at].children) : std::span<const SpeciesId>(),
                          cellAt, steps);
        if (!atFoot) steps.offer({Move::Pass, 0, cell(from.clade, from.at, slice - 1)});

        const auto forEachReceiver = [&](CladeId sent, Cost spent, const auto& use) {
            if (!steps.allows(spent + widened(versionAt(sent, slice).receivers.forDonor(columns_.of[from.at])))) return;
            forEachCell(sent, slice, steps.limit() - spent, [&](const Cell& there) {
                if (there.at != from.at) use(there);
            });
        };
        for (const Split& split : problem_.clades.splits(from.clade))
            for (const auto& [stays, sent] : {split, Split{split.right, split.left}}) {
                const Cell here = cell(stays, from.at, slice);
                forEachReceiver(sent, costs.transfer + here.cost, [&](const Cell& there) {
                    steps.offer({Move::Transfer, costs.transfer, here, there, noSpecies, true});
                });
            }
        forEachReceiver(from.clade, costs.transfer + costs.loss, [&](const Cell& there) {
            steps.offer({Move::TransferLoss, costs.transfer + costs.loss, there, {}, from.at, !atFoot});
        });
    }

private:
    /// What holds for a clade from one slice up to its next version.
    struct Version {
        int slice;
        int rowSlice; ///< When `row` was stored. Younger branches have their own cell instead.
        const Narrow* row;
        Receivers<Narrow> receivers;
    };

    struct Current { // NOLINT(bugprone-exception-escape): Boost's move assignment, which is never used
        CladeId clade = noClade;
        Narrow* row = nullptr;
        Narrow* born = nullptr;
        boost::container::small_vector<std::pair<const Current*, const Current*>, 1> splits{};
        Receivers<Narrow> receivers{};
        int changedIn = -1; ///< The last slice in which an old cell or a best receiver got cheaper.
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

    Cell cell(CladeId clade, SpeciesId x, int slice) const {
        const Version& version = versionAt(clade, slice);
        return {clade, x, slice,
                widened(version.rowSlice >= lowest_[x] ? version.row[columns_.of[x]] : born_[clade][x])};
    }

    template <class Use> void forEachCell(CladeId clade, int slice, Cost limit, const Use& use) const {
        const auto offer = [&](int column) {
            const SpeciesId x = *std::ranges::partition_point(columns_.lineage[column],
                                                              [&](SpeciesId y) { return lowest_[y] > slice; });
            if (const Cell found = cell(clade, x, slice); found.cost <= limit) use(found);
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
                Narrow least = std::min(ceiling<Narrow>, sum(loss_, std::min(state->row[y], state->row[z])));
                for (const auto& [left, right] : state->splits)
                    least = std::min({least, sum(left->row[y], right->row[z]), sum(left->row[z], right->row[y])});
                state->row[y] = least;
            }
        }
    }

    /// A duplication, or a transfer of either child.
    Narrow fork(Narrow left, Narrow right, Narrow leftSent, Narrow rightSent) const {
        return std::min(sum(duplication_, sum(left, right)),
                        sum(transfer_, std::min(sum(left, rightSent), sum(leftSent, right))));
    }

    void forkAt(Narrow* row, const Current& left, const Current& right, int column) const {
        row[column] = std::min(row[column], fork(left.row[column], right.row[column], left.receivers.forDonor(column),
                                                 right.receivers.forDonor(column)));
    }

    /// Lowers a row to `costAt(column)`, and says whether that changed it.
    template <class CostAt> static bool lower(Narrow* __restrict row, int width, const CostAt& costAt) {
        Narrow changed = 0;
        for (int i = 0; i < width; ++i) {
            const Narrow least = std::min(row[i], costAt(i));
            changed = static_cast<Narrow>(changed | (least ^ row[i]));
            row[i] = least;
        }
        return changed != 0;
    }

    bool forkEverywhere(Narrow* row, const Current& left, const Current& right, int width) const {
        // The two best receivers cannot send to themselves, so they are done apart from the rest.
        const int y = left.receivers.firstColumn;
        const int z = right.receivers.firstColumn;
        const std::pair before(row[y], row[z]);
        forkAt(row, left, right, y);
        forkAt(row, left, right, z);
        const std::pair after(row[y], row[z]);
        row[y] = row[z] = 0;
        const bool changed = lower(row, width,
                                   [this, a = left.row, b = right.row, aSent = left.receivers.first,
                                    bSent = right.receivers.first](int i) { return fork(a[i], b[i], aSent, bSent); });
        std::tie(row[y], row[z]) = after;
        return changed || before != after;
    }

    /// Adds the events within a slice. Children go first.
    void advance(Current& state, int slice, const std::vector<int>& fresh) {
        const int width = columns_.width[slice];
        const Receivers<Narrow> before = state.receivers;
        Receivers<Narrow>& best = state.receivers;
        bool changed = slice == 0;
        for (const auto& [left, right] : state.splits)
            for (const int column : fresh) forkAt(state.row, *left, *right, column);
        for (const auto& [left, right] : state.splits)
            if (left->changedIn == slice || right->changedIn == slice)
                changed |= forkEverywhere(state.row, *left, *right, width);

        bool stale = changed || best.firstColumn >= width || best.secondColumn >= width;
        for (const int column : fresh) stale |= column == best.firstColumn || column == best.secondColumn;
        if (stale) best = Receivers<Narrow>::of(state.row, width);
        else
            for (const int column : fresh) best.consider(state.row[column], column);

        const Narrow transferLoss = sum(best.first, sum(transfer_, loss_));
        for (const int column : fresh) state.row[column] = std::min(state.row[column], transferLoss);
        if (best.first < before.first) changed |= lower(state.row, width, [=](int) { return transferLoss; });
        if (width > 1) best.second = std::min(best.second, transferLoss);

        if (changed || best.first < before.first || best.second < before.second) state.changedIn = slice;
        for (std::size_t i = 0; i < fresh.size(); ++i) state.born[columns_.born[slice][i]] = state.row[fresh[i]];
        if (changed || best != before) record(state, slice, changed);
    }

    void record(const Current& state, int slice, bool withRow) {
        std::vector<Version>& versions = versions_[state.clade];
        if (!withRow)
            return versions.push_back({slice, versions.back().rowSlice, versions.back().row, state.receivers});
        const std::vector<Narrow>& row = stored_.emplace_back(state.row, state.row + columns_.width[slice]);
        requireMemory(storedBytes_ += static_cast<double>(row.size() * sizeof(Narrow)), "The table of this family",
                      problem_.memory);
        versions.push_back({slice, slice, row.data(), state.receivers});
    }

    const Problem& problem_;
    const std::vector<int>& lowest_;
    Columns columns_;
    std::vector<CladeId> alike_;
    Rows<Narrow> born_; ///< Each branch's cell in its lowest slice.
    std::vector<std::vector<Version>> versions_;
    mutable std::vector<int> lastVersion_;
    std::vector<std::vector<Narrow>> stored_;
    double storedBytes_ = 0;
    Narrow duplication_;
    Narrow transfer_;
    Narrow loss_;
};

} // namespace

std::unique_ptr<Table> fillDated(const Problem& problem) { return narrowest<DatedTable>(problem); }

} // namespace reticule
