#include "core/models/prices.h"

#include "core/models/switchings/switching_search.h"

namespace reticule {

std::vector<FlipPrice> flipPrices(const Result& result, const Progress& progress) {
    constexpr double secondsEach = 2;
    const Network& network = result.network();
    const Switching pins = pinnedSwitching(network, result.request.pins);
    const auto tied =
        result.ties ? result.ties->parentsInUse(network) : std::vector<std::vector<SpeciesId>>(network.size());
    std::vector<FlipPrice> prices;
    for (int done = 0; const SpeciesId hybrid : network.reticulations()) {
        progress.report(static_cast<double>(done++) / sizeOf(network.reticulations()), "Pricing the toggles");
        for (const Arc& arc : network[hybrid].arcs) {
            if (arc.parent == result.switching[hybrid]) continue;
            FlipPrice& price = prices.emplace_back(FlipPrice{hybrid, arc.parent, 0, true});
            if (std::ranges::find(tied[hybrid], arc.parent) != tied[hybrid].end()) continue;
            auto [problem, unit] = problemOf(result.request, *result.clades, pins, progress.quiet());
            problem.switching[hybrid] = arc.parent;
            // After a search that was cut short there is no time for more: the price is that of the bare flip.
            const FoundSwitching found = searchSwitchings(problem, result.model(),
                                                          {.countTies = false,
                                                           .timeLimit = result.ties ? secondsEach : 0,
                                                           .start = result.switching,
                                                           .only = hybrid});
            price.change = found.cost * unit - result.cost;
            price.exact = result.ties && found.cost == found.lowerBound;
        }
    }
    return prices;
}

std::map<Signature, Cost> rootingCosts(const Result& result, const Progress& progress) {
    Request request = result.request;
    request.rootSide.clear();
    request.settings.geneOutgroup.clear();
    request.settings.root = RootChoice::Best;
    const GeneTree tree = unrooted(prepareTree(request, progress).tree);
    std::map<Signature, Cost> costs;
    if (tree.size() <= 3) return costs;
    const std::vector<Signature> below = tree.signatures();
    if (result.conversions) {
        const std::vector<int> events = conversionRootings(*request.species, tree, *request.family->genes, progress);
        for (int v = 0; v < tree.root(); ++v)
            costs.emplace(edgeName(below[v], below.back()), events[v] * request.settings.costs.loss);
        return costs;
    }
    const Clades clades(tree, request.family->genes, RootSearch::EachEdge);
    const auto [problem, unit] = problemOf(request, clades, result.switching, progress);
    const auto table = result.model().fill(problem);
    for (const CladeId clade : clades.upwards())
        if (clades[clade].signature == below.back())
            costs.emplace(edgeName(clades[clades.splits(clade)[0].left].signature, below.back()),
                          table->best(clade) * unit);
    return costs;
}

std::vector<Alternative> alternativesFor(const Result& result, Signature genes, const Progress& progress) {
    if (!result.clades) return {};
    const auto [problem, unit] = problemOf(result.request, *result.clades, result.switching, progress);
    const Cost slack = 2 * (problem.costs.duplication + problem.costs.transfer + problem.costs.loss);
    std::vector<Alternative> found =
        alternativesFor(*result.model().fill(problem), *result.clades, genes, slack, progress);
    for (Alternative& alternative : found) alternative.extra *= unit;
    return found;
}

} // namespace reticule
