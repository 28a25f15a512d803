#include "core/analyses/event_trust.h"

#include "core/models/reconcile.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_set>

namespace reticule {
namespace {

/// From half to double in about equal ratios. Whole numbers, so that ties stay exact.
constexpr std::array<Cost, 5> tenths{5, 7, 10, 14, 20};

bool hasCaveat(const Answer& answer, std::string_view id) {
    return std::ranges::any_of(answer.account({}).caveats, [&](const Caveat& each) { return each.kind->id == id; });
}

bool listsEveryEvent(const Answer& answer) {
    return answer.score().exact && !answer.isUnfinished() && answer.count() && !hasCaveat(answer, "sampled-ties");
}

/// Only ratios matter, so the loss stays as it is.
std::vector<Costs> costsAround(const Settings& settings) {
    const Costs& own = settings.costs;
    const Cost unit = std::gcd(own.duplication, std::gcd(own.transfer, own.loss));
    std::vector<Costs> grid{{own.duplication / unit * 10, own.transfer / unit * 10, own.loss / unit * 10}};
    for (const Parameter& parameter : parameters) {
        if (parameter.event == Event::Loss || !settings.model->uses(parameter)) continue;
        std::vector<Costs> wider;
        wider.reserve(grid.size() * tenths.size());
        for (Costs costs : grid) {
            for (const Cost factor : tenths) {
                costs.*parameter.cost = own.*parameter.cost / unit * factor;
                wider.push_back(costs);
            }
        }
        grid = std::move(wider);
    }
    return grid;
}

/// By node, for those with genes on both sides. The smaller set goes into the larger, so a ladder is not quadratic.
std::vector<std::optional<SpeciesOverlap>> overlapsAtForks(const History& history) {
    std::vector<std::optional<SpeciesOverlap>> overlaps(history.size());
    std::vector<std::unordered_set<int>> species(history.size());
    for (int i = history.size() - 1; i >= 0; --i) {
        std::unordered_set<int> own = std::move(species[i]);
        if (history[i].gene != noGene) own.insert(history[i].at);
        const int parent = history[i].parent;
        if (parent < 0) continue;
        std::unordered_set<int>& both = species[parent];
        if (both.size() < own.size()) both.swap(own);
        if (own.empty()) continue;
        const int apart = sizeOf(both) + sizeOf(own);
        both.merge(own);
        overlaps[parent] = {apart - sizeOf(both), sizeOf(both)};
    }
    return overlaps;
}

/// By their genes, the forks of a history that every history with those genes as a clade must split alike.
std::unordered_map<Signature, int> forcedForks(const Answer& answer, const History& shown) {
    std::unordered_map<Signature, int> forks;
    if (answer.request().settings.method != Method::Parsimony) return forks;
    const GeneTree& given = answer.givenEdges();
    const std::vector<Signature> sides = given.signatures();
    const Signature all = sides.back();
    std::unordered_set<Signature> edges;
    for (const Signature side : sides) edges.insert(edgeName(side, all));
    const std::vector<int>& top = given[given.root()].children;
    const bool keepsRoot = top.size() == 2 && !hasCaveat(answer, "sought-root");

    const std::vector<Signature> below = shown.signatures();
    for (int i = 0; i < shown.size(); ++i) {
        const auto [first, second] = shown[i].children;
        if (second < 0 || below[first] == 0 || below[second] == 0) continue;
        const Signature left = edgeName(below[first], all);
        const Signature right = edgeName(below[second], all);
        const bool isForced = below[i] == all ? keepsRoot && left == edgeName(sides[top[0]], all)
                                              : edges.contains(left) && edges.contains(right);
        if (isForced) forks.emplace(below[i], i);
    }
    return forks;
}

} // namespace

int NearbyCosts::countOf(const EventKey& event) const {
    const auto found = held.find(event);
    return found == held.end() ? 0 : found->second;
}

bool hasNearbyCosts(const Settings& settings) {
    const Model& model = *settings.model;
    return settings.method == Method::Parsimony && model.hasCosts() && !model.hasTiedParameters();
}

std::optional<NearbyCosts> nearbyCostsOf(const Answer& answer, const Progress& progress) {
    Request request = answer.request();
    if (!hasNearbyCosts(request.settings) || !listsEveryEvent(answer)) return std::nullopt;
    const std::vector<Costs> grid = costsAround(request.settings);
    NearbyCosts nearby;
    // One at a time, since each may take the whole budget of memory.
    for (const Costs& costs : grid) {
        progress.report(static_cast<double>(nearby.tried) / sizeOf(grid), "Trying nearby costs");
        request.settings.costs = costs;
        try {
            const AnswerPtr moved = reconcile(request, progress.quiet());
            if (!listsEveryEvent(*moved)) return std::nullopt;
            const History none;
            const EventList list = moved->events(none);
            for (const EventList::Row& row : list.rows()) ++nearby.held[row.key];
        } catch (const Refusal&) {
            return std::nullopt; // too large at these costs
        }
        ++nearby.tried;
    }
    return nearby;
}

std::vector<std::optional<SpeciesOverlap>> speciesOverlapsOf(const Answer& answer, const History& shown,
                                                             const EventList& list) {
    const std::vector<std::optional<SpeciesOverlap>> atForks = overlapsAtForks(shown);
    const auto forced = list.isOfMany() ? forcedForks(answer, shown) : std::unordered_map<Signature, int>();
    std::vector<std::optional<SpeciesOverlap>> overlaps(list.rows().size());
    for (std::size_t i = 0; i < overlaps.size(); ++i) {
        const EventList::Row& row = list.rows()[i];
        if (row.key.move != Move::Duplication) continue;
        if (row.node >= 0) {
            if (shown[row.node].event == Event::Duplication) overlaps[i] = atForks[row.node];
        } else if (const auto fork = forced.find(row.key.genes); fork != forced.end()) {
            overlaps[i] = atForks[fork->second];
        }
    }
    return overlaps;
}

} // namespace reticule
