#include "core/models/parsimony/prices.h"

#include "core/models/switchings/block_groups.h"
#include "core/models/switchings/switching_search.h"

namespace reticule {

namespace {

ParentStanding priceOfPin(const Optimum& optimum, SpeciesId hybrid, SpeciesId parent, const Progress& progress) {
    // After a search that was cut short there is no time for more: the price is that of the bare flip.
    const double seconds = optimum.isUnfinished() ? 0 : 2;
    const TableQuestion& question = *optimum.question;
    Problem problem = question.problemOn(question.pins(), progress);
    problem.switching[hybrid] = parent;
    const SearchOptions options{.countTies = false,
                                .timeLimit = seconds,
                                .start = optimum.switching,
                                .only = hybrid,
                                .groups = blockGroupsOf(question.request, question.prepared)};
    const FoundSwitching found = searchSwitchings(problem, optimum.model().hasTransfers(), options);
    const bool exact = !optimum.isUnfinished() && found.cost == found.lowerBound;
    return {hybrid, parent, question.costFrom(found.cost) - optimum.cost, exact};
}

} // namespace

std::vector<ParentStanding> flipPrices(const Optimum& optimum, const Progress& progress) {
    const Network& network = optimum.network();
    const std::vector<SpeciesId>& hybrids = network.reticulations();
    std::vector<std::vector<SpeciesId>> tied(network.size());
    if (optimum.ties) tied = optimum.ties->parentsInUse(network);

    std::vector<ParentStanding> prices;
    for (int i = 0; i < sizeOf(hybrids); ++i) {
        progress.report(static_cast<double>(i) / sizeOf(hybrids), "Pricing the toggles");
        const SpeciesId hybrid = hybrids[i];
        for (const Arc& arc : network[hybrid].arcs) {
            if (arc.parent == optimum.switching[hybrid]) continue;
            if (std::ranges::count(tied[hybrid], arc.parent) > 0) prices.push_back({hybrid, arc.parent});
            else prices.push_back(priceOfPin(optimum, hybrid, arc.parent, progress.quiet()));
        }
    }
    return prices;
}

std::map<Signature, Cost> rootPrices(const Optimum& optimum, const Progress& progress) {
    const TableQuestion& question = *optimum.question;
    const Request& request = question.request;
    const GeneTree tree = treeToRoot(request, Polytomies::BySubsets, progress);
    if (tree.size() <= 3) return {};

    const Clades clades(tree, request.family->genes, RootSearch::EachEdge);
    const Problem asked = question.problemOn(optimum.switching, progress);
    const Problem problem{asked.species, clades,       asked.costs,    asked.switching,
                          progress,      asked.memory, asked.fromRoot, asked.sorts};
    const auto table = question.fill(problem);
    const Signature all = clades[clades.root()].signature;
    std::map<Signature, Cost> costs;
    for (const CladeId clade : clades.upwards()) {
        if (clades[clade].signature != all) continue;
        const Signature side = clades[clades.splits(clade)[0].left].signature;
        costs.emplace(edgeName(side, all), question.costFrom(table->best(clade)));
    }
    return costs;
}

std::vector<std::pair<Alternative, History>> alternativesFor(const Optimum& optimum, Signature genes,
                                                             const History& like, const Progress& progress) {
    const TableQuestion& question = *optimum.question;
    Problem problem = question.problemOn(optimum.switching, progress);
    problem.slack = 2 * (problem.costs.duplication + problem.costs.transfer + problem.costs.loss);
    const auto table = question.fill(problem);
    std::vector<std::pair<Alternative, History>> found;
    for (Alternative& alternative : alternativesFor(*table, *question.clades, genes, problem.slack, progress)) {
        History history = historyWith(alternative, *table, *question.clades, like, progress);
        alternative.extra *= question.unit;
        found.emplace_back(std::move(alternative), std::move(history));
    }
    return found;
}

} // namespace reticule
