#include "app/console.h"
#include "app/loading.h"
#include "core/base/text.h"
#include "core/io/result_json.h"
#include "core/layout/analyses/cost_figures.h"
#include "ui/render/painter.h"
#include <nlohmann/json.hpp>

namespace reticule::cli {

int runCosts(const AnalysisFlags& flags) {
    const Progress progress = consoleProgress();
    const Request request = load(flags.input, progress).request();
    const CostMap map =
        mapCosts(request, flags.limit > 0 ? flags.limit : costLimitFor(request.settings.costs), progress);
    Json json{{"format", jsonFormat}, {"limit", map.limit}, {"exact", map.exact}};
    std::vector<std::vector<std::string>> table{
        {"Duplications", "Transfers", "Losses", "Corners (duplication, transfer), in losses"}};
    for (const CostRegion& region : map.regions) {
        Json exact;
        std::vector<std::string> rounded;
        for (const CostPoint& corner : region.corners) {
            exact.push_back({corner.duplication, corner.transfer, corner.loss});
            rounded.push_back(
                concat('(', decimal(relativeToLoss(corner).x, 3), ", ", decimal(relativeToLoss(corner).y, 3), ')'));
        }
        const EventCounts& counts = region.counts;
        json["regions"].push_back({{"duplications", counts.duplications},
                                   {"transfers", counts.transfers},
                                   {"losses", counts.losses},
                                   {"corners", exact}});
        table.push_back(
            {concat(counts.duplications), concat(counts.transfers), concat(counts.losses), joined(rounded, " ")});
    }
    if (flags.figure.any()) {
        startFigures();
        writeFigure(flags.figure, drawCostMap(map, request.settings, {}, "", measureIn(), flags.figure.over({}).room));
    }
    writeOutput(flags.json, jsonText(json) + '\n');
    if (flags.json.empty() && !flags.figure.any()) printTable(table);
    return done;
}

} // namespace reticule::cli
