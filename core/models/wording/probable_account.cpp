#include "core/models/wording/probable_account.h"

#include "core/base/digits.h"
#include "core/base/text.h"
#include "core/models/probability/probable_answer.h"
#include "core/models/wording/caveats.h"
#include "core/models/wording/cophylogeny.h"
#include "core/models/wording/settings.h"

#include <unordered_set>

namespace reticule {

namespace {

constexpr SupportWords probabilityWords{.areProbabilities = true,
                                        .noun = "Probability",
                                        .certain = "Probability 95% or more",
                                        .solid = "Probability 95% or more",
                                        .uncertain = "Less sure",
                                        .likely = "50 to 95%",
                                        .weak = "Under 50%",
                                        .newEdge = "Not in the input tree",
                                        .edgeNumber = "Probability of an edge, in percent",
                                        .listed = "with a probability of 1% or more"};

std::string ratesOf(const ProbableAnswer& answer) {
    return concat(answer.request().settings.rates ? "fixed" : "estimated",
                  " rates: ", ratesInWords(answer.model(), answer.posterior().rates));
}

std::string whichHistory(const ChosenHistory& chosen) {
    if (chosen.isMedian) return "the median history";
    return chosen.index.empty() ? "a history with the chosen event"
                                : "drawn history number " + digits::plus(chosen.index, 1);
}

/// The inner edges of a history's gene tree that the input's lacks.
int departuresOf(const History& history, const GeneTree& input) {
    const std::vector<Signature> given = input.signatures();
    std::unordered_set<Signature> known{0};
    for (const Signature side : given) known.insert(edgeName(side, given.back()));
    const int before = sizeOf(known);
    for (const Signature side : history.signatures()) known.insert(edgeName(side, given.back()));
    return sizeOf(known) - before;
}

/// The input's edges of 95% support or more that a history's gene tree lacks.
int overruledOf(const History& history, const GeneTree& input) {
    constexpr double strongSupport = 95;
    const std::vector<Signature> given = input.signatures();
    std::unordered_set<Signature> strong;
    for (int v = 0; v < input.root(); ++v)
        if (input[v].support >= strongSupport) strong.insert(edgeName(given[v], given.back()));
    for (const Signature side : history.signatures()) strong.erase(edgeName(side, given.back()));
    return sizeOf(strong);
}

void addTreeCaveats(std::vector<Caveat>& caveats, const ProbableAnswer& answer, const ChosenHistory& chosen) {
    const Posterior& posterior = answer.posterior();
    const int departures = departuresOf(chosen.history, answer.family().tree);
    switch (posterior.trees) {
    case Posterior::One:
        if (answer.family().genes->size() > 2)
            addCaveat(caveats, caveat::oneTree,
                      "The gene tree has no supports, so the probabilities take its edges as true.");
        break;
    case Posterior::AroundSupports:
        addCaveat(caveats, caveat::otherTrees,
                  concat("Other gene trees were weighed by the supports; this one ",
                         departures == 0 ? "is the input's."
                                         : concat("has ", counted(departures, "edge"), " that the input lacks.")));
        if (const int overruled = overruledOf(chosen.history, answer.family().tree); overruled > 0)
            addCaveat(caveats, caveat::overruled,
                      concat("It overrules ", counted(overruled, "edge"),
                             " with 95% support or more, which replicates would test better."));
        break;
    case Posterior::Sample:
        addCaveat(
            caveats, caveat::sample,
            concat("Gene trees were weighed by a sample of ", counted(answer.family().sample->trees, "tree"), "."));
        break;
    }
    if (posterior.prepared.narrowing == PreparedTree::Heuristic)
        addCaveat(caveats, caveat::heuristic,
                  concat("A polytomy has ", posterior.prepared.widest, " children, and was first narrowed to ",
                         posterior.prepared.degree, " by duplication and loss, so some resolutions were not weighed."));
}

void addSwitchingCaveats(std::vector<Caveat>& caveats, const ProbableAnswer& answer) {
    if (answer.posterior().mixture.sampled)
        addCaveat(caveats, caveat::sampledSwitchings,
                  "The switchings are too many to add up, so the likelihood and the probabilities are estimated from a "
                  "sample of them.");
    if (answer.weights().mixture.members.size() > 1 && answer.switchingProbability() < 0.995)
        addCaveat(caveats, caveat::otherSwitchings,
                  concat("The switching shown has probability ", percentage(answer.switchingProbability(), false),
                         "; those of events are over all switchings."));
}

} // namespace

Account probableAccount(const ProbableAnswer& answer, const ChosenHistory& chosen) {
    const Posterior& posterior = answer.posterior();
    const std::string logLikelihood = answer.score().text;
    Account account{.headline = "Log-likelihood " + logLikelihood, .supports = probabilityWords};
    const EventCounts counts = chosen.history.counts();
    for (const Charge& charge : answer.model().charges)
        account.breakdown.push_back(
            concat(countedEvents(charge.event, counts.of(charge.event)), " here, ",
                   decimal(answer.expected(charge.event), answer.expected(charge.event) < 1 ? 2 : 1), " expected"));
    account.histories = concat(chosen.choices, " histories drawn by their probability");
    account.summary = concat("By probability; ", whichHistory(chosen), ". Log-likelihood ", logLikelihood, " at ",
                             ratesOf(answer), ".");
    account.method =
        concat("The gene family was reconciled with the species ", answer.network().isTree() ? "tree" : "network",
               " in Reticule ", RETICULE_VERSION, ", under the model “", answer.model().title,
               "”, weighing each history and gene tree by its probability (after Szöllősi et al. 2013, Efficient "
               "exploration of the space of reconciled gene trees), at ",
               ratesOf(answer), ". The log-likelihood is ", logLikelihood, ", and the figure shows ",
               whichHistory(chosen), ".");

    addSwitchingCaveats(account.caveats, answer);
    addInputCaveats(account.caveats, answer.request(), posterior.prepared);
    addTreeCaveats(account.caveats, answer, chosen);
    addHistoryCaveats(account.caveats, answer.network(), chosen, answer.weights().conditions);
    if (const int draws = answer.weights().draws; draws > 0)
        addCaveat(account.caveats, caveat::drawnShares,
                  concat("Probabilities are the shares of ", counted(draws, "drawn history", "drawn histories"),
                         " that meet the conditions."));
    return inItsVocabulary(std::move(account), answer.family());
}

std::string probabilityInWords(const ProbableAnswer& answer, const EventKey& event) {
    const SupportedEvent* found = answer.marginals().supports.find(event);
    const double probability = found != nullptr ? found->support : 0;
    std::string words = concat("Its probability is ", percentage(probability, false), ".");
    if (!isTransfer(event.move)) return words;
    const double arrival = answer.marginals().arrivalOf(event);
    if (arrival - probability < 0.05) return words;
    const Vocabulary vocabulary = answer.request().settings.vocabulary;
    const std::string recipient = placeName(answer.network(), event.other);
    return concat(words,
                  arrival >= sureFrom ? " The recipient is sure and the donor is not"
                                      : " The recipient is surer than the donor",
                  worded(": these genes came to ", vocabulary), recipient,
                  worded(" by a transfer with probability ", vocabulary), percentage(arrival, false), ".");
}

std::string expectedCopiesInWords(double copies) {
    return concat("Over all histories, ", decimal(copies, 2), " are expected.");
}

Explanation rivalsOf(const ProbableAnswer& answer, const EventKey& event) {
    constexpr std::size_t mostRivals = 8;
    std::vector<SupportedEvent> rivals;
    double together = 0;
    for (const SupportedEvent& each : answer.marginals().supports.events()) {
        if (each.key.genes != event.genes || !isFork(each.key.move)) continue;
        together += each.support;
        if (each.support >= 0.005 || each.key == event) rivals.push_back(each);
    }
    std::ranges::stable_sort(rivals, std::greater{}, &SupportedEvent::support);
    rivals.resize(std::min(rivals.size(), mostRivals));

    const CladeNames clades(*answer.posterior().clades);
    const Vocabulary vocabulary = answer.request().settings.vocabulary;
    Explanation explanation{concat(worded("These genes are a clade with probability ", vocabulary),
                                   percentage(together, false), ". Their ancestor may be:")};
    for (const SupportedEvent& each : rivals) {
        std::string words =
            concat(percentage(each.support, false), ": ", headline(each.key, answer.network(), vocabulary));
        if (each.sentClade != noClade && each.key.sent != event.sent) words += ", of " + clades[each.sentClade];
        if (each.key == event) words += " (this one)";
        explanation.options.push_back({each.key, words});
    }
    return explanation;
}

void describeProbableGraph(const ProbableAnswer& answer, double leastProbability, HistoryGraph& graph) {
    const std::string least = percentage(leastProbability, false);
    graph.summary =
        concat("The events with a probability of ", least,
               " or more, those of the history shown, and the likeliest that join them, at ", ratesOf(answer), ".");
    graph.whenAlike = concat("No event outside this history has a probability of ", least, " or more.");
}

} // namespace reticule
