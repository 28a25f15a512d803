#include "core/models/conversion/conversion_solver.h"

#include "core/base/digits.h"
#include "core/base/random.h"
#include "core/models/wording/accounts.h"
#include "core/phylo/parasites.h"

#include <limits>
#include <nlohmann/json.hpp>

namespace reticule {

ConversionAnswer::ConversionAnswer(const Request& request, const Progress& progress)
    : Answer(request), prepared_(prepareTree(request, Polytomies::Beforehand, progress)) {
    GeneTree tree = prepared_.tree;
    if (prepared_.searchRoot) {
        auto events = conversionRootings(*request.species, tree, *request.family->genes, progress);
        const std::vector<bool> parting = partingEdges(tree, *request.family->genes);
        for (int v = 0; v < tree.root(); ++v)
            if (parting[v]) events[v] = std::numeric_limits<long long>::max();
        const auto best = std::ranges::min_element(events);
        const int edge = static_cast<int>(best - events.begin());
        optimalRoots_ = static_cast<int>(std::ranges::count(events, *best));
        tree = rootedOn(tree, tree.genesBelow(edge)).tree;
    }
    conversions_.emplace(request.species, std::move(tree), request.family->genes);
    cost(); // refuses one that is too large
}

int ConversionAnswer::lossesAbove() const {
    if (request().settings.origin == Origin::Anywhere) return 0;
    const Ancestry& ancestry = request().species->ancestry;
    SpeciesId top = family().genes->front().species;
    for (const Gene& gene : *family().genes) top = ancestry.lca(top, gene.species);
    return ancestry.depth(top);
}

History ConversionAnswer::fromOrigin(History history) const {
    if (request().settings.origin == Origin::Anywhere) return history;
    std::vector<SpeciesId> path;
    for (SpeciesId x = history[0].at; x != network().root(); x = network().parent(x)) path.push_back(x);
    History whole{.genes = history.genes};
    int last = -1;
    for (auto x = path.rbegin(); x != path.rend(); ++x) {
        last = whole.add({.parent = last, .event = Event::Speciation, .at = network().parent(*x)});
        whole.add({.parent = last, .event = Event::Loss, .at = network().sibling(*x)});
    }
    const int shift = whole.size();
    for (HistoryNode node : history.nodes) {
        node.parent = node.parent < 0 ? last : node.parent + shift;
        if (node.replaces >= 0) node.replaces += shift;
        whole.add(node);
    }
    return whole;
}

Account ConversionAnswer::account(const ChosenHistory& chosen) const { return conversionAccount(*this, chosen); }

void ConversionAnswer::describe(Json& json) const {
    json["cost"] = jsonCost(cost());
    if (optimalRoots_) json["optimal_roots"] = *optimalRoots_;
}

ChosenHistory ConversionAnswer::history(const HistoryChoice& choice, bool listAll, const Progress& progress) const {
    ChosenHistory chosen{.index = "0", .convertible = conversions_->convertible()};
    if (!listAll && choice.index.empty()) {
        chosen.history = fromOrigin(conversions_->optimal());
        return chosen;
    }
    std::vector<History> found = conversions_->distinct(mostConversionHistories, progress);
    chosen.choices = std::to_string(found.size());
    if (digits::isIndex(choice.index, chosen.choices)) chosen.index = choice.index;
    chosen.history = fromOrigin(std::move(found[std::stoul(chosen.index)]));
    return chosen;
}

std::vector<History> ConversionAnswer::samples(int count, std::uint64_t seed, const Progress& progress) const {
    Random random(seed);
    std::vector<History> drawn;
    while (sizeOf(drawn) < count) {
        progress.check();
        drawn.push_back(fromOrigin(conversions_->sample(random.seed())));
    }
    return drawn;
}

std::map<Signature, Cost> ConversionAnswer::rootingCosts(const Progress& progress) const {
    const GeneTree tree = treeToRoot(request(), Polytomies::Beforehand, progress);
    if (tree.size() <= 3) return {};
    const std::vector<Signature> below = tree.signatures();
    const auto events = conversionRootings(*request().species, tree, *family().genes, progress);
    const int above = lossesAbove();
    const std::vector<bool> parting = partingEdges(tree, *family().genes);
    std::map<Signature, Cost> costs;
    for (int v = 0; v < tree.root(); ++v)
        if (!parting[v])
            costs.emplace(edgeName(below[v], below.back()), inUnits(events[v] + above, request().settings.costs.loss));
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
