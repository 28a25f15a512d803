#include "core/models/reconcile.h"

#include "core/models/switchings/switching_search.h"

#include <algorithm>
#include <set>

namespace reticule {
namespace {

/// Different splits of the root are different roots.
int countRoots(const Histories& histories) {
    const Graph& graph = histories.graph();
    std::set<CladeId> splits;
    for (int m = 0; m < graph.size() && graph.mappings[m].clade == graph.clades->root(); ++m)
        for (int e = graph.beginOf(m); e < graph.endOf(m); ++e)
            if (const auto [left, right] = graph.events[e].children; right >= 0 && histories.isLive(e))
                splits.insert(std::min(graph.mappings[left].clade, graph.mappings[right].clade));
    return sizeOf(splits);
}

void setHistories(Result& result, Graph graph, const Progress& progress) {
    result.histories = std::make_shared<const Histories>(std::move(graph), progress);
    if (result.prepared->searchRoot) result.optimalRoots = countRoots(*result.histories);
}

void solveConversion(Result& result, const Progress& progress) {
    const Request& request = result.request;
    GeneTree tree = result.prepared->tree;
    if (result.prepared->searchRoot) {
        const std::vector<int> events = conversionRootings(*request.species, tree, *request.family->genes, progress);
        const auto best = std::ranges::min_element(events);
        result.optimalRoots = static_cast<int>(std::ranges::count(events, *best));
        tree = rootedOn(tree, tree.genesBelow(static_cast<int>(best - events.begin()))).tree;
    }
    result.conversions = std::make_shared<const Conversions>(request.species, std::move(tree), request.family->genes);
    result.cost = result.lowerBound = result.conversions->events() * request.settings.costs.loss;
}

/// All of a result that comes before any table.
Result begin(const Request& request, const Progress& progress) {
    checkSettings(*request.species, request.settings);
    Result result{.request = request, .prepared = std::make_shared<const PreparedTree>(prepareTree(request, progress))};
    if (result.model().hasTable())
        result.clades = std::make_shared<const Clades>(result.prepared->clades(*request.family));
    else solveConversion(result, progress);
    return result;
}

} // namespace

std::pair<Problem, Cost> problemOf(const Request& request, const Clades& clades, Switching switching,
                                   const Progress& progress) {
    const auto [costs, unit] = reduced(request.settings.costs, request.settings.model->hasTransfers());
    return {Problem{*request.species, clades, costs, std::move(switching), progress, request.memory}, unit};
}

Result withSwitching(const Result& result, const Switching& switching, const Progress& progress) {
    Result out = result;
    out.switching = switching;
    const auto [problem, unit] = problemOf(result.request, *result.clades, switching, progress);
    auto table = result.model().fill(problem);
    out.cost = table->best(result.clades->root()) * unit;
    progress.report(-1, "Collecting the optimal histories");
    Graph graph = buildGraph(*table, result.clades, unit, problem.memory, progress);
    table.reset();
    setHistories(out, std::move(graph), progress);
    return out;
}

std::vector<Result> tiedResults(const Result& result, int most, const Progress& progress) {
    std::vector<Result> tied{result};
    if (!result.ties) return tied;
    // Switchings that differ only where the family has no genes tell the same story.
    const auto storyOf = [](const Result& each) {
        std::set<EventKey> events;
        for (const SupportedEvent& event : each.histories->events()) events.insert(event.key);
        return events;
    };
    std::set<std::set<EventKey>> stories;
    for (const Switching& switching : result.ties->representatives(result.network(), 8 * most)) {
        if (switching == result.switching || sizeOf(tied) == most) continue;
        if (stories.empty()) stories.insert(storyOf(result));
        if (Result other = withSwitching(result, switching, progress.quiet()); stories.insert(storyOf(other)).second)
            tied.push_back(std::move(other));
    }
    return tied;
}

Result withConditions(const Result& result, const std::vector<Condition>& conditions, const Progress& progress) {
    if (conditions.empty() || !result.histories) return result;
    Graph graph = restricted(result.histories->graph(), conditions[0]);
    for (std::size_t i = 1; i < conditions.size(); ++i) graph = restricted(graph, conditions[i]);
    Result out = result;
    setHistories(out, std::move(graph), progress);
    return out;
}

Result reconcile(const Request& request, const Progress& progress, const std::function<void(const Result&)>& interim) {
    Result result = begin(request, progress);
    if (result.conversions) return result;
    if (!result.model().switching) {
        result = withSwitching(result, {}, progress);
        result.lowerBound = result.cost;
        return result;
    }
    const auto posed = problemOf(request, *result.clades, pinnedSwitching(result.network(), request.pins), progress);
    const auto resultOf = [&](FoundSwitching found) {
        if (found.switching != result.switching) result = withSwitching(result, found.switching, progress.quiet());
        result.lowerBound = found.lowerBound * posed.second;
        if (found.ties) result.ties = std::make_shared<const Ties>(std::move(*found.ties));
        return result;
    };
    SearchOptions options{.timeLimit = request.settings.timeLimit};
    if (interim) options.interim = [&](const FoundSwitching& found) { interim(resultOf(found)); };
    return resultOf(searchSwitchings(posed.first, result.model(), options));
}

CostOnly costOf(const Request& request, const Progress& progress) {
    const Result result = begin(request, progress);
    if (result.conversions) return {result.cost, result.isExact()};
    const Model& model = result.model();
    const auto [problem, unit] =
        problemOf(request, *result.clades,
                  model.switching ? pinnedSwitching(result.network(), request.pins) : Switching(), progress);
    if (!model.switching) return {model.fill(problem)->best(result.clades->root()) * unit, result.isExact()};
    const FoundSwitching found =
        searchSwitchings(problem, model, {.countTies = false, .timeLimit = request.settings.timeLimit});
    return {found.cost * unit, result.isExact() && found.cost == found.lowerBound};
}

} // namespace reticule
