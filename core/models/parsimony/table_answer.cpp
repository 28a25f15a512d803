#include "core/models/parsimony/table_answer.h"

#include "core/base/digits.h"
#include "core/histories/consistency.h"
#include "core/models/parsimony/practice.h"
#include "core/models/parsimony/prices.h"
#include "core/models/parsimony/table_solver.h"
#include "core/models/wording/accounts.h"

#include <nlohmann/json.hpp>

namespace reticule {

namespace {

/// An arbitrary choice must not look certain.
void forgetArbitrarySupports(History& history, const PreparedTree& prepared) {
    const std::vector<Signature> below = history.signatures();
    std::vector<bool> unknown(history.size());
    for (int i = 0; i < history.size(); ++i) {
        HistoryNode& node = history.nodes[i];
        const auto [first, second] = node.children;
        const bool isGeneFork = second >= 0 && below[first] != 0 && below[second] != 0;
        if (isGeneFork) unknown[i] = prepared.arbitraryRoot || std::ranges::binary_search(prepared.arbitrary, below[i]);
        // The steps that lead from a chosen node to its children are as arbitrary as the node.
        else if (node.event != Event::Leaf && node.parent >= 0) unknown[i] = unknown[node.parent];
        if (!unknown[i]) continue;
        node.support.reset();
        node.certain = false;
    }
}

} // namespace

const SupportedEvent* TableAnswer::find(const EventKey& event) const {
    if (!isCounted()) return nullptr;
    if (overTies_) return overTies_->supports->find(event);
    const int index = optimum_.histories->find(event);
    return index < 0 ? nullptr : &optimum_.histories->events()[index];
}

std::shared_ptr<const Supports> TableAnswer::supports() const {
    return overTies_ ? overTies_->supports : std::make_shared<const Supports>(optimum_.histories->events());
}

void TableAnswer::markSupports(History& history) const {
    if (overTies_) overTies_->supports->mark(history);
    if (!isCounted()) forgetArbitrarySupports(history, optimum_.prepared());
}

Account TableAnswer::account(const ChosenHistory& chosen) const { return tableAccount(*this, chosen); }

void TableAnswer::describe(Json& json) const {
    const Histories& histories = *optimum_.histories;
    json["cost"] = jsonCost(optimum_.cost);
    if (model().needs == Needs::DatedTree) json["histories_with_equivalents"] = histories.countWithEquivalents();
    json["graph"] = {{"mappings", histories.graph().size()}, {"events", histories.graph().events.size()}};
    if (model().switching) {
        json["optimal_switchings"] = optimum_.ties ? Json(optimum_.ties->count()) : Json();
        json["lower_bound"] = jsonCost(optimum_.lowerBound);
    }
    if (const auto roots = optimum_.optimalRoots()) json["optimal_roots"] = *roots;
}

void TableAnswer::preferConsistent(ChosenHistory& chosen) const {
    constexpr int trials = 8;
    const Histories& histories = *optimum_.histories;
    chosen.timeConsistent = isTimeConsistent(chosen.history, network());
    if (*chosen.timeConsistent || !chosen.isMedian || histories.count() == "1") return;
    for (int seed = 0; seed < trials; ++seed) {
        const std::string index = digits::randomIndex(histories.count(), seed);
        History sample = histories.at(index);
        if (!isTimeConsistent(sample, network())) continue;
        chosen = {.history = std::move(sample), .index = index, .timeConsistent = true};
        return;
    }
}

ChosenHistory TableAnswer::history(const HistoryChoice& choice, bool /*listAll*/, const Progress& progress) const {
    const Histories& histories = *optimum_.histories;
    ChosenHistory chosen;
    if (digits::isIndex(choice.index, histories.count())) chosen = {histories.at(choice.index), choice.index};
    else if (choice.through && histories.find(*choice.through) >= 0)
        chosen = {histories.through(*choice.through, *supports(), progress)};
    else
        chosen = {.history = overTies_ ? histories.median(*overTies_->supports) : histories.median(), .isMedian = true};

    if (model().transfers == Transfers::Anywhere && model().needs != Needs::DatedTree) preferConsistent(chosen);
    markSupports(chosen.history);
    chosen.choices = histories.count();
    return chosen;
}

std::vector<History> TableAnswer::samples(int count, std::uint64_t seed, const Progress& /*progress*/) const {
    std::vector<History> drawn = optimum_.histories->sample(count, seed);
    for (History& sample : drawn) markSupports(sample);
    return drawn;
}

std::optional<std::string> TableAnswer::count() const {
    return isCounted() ? std::optional(optimum_.histories->count()) : std::nullopt;
}

EventList TableAnswer::events(const History& shown) const {
    if (!isCounted()) return EventList(shown);
    return {overTies_ ? overTies_->supports->events() : optimum_.histories->events(), *optimum_.question->clades,
            shown};
}

BranchMeans TableAnswer::means(const Progress& /*progress*/) const {
    if (overTies_) return overTies_->means;
    BranchMeans means;
    optimum_.histories->addMeans(means, [](SpeciesId) { return 1.0; });
    return means;
}

std::string TableAnswer::supportInWords(const EventKey& event) const {
    return isCounted() && event.move != Move::Pass ? tableSupportInWords(*this, event) : "";
}

std::string TableAnswer::copiesInWords(SpeciesId x, const Progress& progress) const {
    if (!isCounted()) return {};
    return tableCopiesInWords(*this, copiesOverTies(optimum_, x, progress), means(progress).at(x, Measure::Copies));
}

Explanation TableAnswer::explain(const EventKey& event, const History& shown, const Progress& progress) const {
    return tableExplanation(*this, event, alternativesFor(optimum_, event.genes, shown, progress));
}

Attempt TableAnswer::attempt(const History& shown, const Placement& placement, const Progress& progress) const {
    return attemptAt(*this, shown, placement, progress);
}

bool TableAnswer::isDisputed(const EventKey& event) const {
    const SupportedEvent* found = find(event);
    return found != nullptr && !found->certain;
}

AnswerPtr TableAnswer::under(const std::vector<Condition>& conditions, const Progress& progress) const {
    Optimum kept = withConditions(optimum_, conditions, progress);
    const auto means = meansOverTies(kept, progress);
    if (kept.histories->empty()) {
        if (!means || means->switchings.empty()) return nullptr;
        kept = withSwitching(kept, means->switchings.front(), progress);
    }
    // A sample of the ties may miss the few that agree.
    return std::make_shared<const TableAnswer>(std::move(kept), means && !means->switchings.empty() ? means : nullptr);
}

AnswerPtr TableAnswer::on(const Switching& switching, const Progress& progress) const {
    Optimum other = withSwitching(optimum_, switching, progress);
    if (other.cost != optimum_.cost || other.histories->empty()) return nullptr;
    return std::make_shared<const TableAnswer>(std::move(other), overTies_);
}

Switching TableAnswer::switchingWith(const EventKey& event) const {
    if (optimum_.histories->find(event) >= 0) return optimum_.switching;
    const SupportedEvent* found = find(event);
    if (found == nullptr) return {};
    return overTies_->switchings[overTies_->firstWith[found - overTies_->supports->events().data()]];
}

std::vector<ParentStanding> TableAnswer::parents(const Progress& progress) const {
    return model().switching ? flipPrices(optimum_, progress) : std::vector<ParentStanding>();
}

Votes TableAnswer::votes(const Progress& progress) const {
    if (network().isTree()) return {};
    std::shared_ptr<const Ties> best = optimum_.ties;
    if (!model().switching) {
        // A preference is a switching model's question, so a whole-network model asks its twin.
        Request twin = request();
        twin.settings.model = &switchingTwinOf(model());
        best = findOptimum(twin, optimum_.question->fill, progress).ties;
    }
    if (!best) return {};

    const auto used = best->parentsInUse(network());
    Votes votes;
    for (const SpeciesId hybrid : network().reticulations()) {
        const std::vector<Arc>& arcs = network()[hybrid].arcs;
        const auto preferred =
            used[hybrid].size() == 1 ? std::ranges::find(arcs, used[hybrid][0], &Arc::parent) : arcs.end();
        votes[hybrid].resize(arcs.size() + 1);
        votes[hybrid][preferred - arcs.begin()] = 1;
    }
    return votes;
}

std::map<Signature, Cost> TableAnswer::rootingCosts(const Progress& progress) const {
    return rootPrices(optimum_, progress);
}

std::string TableAnswer::whyNoGraph() const {
    if (isCounted()) return {};
    return "This family has no reconciliation graph, because a polytomy is too wide for all its resolutions to be "
           "listed. Collapse fewer edges for one.";
}

HistoryGraph TableAnswer::graph(const GraphChoice& choice, const Progress& progress) const {
    if (!isCounted()) return Answer::graph(choice, progress);
    HistoryGraph graph{distinctTies(optimum_, choice.mostParts, progress), supports(), optimum_.prepared().searchRoot};
    describeTableGraph(optimum_, graph);
    return graph;
}

} // namespace reticule
