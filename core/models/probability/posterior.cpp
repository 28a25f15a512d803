#include "core/models/probability/posterior.h"

#include "core/models/probability/outside.h"
#include "core/models/probability/rate_search.h"
#include "core/models/probability/tree_space.h"
#include "core/phylo/parasites.h"

#include <cmath>

namespace reticule {

namespace {

/// Splits that are less probable are left out while the rates are sought, and from the trees around supports.
constexpr double unlikely = 1e-4;

void requirePossible(double logLikelihood, const Request& request) {
    if (std::isfinite(logLikelihood)) return;
    const auto isZero = [&](const Parameter& parameter) {
        return request.settings.model->uses(parameter) && (*request.settings.rates).*parameter.rate == 0;
    };
    if (request.settings.rates && std::ranges::any_of(parameters, isZero))
        throw Refusal("No history gives this family at these rates, as it needs an event whose rate is 0. Raise that "
                      "rate, or let the rates be estimated.");
    throw Refusal("Every history of this family is too improbable to compute, as it needs a lineage to be lost on over "
                  "a hundred branches in a row. Use a model with transfers, or the cheapest history.");
}

Rates ratesToStartFrom(const Request& request) {
    const Model& model = *request.settings.model;
    Rates rates = request.settings.rates.value_or(usualRates(model));
    for (const Parameter& parameter : parameters)
        if (!model.uses(parameter)) rates.*parameter.rate = 0;
    return rates;
}

/// On the few likeliest switchings. Empty if no history has any.
std::vector<double> splitProbabilities(const Request& request, const Clades& clades, Mixture& mixture,
                                       const Rates& rates, const Progress& progress) {
    constexpr int mostSwitchings = 8;
    MixtureTables tables(request, clades);
    if (!std::isfinite(tables.weigh(mixture, rates, progress))) return {};
    std::vector<double> sums(clades.splitCount());
    const Mixture likeliest = likeliestOf(mixture, unlikely, mostSwitchings);
    for (const Mixture::Member& member : likeliest.members) {
        const std::vector<double> own = passOutside(tables.on(member.switching, rates, progress), progress);
        for (std::size_t i = 0; i < own.size(); ++i) sums[i] += member.probability * own[i];
    }
    return sums;
}

Rates estimatedRates(const Request& request, const Clades& clades, const Mixture& mixture, const Rates& start,
                     double tolerance, const Progress& progress) {
    constexpr int mostSwitchings = 32;
    if (request.settings.rates) return start;
    Mixture likeliest = likeliestOf(mixture, unlikely, mostSwitchings);
    MixtureTables tables(request, clades);
    return bestRates(*request.settings.model, start, tolerance,
                     [&](const Rates& rates) { return tables.weigh(likeliest, rates, progress); });
}

/// Dates change little about which gene trees are likely, and multiply the sites.
Request withoutSlices(Request request) {
    if (request.settings.model->needs == Needs::DatedTree) request.settings.model = modelFor(Cure::UndatedModel);
    return request;
}

/// Opens the weakest edges, and then moves subtrees of the trees that look best, for as long as that finds better ones.
Clades treesAroundSupports(Posterior& posterior, const Progress& progress) {
    constexpr int openedDegree = 4;
    constexpr double openedBelow = 90;
    constexpr int mostRounds = 8;
    constexpr int drawnTrees = 2;
    const Request request = withoutSlices(posterior.request);
    const PreparedTree& prepared = posterior.prepared;
    const auto& genes = request.family->genes;
    const double cellBudget = request.settings.model->hasTransfers() ? 6e4 : 2e5;
    const int forksEach = std::max(static_cast<int>(cellBudget / request.species->network.size()), sizeOf(*genes));

    TreeSpace space(prepared.collapsed, !prepared.searchRoot, genes);
    const std::vector<int> weak = apartFromSpreads(weakEdges(prepared.tree, openedBelow), prepared.tree, *genes);
    const GeneTree opened = contracted(prepared.tree, weak, openedDegree);
    space.offer({opened, genes, prepared.searchRoot ? RootSearch::Anywhere : RootSearch::Keep});
    Mixture mixture = mixtureFor(request, {}, space.clades(), posterior.rates, progress);
    Random random(1);
    std::vector<Signature> lastBest;
    for (int round = 0;; ++round) {
        progress.report(static_cast<double>(round) / mostRounds, "Weighing other gene trees");
        Clades clades = space.clades();
        const std::vector<double> probabilities =
            splitProbabilities(request, clades, mixture, posterior.rates, progress);
        if (probabilities.empty()) return clades;
        space.thin(clades, probabilities, unlikely / 10);

        const GeneTree best = treeAmong(clades, probabilities, nullptr);
        std::vector<Signature> bestClades = best.signatures();
        std::ranges::sort(bestClades);
        if (round == mostRounds || (round > 1 && bestClades == lastBest)) return space.clades();
        lastBest = std::move(bestClades);
        if (round == 1)
            posterior.rates = estimatedRates(request, likelyClades(clades, probabilities, 0.01), mixture,
                                             posterior.rates, 0.05, progress);

        space.offerMoves(best, request.species->ancestry, forksEach);
        for (int i = 0; i < drawnTrees; ++i)
            space.offerMoves(treeAmong(clades, probabilities, &random), request.species->ancestry, forksEach / 4);
    }
}

/// Rooted where the user said, if that was said.
Clades treesOfSample(const Request& request, const PreparedTree& prepared) {
    const TreeSample& sample = *request.family->sample;
    const bool rootIsChosen = !request.rootSide.empty() || !request.settings.geneOutgroup.empty();
    if (!rootIsChosen && request.settings.root == RootChoice::Keep && !sample.rooted.empty())
        return {sample.rooted, request.family->genes};
    std::vector<WeightedSplit> splits = sample.unrooted;
    if (!prepared.searchRoot) {
        const std::vector<Signature> below = prepared.tree.signatures();
        const Signature side = below[prepared.tree[prepared.tree.root()].children[0]];
        const auto isOtherRoot = [&](const WeightedSplit& split) {
            return (split.left ^ split.right) == below.back() && split.left != side && split.right != side;
        };
        const auto isThatRoot = [&](const WeightedSplit& split) {
            return (split.left ^ split.right) == below.back() && !isOtherRoot(split);
        };
        if (std::ranges::any_of(splits, isThatRoot)) std::erase_if(splits, isOtherRoot);
    }
    return {splits, request.family->genes};
}

Clades treesOf(Posterior& posterior, const Progress& progress) {
    const Request& request = posterior.request;
    const Family& family = *request.family;
    if (family.genes->size() < 3) return posterior.prepared.clades(family);
    if (family.sample) {
        posterior.trees = Posterior::Sample;
        return treesOfSample(request, posterior.prepared);
    }
    if (!posterior.prepared.collapsed.hasSupports()) return posterior.prepared.clades(family);
    posterior.trees = Posterior::AroundSupports;
    return treesAroundSupports(posterior, progress);
}

/// The rates are sought on the splits that are likely at the last ones, until they have stopped moving far.
void fitRates(Posterior& posterior, Mixture& mixture, const Progress& progress) {
    constexpr int mostPasses = 3;
    constexpr double farFactor = 3;
    constexpr double tolerance = 0.002;
    const Request& request = posterior.request;
    const Clades& clades = *posterior.clades;
    if (request.settings.rates) return;
    progress.report(-1, "Estimating the rates");
    if (clades.isOneTree()) {
        if (mixture.members.size() > 1) MixtureTables(request, clades).weigh(mixture, posterior.rates, progress);
        posterior.rates = estimatedRates(request, clades, mixture, posterior.rates, tolerance, progress);
        return;
    }
    for (int pass = 0; pass < mostPasses; ++pass) {
        const Rates before = posterior.rates;
        const std::vector<double> probabilities = splitProbabilities(request, clades, mixture, before, progress);
        if (probabilities.empty()) return;
        posterior.rates = estimatedRates(request, likelyClades(clades, probabilities, 10 * unlikely), mixture, before,
                                         tolerance, progress);
        const auto movedFar = [&](const Parameter& each) {
            const auto [lower, higher] = std::minmax(before.*each.rate, posterior.rates.*each.rate);
            return higher > farFactor * lower;
        };
        if (std::ranges::none_of(parameters, movedFar)) return;
    }
}

void weighParents(Posterior& posterior, const Mixture& mixture) {
    const Network& network = posterior.request.species->network;
    if (!posterior.request.settings.model->switching) return;
    for (const SpeciesId hybrid : network.reticulations())
        for (const Arc& arc : network[hybrid].arcs) {
            double sum = 0;
            for (const Mixture::Member& member : mixture.members)
                if (member.switching[hybrid] == arc.parent) sum += member.probability;
            posterior.parents[hybrid].push_back(std::min(sum, 1.0));
        }
}

} // namespace

Posterior posteriorOf(const Request& request, const Progress& progress) {
    Posterior posterior{request, prepareTree(request, Polytomies::Weighed, progress)};
    posterior.rates = ratesToStartFrom(request);
    posterior.clades = std::make_shared<const Clades>(treesOf(posterior, progress));
    const Clades& clades = *posterior.clades;

    // A pin changes neither the rates nor the parents' probabilities, so that its toggle can show both sides.
    Mixture mixture = mixtureFor(request, {}, clades, posterior.rates, progress);
    fitRates(posterior, mixture, progress);
    if (mixture.sampled && !request.settings.rates)
        mixture = mixtureFor(request, {}, clades, posterior.rates, progress);
    progress.report(-1, "Weighing the histories");
    MixtureTables tables(request, clades);
    posterior.logLikelihood = tables.weigh(mixture, posterior.rates, progress);
    requirePossible(posterior.logLikelihood, request);
    weighParents(posterior, mixture);

    if (request.settings.model->switching && !request.pins.empty()) {
        const bool sampled = mixture.sampled;
        mixture = mixtureFor(request, pinnedSwitching(request.species->network, request.pins), clades, posterior.rates,
                             progress);
        mixture.sampled = mixture.sampled || sampled;
        posterior.logLikelihood = tables.weigh(mixture, posterior.rates, progress);
        requirePossible(posterior.logLikelihood, request);
    }
    posterior.mixture = likeliestOf(mixture, 1e-7, sizeOf(mixture.members));
    return posterior;
}

} // namespace reticule
