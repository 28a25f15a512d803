#include "app/console.h"
#include "app/loading.h"
#include "core/io/result_json.h"
#include "core/layout/analyses/cost_figures.h"
#include "ui/render/painter.h"

#include <algorithm>

namespace reticule::cli {

int runShuffle(const AnalysisFlags& flags) {
    const Progress progress = consoleProgress();
    const Request request = load(flags.input, progress).request();
    const ShuffleTest test = shuffleTest(request, flags.shuffles, flags.seed, flags.input.jobs, progress);
    if (flags.figure.any()) {
        startFigures();
        writeFigure(flags.figure, drawShuffleTest(test, request.settings, measureIn()));
    }
    std::vector<std::string> costs;
    std::ranges::transform(test.shuffled, std::back_inserter(costs), formatCost);
    writeOutput(flags.json, concat("{\"format\": ", jsonFormat, ", \"cost\": ", formatCost(test.observed),
                                   ", \"exact\": ", test.exact ? "true" : "false", ", \"p\": ", test.pValue(),
                                   ", \"seed\": ", test.seed, ", \"shuffled\": [", joined(costs, ", "), "]}\n"));
    if (flags.json.empty() && !flags.figure.any())
        printTable(
            {{"Cost", "Shuffles", "As cheap", "p"},
             {formatCost(test.observed), concat(costs.size()), concat(test.asCheap()), decimal(test.pValue(), 6)}});
    return done;
}

} // namespace reticule::cli
