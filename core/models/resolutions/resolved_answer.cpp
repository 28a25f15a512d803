#include "core/models/resolutions/resolved_answer.h"

#include "core/base/text.h"
#include "core/io/newick_writer.h"
#include "core/models/attempt.h"
#include "core/models/reconcile.h"
#include "core/models/wording/caveats.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace reticule {

namespace {

/// An event on a branch that resolving made belongs to the polytomy.
EventKey sharedKeyOf(EventKey key, const Species& species) {
    key.at = species.sharedPlaceOf(key.at);
    if (key.other != noSpecies) key.other = species.sharedPlaceOf(key.other);
    return key;
}

BranchMeans sharedMeansOf(const Answer& answer, const Progress& progress) {
    BranchMeans means = answer.means(progress);
    // The copies inside a polytomy are those that entered it, over again.
    for (auto& [x, amounts] : means.branches)
        if (answer.network()[x].resolves) amounts[static_cast<std::size_t>(Measure::Copies)] = 0;
    return means.moved([&](SpeciesId x) { return answer.request().species->sharedPlaceOf(x); });
}

std::string resolutionInWords(const OverResolutions& over, bool weighs) {
    const bool isOne = over.asked.species->polytomies.size() == 1;
    const std::string subject = isOne ? "The species polytomy is" : "The species polytomies are";
    if (!over.exact)
        return concat(subject,
                      " resolved by a local search, as there are too many ways to try all. A cheaper resolution "
                      "may exist, and supports are of this resolution alone.");
    const std::string resolved = concat(subject, " resolved as costs this family least");
    if (weighs)
        return concat(resolved, over.hasTies ? ", in one of several ways" : "",
                      ", and probabilities take that as true.");
    if (!over.hasTies)
        return concat(resolved, over.allTies ? "." : ". Others may tie, and supports are of this resolution alone.");
    if (over.compared == 0) return concat(resolved, ". Others tie, and supports are of this resolution alone.");
    return concat(resolved, ". Others tie, and supports are means over ", over.allTies ? "them." : "a sample of them.");
}

} // namespace

void OverResolutions::add(const Answer& answer, const Progress& progress) {
    ++compared;
    means.add(sharedMeansOf(answer, progress));
    const History none;
    const EventList list = answer.events(none);
    // Several events inside a polytomy may come to be the same.
    std::map<EventKey, Sum> own;
    for (const EventList::Row& row : list.rows()) {
        Sum& sum = own[sharedKeyOf(row.key, *answer.request().species)];
        sum.support = std::max(sum.support, row.support.value_or(0));
        if (row.certain) sum.certain = 1;
    }
    for (const auto& [key, sum] : own) {
        events[key].support += sum.support;
        events[key].certain += sum.certain;
    }
}

Score ResolvedAnswer::score() const {
    Score score = own_->score();
    score.exact = score.exact && over_->exact;
    return score;
}

Account ResolvedAnswer::account(const ChosenHistory& chosen) const {
    Account account = own_->account(chosen);
    if (!over_->exact && own_->score().exact && !weighs()) account.headline = concat("Cost ≤ ", own_->score().text);
    if (!weighs() && account.summary.ends_with('.'))
        account.summary.insert(account.summary.size() - 1, ", at this resolution");
    addCaveat(account.caveats, over_->exact ? caveat::speciesResolution : caveat::speciesHeuristic,
              resolutionInWords(*over_, weighs()));
    if (over_->switchings && ties() != nullptr && *over_->switchings != ties()->count())
        addCaveat(account.caveats, caveat::ties,
                  concat("With the other resolutions, ", readable(*over_->switchings), " switchings tie."));
    return account;
}

void ResolvedAnswer::describe(Json& json) const {
    own_->describe(json);
    json["species_resolution"] = std::string(trimmed(writeNetwork(network())));
    if (json.contains("optimal_switchings") && !network().isTree())
        json["optimal_switchings"] = over_->switchings ? Json(*over_->switchings) : Json();
    if (json.contains("lower_bound") && !over_->exact) json["lower_bound"] = 0;
}

void ResolvedAnswer::reweigh(const EventKey& event, std::optional<double>& support, bool& certain) const {
    if (over_->compared == 0 || !support || event.move == Move::Leaf || event.move == Move::Pass) return;
    const auto found = over_->events.find(sharedKeyOf(event, *request().species));
    const OverResolutions::Sum sum = found == over_->events.end() ? OverResolutions::Sum() : found->second;
    certain = sum.certain == over_->compared;
    support = certain ? 1 : sum.support / over_->compared;
}

void ResolvedAnswer::reweigh(History& history) const {
    const std::vector<EventKey> keys = keysOf(history);
    for (int i = 0; i < history.size(); ++i) reweigh(keys[i], history.nodes[i].support, history.nodes[i].certain);
}

ChosenHistory ResolvedAnswer::history(const HistoryChoice& choice, bool listAll, const Progress& progress) const {
    ChosenHistory chosen = own_->history(choice, listAll, progress);
    reweigh(chosen.history);
    return chosen;
}

std::vector<History> ResolvedAnswer::samples(int count, std::uint64_t seed, const Progress& progress) const {
    std::vector<History> drawn = own_->samples(count, seed, progress);
    for (History& sample : drawn) reweigh(sample);
    return drawn;
}

EventList ResolvedAnswer::events(const History& shown) const {
    EventList list = own_->events(shown);
    for (EventList::Row& row : list.rows()) reweigh(row.key, row.support, row.certain);
    return list;
}

BranchMeans ResolvedAnswer::means(const Progress& progress) const {
    BranchMeans means = over_->compared > 0 ? over_->means : sharedMeansOf(*own_, progress);
    means.divide(std::max(over_->compared, 1));
    const Network& shared = over_->asked.species->network;
    return means.moved([&](SpeciesId x) { return network().find(shared[x].name); });
}

std::string ResolvedAnswer::supportInWords(const EventKey& event) const {
    std::string own = own_->supportInWords(event);
    if (own.empty() || over_->compared == 0) return own;
    std::optional<double> support = 1;
    bool certain = true;
    reweigh(event, support, certain);
    if (certain) return own;
    return concat("Its support is ", percentage(*support, false),
                  ", as a mean over the tied resolutions of the species polytomy.");
}

Explanation ResolvedAnswer::explain(const EventKey& event, const History& shown, const Progress& progress) const {
    Explanation explanation = own_->explain(event, shown, progress);
    explanation.verdict.insert(0, "At this resolution of the species polytomy:\n");
    return explanation;
}

Attempt ResolvedAnswer::attempt(const History& shown, const Placement& placement, const Progress& progress) const {
    return own_->attempt(shown, placement, progress);
}

AnswerPtr ResolvedAnswer::under(const std::vector<Condition>& conditions, const Progress& progress) const {
    const AnswerPtr kept = own_->under(conditions, progress);
    if (!kept) return nullptr;
    // Conditions speak of this resolution's branches, so the others drop out.
    const OverResolutions alone{over_->asked, over_->exact, over_->allTies, over_->hasTies, over_->switchings};
    return std::make_shared<const ResolvedAnswer>(kept, std::make_shared<const OverResolutions>(alone));
}

AnswerPtr ResolvedAnswer::on(const Switching& switching, const Progress& progress) const {
    const AnswerPtr other = own_->on(switching, progress);
    return other ? std::make_shared<const ResolvedAnswer>(other, over_) : nullptr;
}

std::vector<ParentStanding> ResolvedAnswer::parents(const Progress& progress) const {
    std::vector<ParentStanding> standings = own_->parents(progress);
    if (weighs()) return standings;
    const auto cost = std::llround(own_->score().value * unitCost);
    for (ParentStanding& standing : standings) {
        standing.exact = standing.exact && over_->exact;
        if (standing.margin == 0 && request().pins.empty()) continue;
        Request pinned = over_->asked;
        pinned.pins[network()[standing.hybrid].name] = network()[network().polytomyOf(standing.parent)].name;
        const CostOnly found = costOf(pinned, progress.quiet());
        standing.margin = std::min<Cost>(standing.margin, found.cost - cost);
        standing.exact = found.exact && over_->exact;
    }
    return standings;
}

Votes ResolvedAnswer::votes(const Progress& progress) const {
    Votes votes = own_->votes(progress);
    if (weighs() || !model().switching) return votes;
    // Another parent may do as well at another resolution.
    for (const ParentStanding& standing : parents(progress)) {
        if (standing.margin > 0 || !votes.contains(standing.hybrid)) continue;
        std::ranges::fill(votes[standing.hybrid], 0);
        votes[standing.hybrid].back() = 1;
    }
    return votes;
}

HistoryGraph ResolvedAnswer::graph(const GraphChoice& choice, const Progress& progress) const {
    HistoryGraph graph = own_->graph(choice, progress);
    graph.summary += " They are of one resolution of the species phylogeny.";
    if (over_->hasTies) graph.whenAlike += " Other resolutions of the species phylogeny tie.";
    return graph;
}

} // namespace reticule
