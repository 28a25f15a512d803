#include "core/histories/alternatives.h"

#include <algorithm>
#include <queue>
#include <set>
#include <tuple>

namespace reticule {
namespace {

constexpr std::size_t mostAlternatives = 8;
constexpr std::size_t mostWaiting = 3'000'000;

struct Reached {
    Cost extra; ///< What the way here costs above the optimum.
    Cell cell;  ///< Of no clade once the gene node has its event.
    Alternative alternative;

    bool operator<(const Reached& other) const { return extra > other.extra; }
};

struct Search {
    std::vector<Alternative> found; ///< Cheapest first.
    bool overflowed = false;
};

/// Dijkstra's search from the root towards the target, along the clades that `leads` marks, up to an extra cost of
/// `allowed`. A step's length is what it costs above its cell's best.
Search searchWithin(Cost allowed, const Table& table, const Clades& clades, CladeId target,
                    const std::vector<bool>& leads, Cost optimum, const Progress& progress) {
    const Signature genes = clades[target].signature;
    std::priority_queue<Reached> waiting;
    std::set<std::tuple<CladeId, SpeciesId, int>> seen;
    std::vector<Alternative> found;
    for (const Cell& cell : table.cells(clades.root(), optimum + allowed))
        waiting.push({cell.cost - optimum, cell, {}});
    Steps steps;
    while (!waiting.empty() && found.size() < mostAlternatives && waiting.size() < mostWaiting) {
        progress.check();
        const auto [extra, cell, alternative] = waiting.top();
        waiting.pop();
        if (cell.clade == noClade) {
            const bool known = std::ranges::find(found, alternative.key, &Alternative::key) != found.end();
            if (!known) found.push_back(alternative);
            continue;
        }
        const bool fresh = seen.emplace(cell.clade, cell.at, cell.slice).second;
        if (!fresh) continue;
        steps.restart(cell.cost + allowed - extra);
        table.listSteps(cell, steps);
        for (const Step& step : steps.kept()) {
            const Cost further = extra + step.total() - cell.cost;
            if (cell.clade == target && step.move == Move::Transfer) {
                const Cell& sent = step.second;
                const EventKey key{genes, step.move, cell.at, sent.at, clades[sent.clade].signature};
                waiting.push({further, {}, {key, sent.clade, further}});
            } else if (cell.clade == target && isFork(step.move)) {
                const EventKey key{genes, step.move, cell.at};
                waiting.push({further, {}, {key, noClade, further}});
            }
            for (const Cell& next : {step.first, step.second}) {
                if (next.clade == noClade || !leads[next.clade]) continue;
                if (!seen.contains({next.clade, next.at, next.slice})) waiting.push({further, next, {}});
            }
        }
    }
    return {std::move(found), waiting.size() >= mostWaiting};
}

} // namespace

std::vector<Alternative> alternativesFor(const Table& table, const Clades& clades, Signature genes, Cost slack,
                                         const Progress& progress) {
    CladeId target = noClade;
    for (const CladeId clade : clades.upwards())
        if (clades[clade].signature == genes) target = clade;
    if (target == noClade) return {};
    const std::vector<bool> leads = clades.leadingTo(target);
    const Cost optimum = table.best(clades.root());

    std::vector<Alternative> found;
    // Each unit of slack can multiply the cells to visit, so it is widened only while there are too few answers.
    Cost allowed = (slack + 3) / 4; // a quarter, rounded up
    while (found.size() < mostAlternatives) {
        Search search = searchWithin(allowed, table, clades, target, leads, optimum, progress);
        if (search.found.size() >= found.size()) found = std::move(search.found);
        if (allowed == slack || search.overflowed) break;
        allowed = std::min(2 * allowed, slack);
    }
    return found;
}

} // namespace reticule
