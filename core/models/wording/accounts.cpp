#include "core/models/wording/accounts.h"

#include "core/base/digits.h"
#include "core/base/text.h"
#include "core/histories/consistency.h"
#include "core/models/conversion/conversion_solver.h"
#include "core/models/parsimony/table_answer.h"
#include "core/models/wording/caveats.h"
#include "core/models/wording/cophylogeny.h"
#include "core/models/wording/settings.h"

namespace reticule {

namespace {

/// "3 duplications × 2" and "+ 4 losses × 1", a line each.
std::vector<std::string> breakdownOf(const Settings& settings, const History& history) {
    const EventCounts counts = history.counts();
    std::vector<std::string> lines;
    for (const Event event : chargeableEvents) {
        if (counts.of(event) == 0) continue;
        const std::string events = countedEvents(event, counts.of(event));
        const Cost price = settings.model->priceOf(event, settings.costs);
        if (price == 0) lines.push_back(events);
        else lines.push_back(concat(lines.empty() ? "" : "+ ", events, " × ", formatCost(price)));
    }
    if (lines.empty()) lines.emplace_back("Speciations alone explain this family.");
    return lines;
}

/// `which` says which history is shown.
Account parsimonyAccount(const Answer& answer, const ChosenHistory& chosen, Cost cost, const std::string& which) {
    const Settings& settings = answer.request().settings;
    Account account{concat("Cost ", answer.score().exact ? "" : "≤ ", formatCost(cost)),
                    breakdownOf(settings, chosen.history)};
    if (!answer.model().hasCosts())
        account.breakdown.insert(account.breakdown.begin(), counted(cost / unitCost, "extra lineage"));
    account.summary = concat("Cost ", formatCost(cost), " (", parametersInWords(settings), "); ", which, ".");
    account.method =
        concat("The gene tree was reconciled with the species ", answer.network().isTree() ? "tree" : "network",
               " by maximum parsimony in Reticule ", RETICULE_VERSION, ", under the model “", answer.model().title,
               "” (", answer.model().citation, "), with these costs: ", parametersInWords(settings), ". The cost is ",
               formatCost(cost), ", and the figure shows ", which, ".");
    return account;
}

std::string anyHistory(bool exact) { return exact ? "an optimal history" : "the best history found"; }

std::string optimalHistories(const std::string& count) {
    return concat(readable(count), count == "1" ? " optimal history" : " optimal histories");
}

/// What a count is of.
std::string scopeOf(const Optimum& optimum) {
    const bool isSwitched = !optimum.switching.empty() && !optimum.network().isTree();
    return concat(isSwitched ? " on this switching" : "", optimum.conditions.empty() ? "" : " under these conditions");
}

std::string whichHistory(const TableAnswer& answer, const ChosenHistory& chosen) {
    const std::optional<std::string> count = answer.count();
    if (!count) return anyHistory(answer.score().exact);
    const std::string scope = scopeOf(answer.optimum());
    if (*count == "1") return "the only optimal history" + scope;
    const std::string all = optimalHistories(*count) + scope;
    if (chosen.isMedian) return "the median of " + all;
    if (chosen.index.empty()) return "one of " + all;
    return concat("number ", readable(digits::plus(chosen.index, 1)), " of ", all);
}

void addSwitchingCaveats(std::vector<Caveat>& caveats, const TableAnswer& answer) {
    const Optimum& optimum = answer.optimum();
    if (optimum.lowerBound < optimum.cost)
        addCaveat(
            caveats, caveat::stopped,
            concat("This is the best switching so far, and supports are of it alone. No switching costs less than ",
                   formatCost(optimum.lowerBound), "."));
    else if (optimum.isUnfinished())
        addCaveat(caveats, caveat::stopped,
                  "No switching costs less, but the ties were not all counted, and supports are of this one alone.");
    if (!optimum.ties || optimum.ties->count() == "1") return;

    const std::string tie = readable(optimum.ties->count()) + " switchings tie";
    const TieMeans* means = answer.overTies();
    if (optimum.ties->isOneClass()) addCaveat(caveats, caveat::ties, tie + ", and give this family the same events.");
    else if (means == nullptr) addCaveat(caveats, caveat::sampledTies, tie + ", and supports are of this one alone.");
    else if (means->sample > 0)
        addCaveat(caveats, caveat::sampledTies,
                  concat(tie, "; supports are estimated from a uniform sample of ", means->sample, "."));
    else addCaveat(caveats, caveat::ties, tie + "; this is one of them, and supports are means over all.");
}

/// `least` is what the cheapest other event costs above the optimum.
std::string verdictOn(const Optimum& optimum, const EventKey& event, std::optional<Cost> least) {
    const Vocabulary vocabulary = optimum.request().settings.vocabulary;
    const std::string here =
        optimum.switching.empty() || optimum.network().isTree() ? " here" : " here, on this switching,";
    if (least == 0)
        return concat("Another event", here,
                      worded(" explains the genes at the same cost, so this one is not certain.", vocabulary));
    if (least)
        return concat("Any other event", here, " costs at least ", formatCost(*least), " more, for the whole history.");
    if (event.move == Move::Duplication && optimum.network().isTree() && !optimum.model().hasTransfers())
        return worded("A speciation would send one copy to each daughter species and to no other. The genes that these "
                      "two copies lead to are not divided that way, so it must be a duplication.",
                      vocabulary);
    return "No other event or place comes near.";
}

} // namespace

Account importedAccount(const Request& request, const ChosenHistory& chosen) {
    return {.headline = "Imported history",
            .breakdown = breakdownOf(request.settings, chosen.history),
            .summary = std::string(request.settings.model->summary),
            .method = concat("The history was read from recPhyloXML, and drawn in Reticule ", RETICULE_VERSION, ".")};
}

Account conversionAccount(const ConversionAnswer& answer, const ChosenHistory& chosen) {
    Account account = parsimonyAccount(answer, chosen, answer.cost(), anyHistory(answer.score().exact));
    const double plain = static_cast<double>(answer.conversions().eventsWithoutConversion()) *
                         static_cast<double>(answer.request().settings.costs.loss) / unitCost;
    account.breakdown.push_back(concat("By duplication and loss alone: ", decimal(plain, 6), "."));
    if (!chosen.choices.empty())
        account.histories =
            concat(optimalHistories(chosen.choices), " found by sampling, which is not uniform and keeps up to ",
                   mostConversionHistories, ". There may be more.");
    addInputCaveats(account.caveats, answer.request(), answer.prepared());
    addResolutionCaveats(account.caveats, answer.prepared(), answer.optimalRoots());
    addSupportCaveats(account.caveats, answer.family(), answer.prepared(), chosen.history);
    return inItsVocabulary(std::move(account), answer.family());
}

Account tableAccount(const TableAnswer& answer, const ChosenHistory& chosen) {
    const Optimum& optimum = answer.optimum();
    const std::optional<std::string> count = answer.count();
    Account account = parsimonyAccount(answer, chosen, optimum.cost, whichHistory(answer, chosen));
    if (chosen.timeConsistent == true) account.breakdown.emplace_back("This history is time-consistent.");
    account.histories =
        count ? optimalHistories(*count) + scopeOf(optimum) : "Histories are not counted, as a polytomy is too wide.";
    if (count && (*count != "1" || answer.overTies() != nullptr))
        account.method += " An event's support is the share of optimal histories that hold it.";
    if (optimum.prepared().widest > 2) account.method += " For polytomies, see Lafond, Swenson & El-Mabrouk 2012.";

    addSwitchingCaveats(account.caveats, answer);
    addInputCaveats(account.caveats, answer.request(), optimum.prepared());
    addResolutionCaveats(account.caveats, optimum.prepared(), optimum.optimalRoots());
    addSupportCaveats(account.caveats, answer.family(), optimum.prepared(), chosen.history);
    addHistoryCaveats(account.caveats, answer.network(), chosen, optimum.conditions);
    return inItsVocabulary(std::move(account), answer.family());
}

std::string tableSupportInWords(const TableAnswer& answer, const EventKey& event) {
    const Optimum& optimum = answer.optimum();
    const Histories& histories = *optimum.histories;
    const SupportedEvent* supported = answer.find(event);
    if (supported == nullptr) return "It is in no optimal history now.";
    const std::string proviso = worded(" That is no proof: it takes the gene tree and the costs as true.",
                                       answer.request().settings.vocabulary);

    if (answer.overTies() != nullptr) {
        const std::string ties = readable(optimum.ties->count()) + " tied switchings";
        if (supported->certain) return concat("It is in every optimal history of all ", ties, ".", proviso);
        return concat("Its support is ", percentage(supported->support, false), ", as a mean over the ", ties, ".");
    }
    const std::string end = optimum.isUnfinished() ? " of this switching, and others may be as good." : ".";
    if (!supported->certain)
        return concat("It is in ", readable(histories.holdersOf(histories.find(event))), " of the ",
                      optimalHistories(histories.count()), " (", percentage(supported->support, false), ")", end);
    if (histories.count() == "1") return "It is in the only optimal history" + end + proviso;
    return concat("It is in all ", optimalHistories(histories.count()), end, proviso);
}

std::string tableCopiesInWords(const TableAnswer& answer, std::pair<int, int> range, double mean) {
    const bool sampled = answer.overTies() != nullptr && answer.overTies()->sample > 0;
    const std::string of = sampled || answer.isUnfinished() ? " of the switchings that were tried" : "";
    if (range.first == range.second) return concat("The same in every optimal history", of, ".");
    return concat("From ", range.first, " to ", range.second, " over all optimal histories", of, ", and ",
                  decimal(mean, 2), " on average.");
}

Trial trialOf(const TableAnswer& answer, History history, Cost cost, const std::string& which) {
    const Optimum& optimum = answer.optimum();
    ChosenHistory chosen{std::move(history)};
    if (answer.model().transfers == Transfers::Anywhere && !chosen.history.isDated())
        chosen.timeConsistent = isTimeConsistent(chosen.history, answer.network());

    Account account = parsimonyAccount(answer, chosen, cost, which);
    addInputCaveats(account.caveats, answer.request(), optimum.prepared());
    addHistoryCaveats(account.caveats, answer.network(), chosen, {});
    return {std::move(chosen.history), cost, inItsVocabulary(std::move(account), answer.family())};
}

Explanation tableExplanation(const TableAnswer& answer, const EventKey& event,
                             std::vector<std::pair<Alternative, History>> alternatives) {
    const Optimum& optimum = answer.optimum();
    const CladeNames clades(*optimum.question->clades);
    std::vector<Explanation::Option> options;
    std::optional<Cost> least;
    for (std::pair<Alternative, History>& alternative : alternatives) {
        const Alternative& each = alternative.first;
        if (each.key != event) least = std::min(least.value_or(each.extra), each.extra);
        const Cost cost = optimum.cost + each.extra;
        std::string words = "Cost " + formatCost(cost);
        if (each.extra > 0) words += concat(" (+", formatCost(each.extra), ")");
        words += ": " + headline(each.key, optimum.network(), answer.request().settings.vocabulary);
        if (each.sentClade != noClade && each.key.sent != event.sent) words += ", of " + clades[each.sentClade];
        if (each.key == event) words += " (this one)";
        const std::string standing = each.extra > 0 ? "not optimal, but the cheapest" : "an optimal";
        Trial trial = trialOf(answer, std::move(alternative.second), cost, standing + " history with the ringed event");
        options.push_back({each.key, words, std::make_shared<const Trial>(std::move(trial))});
    }
    return {verdictOn(optimum, event, least), std::move(options)};
}

void describeTableGraph(const Optimum& optimum, HistoryGraph& graph) {
    const std::string& count = optimum.histories->count();
    std::string holds = count == "1" ? "The only optimal history" : "All " + optimalHistories(count);
    holds += scopeOf(optimum);
    if (graph.parts.size() > 1) holds = concat("The optimal histories of ", graph.parts.size(), " tied switchings");
    graph.summary = concat(holds, ", at cost ", formatCost(optimum.cost), " (",
                           parametersInWords(optimum.request().settings), ").");

    if (count != "1") graph.whenAlike = "The optimal histories all have the same events.";
    else if (optimum.ties && optimum.ties->count() != "1")
        graph.whenAlike = "The tied switchings that were compared give this family the same history.";
    else graph.whenAlike = "There is only one optimal history.";
}

} // namespace reticule
