#include "core/models/parsimony/optimum.h"

#include "core/models/switchings/block_groups.h"
#include "core/models/switchings/switching_search.h"

#include <set>

namespace reticule {

namespace {

Graph keepingTo(Graph graph, const std::vector<Condition>& conditions) {
    for (const Condition& condition : conditions) graph = restricted(graph, condition);
    return graph;
}

} // namespace

TableQuestion::TableQuestion(Request asked, Fill filler, const Progress& progress)
    : request(std::move(asked)), fill(filler), prepared(prepareTree(request, Polytomies::BySubsets, progress)),
      clades(std::make_shared<const Clades>(prepared.clades(*request.family))) {
    std::tie(costs, unit) = reduced(request.settings.costs, model().hasTransfers());
    if (!model().has(Event::Coalescence)) return;
    costs = {.duplication = 0, .transfer = 1, .loss = 1};
    unit = unitCost;
    // One lineage on each branch of the tree of its species is not extra.
    std::set<SpeciesId> species;
    for (const Gene& gene : *request.family->genes) species.insert(gene.species);
    baseline = 2 * sizeOf(species) - 2;
}

Switching TableQuestion::pins() const {
    return model().switching ? pinnedSwitching(network(), request.pins) : Switching();
}

Problem TableQuestion::problemOn(Switching switching, const Progress& progress) const {
    return {*request.species,
            *clades,
            costs,
            std::move(switching),
            progress,
            request.memory,
            takesOrigin(request.settings) && request.settings.origin == Origin::Root,
            model().has(Event::Coalescence)};
}

// Different splits of the root are different roots.
std::optional<int> Optimum::optimalRoots() const {
    if (!prepared().searchRoot) return std::nullopt;
    const Graph& graph = histories->graph();
    std::set<CladeId> splits;
    for (int m = 0; m < graph.size() && graph.mappings[m].clade == graph.clades->root(); ++m)
        for (int e = graph.beginOf(m); e < graph.endOf(m); ++e) {
            const auto [left, right] = graph.events[e].children;
            if (right >= 0 && histories->isLive(e))
                splits.insert(std::min(graph.mappings[left].clade, graph.mappings[right].clade));
        }
    return sizeOf(splits);
}

Optimum withSwitching(const Optimum& optimum, const Switching& switching, const Progress& progress) {
    const TableQuestion& question = *optimum.question;
    const Problem problem = question.problemOn(switching, progress);
    Optimum out = optimum;
    out.switching = switching;

    auto table = question.fill(problem);
    out.cost = question.costFrom(table->best(question.clades->root()));
    progress.report(-1, "Collecting the optimal histories");
    Graph graph = buildGraph(*table, question.clades, question.unit, problem.memory, progress);
    table.reset();
    out.histories = std::make_shared<const Histories>(keepingTo(std::move(graph), out.conditions), progress);
    return out;
}

Optimum withConditions(const Optimum& optimum, const std::vector<Condition>& conditions, const Progress& progress) {
    Optimum out = optimum;
    out.conditions.insert(out.conditions.end(), conditions.begin(), conditions.end());
    out.histories = std::make_shared<const Histories>(keepingTo(optimum.histories->graph(), conditions), progress);
    return out;
}

Optimum findOptimum(const Request& request, Fill fill, const Progress& progress,
                    const std::function<void(const Optimum&)>& interim) {
    const auto question = std::make_shared<const TableQuestion>(request, fill, progress);
    Optimum optimum{question};
    if (!question->model().switching) {
        optimum = withSwitching(optimum, {}, progress);
        optimum.lowerBound = optimum.cost;
        return optimum;
    }

    const auto take = [&](FoundSwitching found) {
        if (found.switching != optimum.switching) optimum = withSwitching(optimum, found.switching, progress.quiet());
        optimum.lowerBound = question->costFrom(found.lowerBound);
        if (found.ties) optimum.ties = std::make_shared<const Ties>(std::move(*found.ties));
    };
    SearchOptions options{.timeLimit = request.settings.timeLimit,
                          .groups = blockGroupsOf(request, question->prepared)};
    if (interim)
        options.interim = [&](const FoundSwitching& found) {
            take(found);
            interim(optimum);
        };
    take(searchSwitchings(question->problemOn(question->pins(), progress), question->model().hasTransfers(), options));
    return optimum;
}

CostOnly findCost(const TableQuestion& question, const Progress& progress) {
    const Problem problem = question.problemOn(question.pins(), progress);
    const bool exact = question.prepared.isExact();
    if (!question.model().switching)
        return {question.costFrom(question.fill(problem)->best(question.clades->root())), exact};

    const SearchOptions options{.countTies = false,
                                .timeLimit = question.request.settings.timeLimit,
                                .groups = blockGroupsOf(question.request, question.prepared)};
    const FoundSwitching found = searchSwitchings(problem, question.model().hasTransfers(), options);
    return {question.costFrom(found.cost), exact && found.cost == found.lowerBound};
}

} // namespace reticule
