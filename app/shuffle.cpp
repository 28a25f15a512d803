#include "app/console.h"
#include "app/loading.h"
#include "core/base/text.h"
#include "core/io/result_json.h"
#include "core/layout/analyses/cost_figures.h"
#include "ui/render/painter.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace reticule::cli {

int runShuffle(const AnalysisFlags& flags) {
    const Progress progress = consoleProgress();
    const Request request = load(flags.input, progress).request();
    const ShuffleTest test = shuffleTest(request, flags.shuffles, flags.seed, flags.input.jobs, progress);
    if (flags.figure.any()) {
        startFigures();
        writeFigure(flags.figure, drawShuffleTest(test, request.settings, measureIn(), flags.figure.over({}).room));
    }
    Json json{{"format", jsonFormat},
              {"cost", jsonCost(test.observed)},
              {"exact", test.exact},
              {"p", jsonNumber(test.pValue())},
              {"seed", test.seed}};
    for (const Cost cost : test.shuffled) json["shuffled"].push_back(jsonCost(cost));
    writeOutput(flags.json, jsonText(json) + '\n');
    if (flags.json.empty() && !flags.figure.any())
        printTable({{"Cost", "Shuffles", "As cheap", "p"},
                    {formatCost(test.observed), concat(test.shuffled.size()), concat(test.asCheap()),
                     decimal(test.pValue(), 6)}});
    return done;
}

} // namespace reticule::cli
