#include "core/histories/alternatives.h"

#include <algorithm>
#include <map>
#include <queue>
#include <set>
#include <tuple>
#include <unordered_set>

#include "core/base/invariant.h"
#include "core/histories/steps.h"

namespace reticule {
namespace {

constexpr std::size_t mostAlternatives = 8;
constexpr std::size_t mostWaiting = 3'000'000;

struct Reached {
    Cost extra; ///< What the way here costs above the optimum.
    Cell cell;  ///< Of no clade once the gene node has its event.
    int from;   ///< Among the settled cells, or -1.
    EventKey key{};
    CladeId sentClade = noClade;

    bool operator<(const Reached& other) const { return extra > other.extra; }
};

using Site = std::tuple<CladeId, SpeciesId, int>;
Site siteOf(const Cell& cell) { return {cell.clade, cell.at, cell.slice}; }

/// A cell whose cheapest way from the root is known.
struct Settled {
    Cell cell;
    int from;
};

std::vector<Cell> wayTo(int last, const std::vector<Settled>& settled) {
    std::vector<Cell> way;
    for (int i = last; i >= 0; i = settled[i].from) way.push_back(settled[i].cell);
    std::ranges::reverse(way);
    return way;
}

struct Search {
    std::vector<Alternative> found; ///< Cheapest first.
    bool overflowed = false;
};

/// Dijkstra's search from the root towards the target, along the clades that `leads` marks, up to an extra cost of
/// `allowed`. A step's length is what it costs above its cell's best.
Search searchWithin(Cost allowed, const Table& table, const Clades& clades, CladeId target,
                    const std::vector<bool>& leads, Cost optimum, const Progress& progress) {

    std::priority_queue<Reached> waiting;
    std::set<Site> seen;
    std::vector<Settled> settled;
    std::vector<Alternative> found;
    for (const Cell& cell : table.cells(clades.root(), optimum + allowed))
        waiting.push({cell.cost - optimum, cell, -1});
    Steps steps;
    while (!waiting.empty() && found.size() < mostAlternatives && waiting.size() < mostWaiting) {
        progress.check();
        const auto [extra, cell, from, key, sentClade] = waiting.top();
        waiting.pop();
        if (cell.clade == noClade) {
            const bool known = std::ranges::find(found, key, &Alternative::key) != found.end();
            if (!known) found.push_back({key, sentClade, extra, wayTo(from, settled)});
            continue;
        }
        const bool fresh = seen.insert(siteOf(cell)).second;
        if (!fresh) continue;
        const int here = sizeOf(settled);
        settled.push_back({cell, from});
        steps.restart(cell.cost + allowed - extra);
        table.listSteps(cell, steps);
        for (const Step& step : steps.kept()) {
            const Cost further = extra + step.total() - cell.cost;
            if (cell.clade == target && isFork(step.move)) {
                const CladeId sent = step.move == Move::Transfer ? step.second.clade : noClade;
                waiting.push({further, {}, here, keyOf(clades, cell, step), sent});
            }
            for (const Cell& next : {step.first, step.second}) {
                if (next.clade == noClade || !leads[next.clade]) continue;
                if (!seen.contains(siteOf(next))) waiting.push({further, next, here});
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

History historyWith(const Alternative& alternative, const Table& table, const Clades& clades, const History& like,
                    const Progress& progress) {
    const std::vector<Cell>& way = alternative.way;
    Steps steps;
    std::map<Site, Step> forced;
    for (std::size_t i = 0; i < way.size(); ++i) {
        const auto leadsOn = [&](const Step& step) {
            if (i + 1 == way.size()) return keyOf(clades, way[i], step) == alternative.key;
            return siteOf(step.first) == siteOf(way[i + 1]) || siteOf(step.second) == siteOf(way[i + 1]);
        };
        steps.restart(way[i].cost + alternative.extra);
        table.listSteps(way[i], steps);
        const auto rank = [&](const Step& step) { return leadsOn(step) ? step.total() : impossible; };
        const auto cheapest = std::ranges::min_element(steps.kept(), {}, rank);
        INVARIANT(cheapest != steps.kept().end() && leadsOn(*cheapest));
        forced[siteOf(way[i])] = *cheapest;
    }

    const std::vector<EventKey> keys = keysOf(like);
    const std::unordered_set<EventKey, EventKeyHash> liked(keys.begin(), keys.end());
    return historyAlong(clades, way.front(), [&](const Cell& cell) {
        progress.check();
        if (const auto step = forced.find(siteOf(cell)); step != forced.end()) return step->second;
        steps.restart(cell.cost);
        table.listSteps(cell, steps);
        INVARIANT(!steps.kept().empty());
        // A pass comes second, since a liked event may lie in a later slice.
        return std::ranges::max(steps.kept(), {}, [&](const Step& step) {
            return std::pair(liked.contains(keyOf(clades, cell, step)), step.move == Move::Pass);
        });
    });
}

} // namespace reticule
