#include "app/console.h"
#include "app/loading.h"
#include "core/base/text.h"
#include "core/io/newick_writer.h"
#include "core/io/result_json.h"
#include "core/layout/analyses/highway_figure.h"
#include "ui/render/painter.h"

#include <algorithm>
#include <map>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>
#include <utility>

namespace reticule::cli {
namespace {

Json rowJson(const HighwayRow& row, const Network& tree, const std::map<SpeciesId, std::string>& typed, Cost transfer) {
    const auto name = [&](SpeciesId x) { return typed.contains(x) ? typed.at(x) : branchId(tree, x); };
    Json json{{"highways", Json::array()}};
    for (const Highway& highway : row.network.highways())
        json["highways"].push_back(Json::array({name(highway.donor), name(highway.recipient)}));
    json[std::string(highwayModel(false).id)] = jsonNumber(row.onNetwork);
    json[std::string(highwayModel(true).id)] = jsonNumber(row.onSwitching);
    json["transfer"] = jsonCost(transfer);
    json["families_helped"] = row.savings.size();
    if (row.step > 0) json["step"] = row.step;
    return json;
}

} // namespace

int runHighways(const HighwayFlags& flags) {
    if (flags.candidates.empty() && flags.search == 0)
        throw WrongUsage("highways needs something to score. Add --candidate A,B or --search N.");
    InputFlags input = flags.input;
    input.model = highwayModel(false).id;
    std::vector<Cost> transfers;
    for (const std::string& cost : splitAt(std::exchange(input.costs["--transfer"], ""), ","))
        transfers.push_back(costOfFlag("--transfer", cost));
    if (transfers.empty()) transfers = {Costs().transfer};
    const Progress progress = consoleProgress();
    int status = done;
    Batch batch = load(input, progress).batch(input.jobs, status);
    if (!batch.species->network.isTree())
        say("Warning: highways are laid on the network's principal tree, without its own secondary arcs.");
    const std::shared_ptr<const Species> tree = principalTree(batch.species);

    std::vector<Highway> candidates;
    std::map<SpeciesId, std::string> typed;
    for (const std::string& candidate : flags.candidates) {
        const std::vector<std::string> ends = splitAt(candidate, ",");
        if (ends.size() != 2)
            throw WrongUsage(
                concat("--candidate: ", inQuotes(candidate), " is not two branches with a comma between them."));
        candidates.push_back({findBranch(*tree, ends[0]), findBranch(*tree, ends[1])});
        typed.insert({{candidates.back().donor, ends[0]}, {candidates.back().recipient, ends[1]}});
    }

    Json json{{"format", jsonFormat}};
    std::vector<std::vector<std::string>> table{{"Transfer", std::string(highwayModel(false).id),
                                                 std::string(highwayModel(true).id), "Families helped", "Highways"}};
    std::optional<HighwayRow> best; // at the first transfer cost
    for (const Cost transfer : transfers) {
        batch.settings.costs.transfer = transfer;
        const HighwayScorer scorer(batch, progress);
        std::vector<HighwayRow> rows = scorer.table(candidates, flags.combine, progress);
        if (flags.search > 0) addNewRows(rows, scorer.search(flags.search, progress));
        if (!best)
            best = std::ranges::min(rows, {}, [](const HighwayRow& row) {
                return std::pair(row.onNetwork, row.network.highways().size());
            });
        for (const HighwayRow& row : rows) {
            json["rows"].push_back(rowJson(row, tree->network, typed, transfer));
            table.push_back({formatCost(transfer), decimal(row.onNetwork, 3), decimal(row.onSwitching, 3),
                             concat(row.savings.size()), describe(row.network.highways(), tree->network)});
        }
    }
    writeOutput(flags.network, writeNetwork(best->network.network(), "LGT"));
    if (flags.figure.any()) {
        startFigures();
        const FigureOptions options = flags.figure.over({});
        writeFigure(flags.figure, drawHighways(*tree, *best, candidates, options, measureIn(options.fontFamily)));
    }
    if (flags.json.empty()) printTable(table);
    else writeOutput(flags.json, jsonText(json) + '\n');
    return status;
}

} // namespace reticule::cli
