#include "app/console.h"
#include "app/loading.h"
#include "app/outputs.h"
#include "core/base/text.h"

namespace reticule::cli {

int runOverview(const AnalysisFlags& flags) {
    std::vector<Output> outputs = outputsOf(flags.paths, Export::AllFamilies);
    if (outputs.empty()) outputs = outputsOf({{"--tsv", "-"}}, Export::AllFamilies);
    const Progress progress = consoleProgress();
    const Loaded loaded = load(flags.input, progress);
    prepareOutputs(outputs, loaded.settings, loaded.data->species->network);
    loaded.adviseOnModel(progress);

    int status = done;
    ExportSubject subject{loaded.data, loaded.settings, flags.figure.over({})};
    subject.overview = std::make_shared<const Overview>(
        overviewOf(loaded.batch(flags.input.jobs, status), progress, Tallies::TotalsOnly));
    if (const auto& shortage = subject.overview->shortage) say("Warning: " + shortage->withFlags());
    if (subject.overview->failed > 0)
        say(concat("Warning: the overview is without ", counted(subject.overview->failed, "family", "families"), "."));
    for (const auto& [phrase, families] : subject.overview->caveats)
        say(concat("Note: ", counted(families, "family", "families"), " with ", phrase, "."));
    for (const auto& [what, path] : outputs) writeAlone(*what, path, subject, flags.figure, progress);
    return status;
}

} // namespace reticule::cli
