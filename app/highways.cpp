#include "app/console.h"
#include "app/loading.h"
#include "core/io/newick_writer.h"
#include "core/io/result_json.h"
#include "core/layout/analyses/highway_figure.h"
#include "ui/render/painter.h"

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <utility>

namespace reticule::cli {
namespace {

std::string rowJson(const HighwayRow& row, const Network& tree, const std::map<SpeciesId, std::string>& typed,
                    Cost transfer) {
    const auto name = [&](SpeciesId x) { return jsonString(typed.contains(x) ? typed.at(x) : branchId(tree, x)); };
    std::vector<std::string> highways;
    for (const Highway& highway : row.network.highways())
        highways.push_back(concat('[', name(highway.donor), ", ", name(highway.recipient), ']'));
    return concat(" {\"highways\": [", joined(highways, ", "), "], \"lgt\": ", row.lgt,
                  ", \"lgt-switching\": ", row.lgtSwitching, ", \"transfer\": ", formatCost(transfer),
                  ", \"families_helped\": ", row.savings.size(), row.step > 0 ? concat(", \"step\": ", row.step) : "",
                  '}');
}

} // namespace

int runHighways(const HighwayFlags& flags) {
    if (flags.candidates.empty() && flags.search == 0)
        throw WrongUsage("highways needs something to score. Add --candidate A,B or --search N.");
    InputFlags input = flags.input;
    input.model = "lgt";
    std::vector<Cost> transfers;
    for (const std::string& cost : splitAt(std::exchange(input.transfer, ""), ","))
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

    std::vector<std::string> json;
    std::vector<std::vector<std::string>> table{{"Transfer", "lgt", "lgt-switching", "Families helped", "Highways"}};
    std::optional<HighwayRow> best; // at the first transfer cost
    for (const Cost transfer : transfers) {
        batch.settings.costs.transfer = transfer;
        const HighwayScorer scorer(batch, progress);
        std::vector<HighwayRow> rows = scorer.table(candidates, flags.combine, progress);
        if (flags.search > 0) {
            const std::vector<HighwayRow> found = scorer.search(flags.search, progress);
            rows.insert(rows.end(), found.begin() + 1, found.end());
        }
        if (!best)
            best = std::ranges::min(
                rows, {}, [](const HighwayRow& row) { return std::pair(row.lgt, row.network.highways().size()); });
        for (const HighwayRow& row : rows) {
            json.push_back(rowJson(row, tree->network, typed, transfer));
            table.push_back({formatCost(transfer), decimal(row.lgt, 3), decimal(row.lgtSwitching, 3),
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
    else writeOutput(flags.json, concat("{\"format\": ", jsonFormat, ", \"rows\": [\n", joined(json, ",\n"), "]}\n"));
    return status;
}

} // namespace reticule::cli
