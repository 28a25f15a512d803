// The table is filled once more, from its own steps, so that no model is written twice.
//
// w(cell) is the least weight of a clade's history from that cell. A step weighs its price, times a scale that is more
// than the number of clades. A fork on the wrong branch weighs 1 more, or is barred. So cost decides, and misplaced
// forks break ties.
#include "core/histories/placement.h"

#include "core/base/invariant.h"
#include "core/histories/steps.h"

#include <algorithm>
#include <map>
#include <queue>

namespace reticule {

namespace {

constexpr Cost anyCost = impossible - 1;

struct Entry {
    Cell cell;
    Cost weight = impossible;
    Step step{};
    std::vector<std::pair<Entry*, Step>> entrances{}; ///< The steps to it from the clade's other cells.
};

class PlacedTable {
public:
    PlacedTable(const Table& table, const Clades& clades, Obedience obedience)
        : table_(table), clades_(clades), obedience_(obedience), rows_(clades.size()) {}

    /// Its children's rows must be there.
    void fill(CladeId clade, SpeciesId place) {
        for (const Cell& cell : table_.cells(clade, anyCost))
            rows_[clade].emplace(std::pair(cell.slice, cell.at), Entry{cell});
        Steps steps;
        for (auto& [site, entry] : rows_[clade]) {
            steps.restart(anyCost);
            table_.listSteps(entry.cell, steps);
            for (const Step& step : steps.kept()) {
                if (step.first.clade == clade) at(step.first).entrances.emplace_back(&entry, step);
                else offerEnd(entry, step, place);
            }
        }
        spread(clade);
    }

    Entry& at(const Cell& cell) { return rows_[cell.clade].at({cell.slice, cell.at}); }

    /// The lightest cell in which a clade forks at once. Null if it can fork nowhere.
    const Entry* lightest(CladeId clade) const {
        const Entry* best = nullptr;
        for (const auto& [site, entry] : rows_[clade]) {
            if (entry.weight >= impossible || entry.step.first.clade == clade) continue;
            if (best == nullptr || entry.weight < best->weight) best = &entry;
        }
        return best;
    }

    Cost costOf(const Entry& entry) const { return entry.weight / scale(); }

private:
    Cost scale() const { return clades_.size() + 1; }

    /// A fork or a leaf, with which the clade ends.
    void offerEnd(Entry& entry, const Step& step, SpeciesId place) {
        const bool isMisplaced = place != noSpecies && place != entry.cell.at;
        if (isMisplaced && obedience_ == Obedience::Strict) return;
        Cost weight = step.price * scale() + (isMisplaced ? 1 : 0);
        if (step.move != Move::Leaf) weight += at(step.first).weight + at(step.second).weight;
        if (weight >= entry.weight) return;
        entry.weight = weight;
        entry.step = step;
    }

    /// Dijkstra's search backwards from the forks, since transfer-losses go round in circles.
    void spread(CladeId clade) {
        using Waiting = std::tuple<Cost, int, SpeciesId>;
        std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting;
        for (const auto& [site, entry] : rows_[clade])
            if (entry.weight < impossible) waiting.emplace(entry.weight, site.first, site.second);
        while (!waiting.empty()) {
            const auto [weight, slice, x] = waiting.top();
            waiting.pop();
            const Entry& entry = at({clade, x, slice});
            if (weight > entry.weight) continue;
            for (const auto& [from, step] : entry.entrances) {
                const Cost through = weight + step.price * scale();
                if (through >= from->weight) continue;
                from->weight = through;
                from->step = step;
                waiting.emplace(through, from->cell.slice, from->cell.at);
            }
        }
        for (auto& [site, entry] : rows_[clade]) entry.entrances = decltype(entry.entrances)(); // frees them
    }

    const Table& table_;
    const Clades& clades_;
    Obedience obedience_;
    std::vector<std::map<std::pair<int, SpeciesId>, Entry>> rows_; ///< By clade, and then by slice and branch.
};

} // namespace

PlacedHistory placedHistory(const Table& table, const Clades& clades, const std::vector<SpeciesId>& places,
                            Obedience obedience, const std::optional<Cell>& start, const Progress& progress) {
    INVARIANT(clades.isOneTree());
    PlacedTable placed(table, clades, obedience);
    for (const CladeId clade : clades.upwards()) {
        progress.check();
        placed.fill(clade, places[clade]);
        if (placed.lightest(clade) == nullptr) return {.stuck = clade};
    }
    const Entry& root = start ? placed.at(*start) : *placed.lightest(clades.root());
    if (root.weight >= impossible) return {.stuck = clades.root()};
    return {historyAlong(clades, root.cell, [&](const Cell& cell) { return placed.at(cell).step; }),
            placed.costOf(root)};
}

} // namespace reticule
