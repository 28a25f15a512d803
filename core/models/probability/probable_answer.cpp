#include "core/models/probability/probable_answer.h"

#include "core/base/digits.h"
#include "core/base/invariant.h"
#include "core/base/text.h"
#include "core/histories/consistency.h"
#include "core/histories/thinning.h"
#include "core/models/probability/outside.h"
#include "core/models/wording/probable_account.h"

#include <nlohmann/json.hpp>

#include <set>

namespace reticule {

namespace {

/// Keeps track of the member of a mixture that adds most to each event.
class Contributions {
public:
    /// After a member's strides have been added.
    void note(int member, ProbableAnswer::Weights& weights) {
        const std::vector<SupportedEvent>& events = weights.marginals.supports.events();
        sums_.resize(events.size());
        greatest_.resize(events.size());
        for (std::size_t i = 0; i < events.size(); ++i) {
            const double added = events[i].support - sums_[i];
            sums_[i] = events[i].support;
            if (added <= greatest_[i]) continue;
            greatest_[i] = added;
            if (member > 0) weights.likeliestMember[events[i].key] = member;
        }
    }

private:
    std::vector<double> sums_;
    std::vector<double> greatest_;
};

Json roundedJson(double value) { return jsonNumber(std::round(value * 1e6) / 1e6); }

} // namespace

Score scoreOf(const Posterior& posterior) {
    return {posterior.logLikelihood, posterior.isExact(),
            (posterior.isExact() ? "" : "≈") + decimal(posterior.logLikelihood, 1)};
}

ProbableAnswer::ProbableAnswer(Posterior posterior, const Progress& progress)
    : Answer(posterior.request), posterior_(std::make_shared<const Posterior>(std::move(posterior))) {
    Weights weights{.mixture = posterior_->mixture};
    const std::vector<Mixture::Member>& members = weights.mixture.members;
    MixtureTables tables(request(), *posterior_->clades);
    shown_ = reticule::ensembleOn(*posterior_, members.front().switching, {}, tables, progress);
    INVARIANT(shown_ != nullptr);

    Contributions contributions;
    for (int k = 0; k < sizeOf(members); ++k) {
        progress.report(static_cast<double>(k) / sizeOf(members), "Adding up the probabilities of events");
        passOutside(tables.on(members[k].switching, posterior_->rates, progress), progress, &weights.marginals,
                    members[k].probability);
        contributions.note(k, weights);
    }
    weights.marginals.finish(1);
    weights_ = std::make_shared<const Weights>(std::move(weights));
}

std::shared_ptr<const Ensemble> ProbableAnswer::ensembleOn(const Switching& switching,
                                                           const std::vector<Condition>& conditions,
                                                           const Progress& progress) const {
    MixtureTables tables(request(), *posterior_->clades);
    return reticule::ensembleOn(*posterior_, switching, conditions, tables, progress);
}

double ProbableAnswer::expected(Event event) const {
    const BranchMeans& means = marginals().means;
    switch (event) {
    case Event::Duplication: return means.total(Measure::Duplications);
    case Event::Transfer: return means.total(Measure::TransfersOut);
    case Event::Loss: return means.total(Measure::Losses);
    case Event::Leaf:
    case Event::Speciation:
    case Event::Conversion:
    case Event::Coalescence:
    case Event::Pass: break;
    }
    return 0;
}

double ProbableAnswer::switchingProbability() const {
    const std::vector<Mixture::Member>& members = weights_->mixture.members;
    const auto member = std::ranges::find(members, switching(), &Mixture::Member::switching);
    return member == members.end() ? 0 : member->probability;
}

Account ProbableAnswer::account(const ChosenHistory& chosen) const { return probableAccount(*this, chosen); }

void ProbableAnswer::describe(Json& json) const {
    json["log_likelihood"] = roundedJson(posterior_->logLikelihood);
    for (const Parameter& parameter : parameters) {
        json["rates"][std::string(nameOf(parameter.event))] = roundedJson(posterior_->rates.*parameter.rate);
        json["expected"][std::string(pluralOf(parameter.event))] = roundedJson(expected(parameter.event));
    }
    json["rates_estimated"] = !request().settings.rates;
    if (model().switching) json["parents"] = Json::object();
    for (const ParentStanding& parent : parents({}))
        json["parents"][network()[parent.hybrid].name][network()[parent.parent].name] =
            roundedJson(*parent.probability);
}

ChosenHistory ProbableAnswer::history(const HistoryChoice& choice, bool /*listAll*/, const Progress& progress) const {
    ChosenHistory chosen{.choices = std::to_string(shown_->histories.size())};
    const Supports& supports = marginals().supports;
    std::shared_ptr<const Ensemble> holding = choice.through ? shown_ : nullptr;
    if (holding && holding->graph->find(*choice.through) < 0) {
        // It is too rare to have been drawn yet.
        std::vector<Condition> conditions = weights_->conditions;
        conditions.push_back({*choice.through, true});
        holding = supports.find(*choice.through) != nullptr ? ensembleOn(switching(), conditions, progress) : nullptr;
    }

    if (digits::isIndex(choice.index, chosen.choices)) {
        chosen.index = choice.index;
        chosen.history = shown_->histories[std::stoul(choice.index)];
    } else if (holding) {
        chosen.history = holding->graph->through(*choice.through, supports, progress);
    } else {
        chosen.isMedian = true;
        chosen.history = shown_->graph->median(supports);
    }
    marginals().mark(chosen.history);
    if (model().transfers == Transfers::Anywhere && !chosen.history.isDated())
        chosen.timeConsistent = isTimeConsistent(chosen.history, network());
    return chosen;
}

std::vector<History> ProbableAnswer::samples(int count, std::uint64_t seed, const Progress& progress) const {
    std::vector<History> drawn;
    MixtureTables tables(request(), *posterior_->clades);
    drawWalks(
        *posterior_, posterior_->mixture, weights_->conditions, count, seed, tables, progress,
        [&](const Walk& walk, const ChanceTable& table, const Switching&) { drawn.push_back(historyOf(walk, table)); });
    Random(seed).shuffle(drawn); // they came a switching at a time
    drawn.resize(std::min(sizeOf(drawn), count));
    for (History& sample : drawn) marginals().mark(sample);
    return drawn;
}

std::vector<History> ProbableAnswer::ensemble(const Progress& progress) const {
    constexpr int count = 1000;
    constexpr int mostGenes = 200; // beyond which their pairs are too many
    return samples(sizeOf(*family().genes) > mostGenes ? Ensemble::size : count, 1, progress);
}

EventList ProbableAnswer::events(const History& shown) const {
    constexpr double leastListed = 0.01;
    const std::vector<EventKey> keys = keysOf(shown);
    const std::set<EventKey> isShown(keys.begin(), keys.end());
    std::vector<SupportedEvent> listed;
    for (const SupportedEvent& event : marginals().supports.events())
        if (event.support >= leastListed || isShown.contains(event.key)) listed.push_back(event);
    std::ranges::stable_sort(listed, std::greater{}, &SupportedEvent::support);
    return {listed, *posterior_->clades, shown};
}

std::string ProbableAnswer::supportInWords(const EventKey& event) const {
    return event.move == Move::Pass ? "" : probabilityInWords(*this, event);
}

std::string ProbableAnswer::copiesInWords(SpeciesId x, const Progress& /*progress*/) const {
    return expectedCopiesInWords(marginals().means.at(x, Measure::Copies));
}

Explanation ProbableAnswer::explain(const EventKey& event, const History& /*shown*/,
                                    const Progress& /*progress*/) const {
    return rivalsOf(*this, event);
}

bool ProbableAnswer::isDisputed(const EventKey& event) const {
    constexpr double tooSureToForbid = 0.999;
    const SupportedEvent* found = marginals().supports.find(event);
    return found != nullptr && found->support < tooSureToForbid;
}

AnswerPtr ProbableAnswer::under(const std::vector<Condition>& conditions, const Progress& progress) const {
    constexpr int wanted = 1000;
    Weights weights{.conditions = conditions};
    std::map<Switching, int> counts;
    MixtureTables tables(request(), *posterior_->clades);
    progress.report(-1, "Drawing histories that meet the conditions");
    drawWalks(*posterior_, posterior_->mixture, conditions, wanted, 1, tables, progress,
              [&](const Walk& walk, const ChanceTable& table, const Switching& switching) {
                  ++weights.draws;
                  ++counts[switching];
                  weights.marginals.add(walk, table);
              });
    if (weights.draws == 0) return nullptr;
    weights.marginals.finish(weights.draws);
    for (const auto& [switching, count] : counts)
        weights.mixture.members.push_back({switching, 0, static_cast<double>(count) / weights.draws});
    weights.mixture = likeliestOf(weights.mixture, 0, sizeOf(counts));

    const Switching& kept = counts.contains(switching()) ? switching() : weights.mixture.members.front().switching;
    auto shown = reticule::ensembleOn(*posterior_, kept, conditions, tables, progress);
    if (!shown) return nullptr;
    return std::make_shared<const ProbableAnswer>(*this, std::make_shared<const Weights>(std::move(weights)),
                                                  std::move(shown));
}

AnswerPtr ProbableAnswer::on(const Switching& switching, const Progress& progress) const {
    auto shown = ensembleOn(switching, weights_->conditions, progress);
    return shown ? std::make_shared<const ProbableAnswer>(*this, weights_, std::move(shown)) : nullptr;
}

Switching ProbableAnswer::switchingWith(const EventKey& event) const {
    if (shown_->graph->find(event) >= 0) return switching();
    const auto member = weights_->likeliestMember.find(event);
    return weights_->mixture.members[member == weights_->likeliestMember.end() ? 0 : member->second].switching;
}

std::vector<ParentStanding> ProbableAnswer::parents(const Progress& /*progress*/) const {
    std::vector<ParentStanding> standings;
    for (const auto& [hybrid, probabilities] : posterior_->parents)
        for (std::size_t arc = 0; arc < probabilities.size(); ++arc)
            standings.push_back(
                {hybrid, network()[hybrid].arcs[arc].parent, 0, !posterior_->mixture.sampled, probabilities[arc]});
    return standings;
}

Votes ProbableAnswer::votes(const Progress& progress) const {
    Votes votes = posterior_->parents;
    if (!model().switching && !network().isTree()) {
        // A preference is a switching model's question, so a whole-network model asks its twin.
        Request twin = request();
        twin.settings.model = &switchingTwinOf(model());
        votes = posteriorOf(twin, progress).parents;
    }
    for (auto& [hybrid, parts] : votes) parts.push_back(0);
    return votes;
}

GeneTree ProbableAnswer::edgeLabelsFor(const History& history) const {
    GeneTree tree = embeddedTree(history).tree;
    const std::vector<Signature> below = tree.signatures();
    for (int v = 0; v < tree.root(); ++v)
        if (tree[v].gene == noGene)
            tree.nodes[v].support = std::round(1000 * marginals().edgeOf(below[v], below.back())) / 10;
    return tree;
}

HistoryGraph ProbableAnswer::graph(const GraphChoice& choice, const Progress& progress) const {
    const Supports& supports = marginals().supports;
    HistoryGraph graph{.supports = std::make_shared<const Supports>(supports),
                       .rootWasSought = posterior_->prepared.searchRoot,
                       .isWhole = false};
    const auto addPart = [&](const Ensemble& ensemble, const History& shown) {
        const auto part = std::make_shared<const Histories>(
            thinned(*ensemble.graph, supports, choice.leastProbability, shown), progress);
        if (!part->empty()) graph.parts.push_back({part, ensemble.switching});
    };

    // A history through a rare event was not drawn from the ensemble, and needs its own.
    const History shown = choice.shown != nullptr ? *choice.shown : shown_->graph->median(supports);
    const std::vector<EventKey> keys = keysOf(shown);
    const auto rare = std::ranges::find_if(
        keys, [&](const EventKey& key) { return key.move != Move::Pass && shown_->graph->find(key) < 0; });
    std::vector<Condition> conditions = weights_->conditions;
    if (rare != keys.end()) conditions.push_back({*rare, true});
    const auto own = rare != keys.end() ? ensembleOn(switching(), conditions, progress) : nullptr;
    addPart(own ? *own : *shown_, shown);
    INVARIANT(!graph.parts.empty());

    for (const Mixture::Member& member : weights_->mixture.members) {
        if (sizeOf(graph.parts) == choice.mostParts || member.probability < choice.leastProbability / 2) break;
        if (member.switching == switching()) continue;
        if (const auto other = ensembleOn(member.switching, weights_->conditions, progress)) addPart(*other, {});
    }
    describeProbableGraph(*this, choice.leastProbability, graph);
    return graph;
}

} // namespace reticule
