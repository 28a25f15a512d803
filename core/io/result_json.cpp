#include "core/io/result_json.h"
#include "core/base/text.h"
#include "core/histories/spread.h"

#include <nlohmann/json.hpp>

namespace reticule {

namespace {

void describeNode(JsonRow& row, const History& history, int index, const Network& network, const Spread& spread) {
    const HistoryNode& node = history[index];
    if (node.parent < 0) row.addWord("parent", "null");
    else row.addNumber("parent", node.parent);
    row.addText("event", nameOf(node.event));
    row.addText("at", network[node.at].name);
    if (node.gene != noGene) row.addText("gene", (*history.genes)[node.gene].name);
    if (node.slice >= 0) row.addNumber("slice", node.slice);
    if (node.support) row.addNumber("support", *node.support);
    if (node.arrival) row.addNumber("recipient_support", *node.arrival);
    if (spread.joinsAt(index)) row.addWord("spread", "true");
    if (node.replaces >= 0) row.addNumber("replaces", node.replaces);
}

JsonPieces historyJson(const History& history, const Network& network) {
    const Spread spread(history);
    return jsonArrayOf(history.size(), [&](int i, JsonRow& node) { describeNode(node, history, i, network, spread); });
}

Json switchingJson(const Switching& switching, const Network& network) {
    Json parents = Json::object();
    for (const SpeciesId hybrid : network.reticulations())
        parents[network[hybrid].name] = network[network.polytomyOf(switching[hybrid])].name;
    return parents;
}

} // namespace

std::string familyJson(const Answer& answer, const ChosenHistory& chosen, const std::vector<History>& samples) {
    const Network& network = answer.network();
    const std::optional<std::string> count = answer.count();
    Json json{{"name", answer.family().name},
              {"cost", nullptr},
              {"exact", answer.score().exact},
              {"histories", count ? Json(*count) : Json()}};
    if (!answer.switching().empty()) json["switching"] = switchingJson(answer.switching(), network);
    answer.describe(json);
    if (chosen.timeConsistent) json["time_consistent"] = *chosen.timeConsistent;
    if (answer.family().sample) json["trees"] = answer.family().sample->trees;
    if (answer.family().pruned > 0) json["pruned"] = answer.family().pruned;

    const EventCounts counts = chosen.history.counts();
    for (const Event event : chargeableEvents) json["events"][std::string(pluralOf(event))] = counts.of(event);
    const Account account = answer.account(chosen);
    json["warnings"] = account.warnings();
    json["caveats"] = Json::array();
    for (const Caveat& caveat : account.caveats)
        json["caveats"].push_back({{"kind", caveat.kind->id}, {"text", caveat.text}});

    const JsonPieces history = historyJson(chosen.history, network);
    if (samples.empty()) return jsonText(json, {{"history", &history}});
    std::vector<std::string> sampleTexts;
    sampleTexts.reserve(samples.size());
    for (const History& sample : samples) sampleTexts.push_back(joined(historyJson(sample, network), ""));
    const JsonPieces sampled = jsonArrayOf(std::move(sampleTexts));
    return jsonText(json, {{"history", &history}, {"samples", &sampled}});
}

std::string failureJson(const std::string& name, const std::string& message, bool skipped) {
    Json json{{"name", name}, {"error", message}};
    if (skipped) json["skipped"] = true;
    return jsonText(json);
}

std::string resultJsonHead(const Settings& settings, const Dataset& data) {
    Json json{{"format", jsonFormat},
              {"model", settings.model->id},
              {"method", methodIds[static_cast<std::size_t>(settings.method)]}};
    for (const Parameter& parameter : parameters)
        json["costs"][std::string(nameOf(parameter.event))] = jsonCost(settings.costs.*parameter.cost);
    if (settings.vocabulary == Vocabulary::Parasites) json["cophylogeny"] = true;
    json["matching"] = data.matchingSummary;
    json["warnings"] = data.warnings;
    const JsonPieces none = jsonArrayOf(std::vector<std::string>());
    std::string text = jsonText(json, {{"families", &none}});
    text.resize(text.rfind(']'));
    return text;
}

} // namespace reticule
