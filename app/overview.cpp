#include "app/console.h"
#include "app/loading.h"
#include "core/io/tables.h"
#include "core/layout/analyses/overview_figure.h"
#include "ui/render/painter.h"

namespace reticule::cli {

int runOverview(const AnalysisFlags& flags) {
    const Progress progress = consoleProgress();
    int status = done;
    const Batch batch = load(flags.input, progress).batch(flags.input.jobs, status);
    const Overview overview = overviewOf(batch, progress);
    if (overview.failed > 0)
        say(concat("Warning: the overview is without ", counted(overview.failed, "family", "families"), "."));
    if (flags.figure.any()) {
        startFigures();
        const FigureOptions options = flags.figure.over({});
        writeFigure(
            flags.figure,
            drawOverview(overview, *batch.species, batch.settings, options, measureIn(options.fontFamily)).drawing);
    }
    writeOutput(flags.tsv.empty() && !flags.figure.any() ? "-" : flags.tsv,
                overviewTable(overview, batch.species->network));
    return status;
}

} // namespace reticule::cli
