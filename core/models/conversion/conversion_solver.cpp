#include "core/models/conversion/conversion_solver.h"

#include "core/base/digits.h"
#include "core/base/random.h"
#include "core/models/wording/accounts.h"

#include <nlohmann/json.hpp>

namespace reticule {

ConversionAnswer::ConversionAnswer(const Request& request, const Progress& progress)
    : Answer(request), prepared_(prepareTree(request, Polytomies::Beforehand, progress)) {
    GeneTree tree = prepared_.tree;
    if (prepared_.searchRoot) {
        const auto events = conversionRootings(*request.species, tree, *request.family->genes, progress);
        const auto best = std::ranges::min_element(events);
        const int edge = static_cast<int>(best - events.begin());
        optimalRoots_ = static_cast<int>(std::ranges::count(events, *best));
        tree = rootedOn(tree, tree.genesBelow(edge)).tree;
    }
    conversions_.emplace(request.species, std::move(tree), request.family->genes);
    cost(); // refuses one that is too large
}

Account ConversionAnswer::account(const ChosenHistory& chosen) const { return conversionAccount(*this, chosen); }

void ConversionAnswer::describe(Json& json) const {
    json["cost"] = jsonCost(cost());
    if (optimalRoots_) json["optimal_roots"] = *optimalRoots_;
}

ChosenHistory ConversionAnswer::history(const HistoryChoice& choice, bool listAll, const Progress& progress) const {
    ChosenHistory chosen{.index = "0", .convertible = conversions_->convertible()};
    if (!listAll && choice.index.empty()) {
        chosen.history = conversions_->optimal();
        return chosen;
    }
    std::vector<History> found = conversions_->distinct(mostConversionHistories, progress);
    chosen.choices = std::to_string(found.size());
    if (digits::isIndex(choice.index, chosen.choices)) chosen.index = choice.index;
    chosen.history = std::move(found[std::stoul(chosen.index)]);
    return chosen;
}

std::vector<History> ConversionAnswer::samples(int count, std::uint64_t seed, const Progress& progress) const {
    Random random(seed);
    std::vector<History> drawn;
    while (sizeOf(drawn) < count) {
        progress.check();
        drawn.push_back(conversions_->sample(random.seed()));
    }
    return drawn;
}

std::map<Signature, Cost> ConversionAnswer::rootingCosts(const Progress& progress) const {
    const GeneTree tree = treeToRoot(request(), Polytomies::Beforehand, progress);
    if (tree.size() <= 3) return {};
    const std::vector<Signature> below = tree.signatures();
    const auto events = conversionRootings(*request().species, tree, *family().genes, progress);
    std::map<Signature, Cost> costs;
    for (int v = 0; v < tree.root(); ++v)
        costs.emplace(edgeName(below[v], below.back()), inUnits(events[v], request().settings.costs.loss));
    return costs;
}

std::string ConversionAnswer::whyNoGraph() const {
    return "Gene conversion has no reconciliation graph, because its lineages are not independent. Choose another "
           "model for one.";
}

AnswerPtr ConversionSolver::solve(const Request& request, const Progress& progress, const Interim& /*interim*/) const {
    return std::make_shared<const ConversionAnswer>(request, progress);
}

CostOnly ConversionSolver::cost(const Request& request, const Progress& progress) const {
    const ConversionAnswer answer(request, progress);
    return {answer.cost(), answer.prepared().isExact()};
}

} // namespace reticule
