#include "app/console.h"
#include "core/base/text.h"
#include "ui/study/scene.h"
#include "ui/study/study_file.h"

#include <algorithm>

namespace reticule::cli {
namespace {

/// A study, or every recPhyloXML file among those named. A run's folder holds other files too.
StudyState stateOf(const std::vector<std::string>& paths) {
    std::vector<SourceFile> files;
    for (const std::string& path : paths) std::ranges::move(readFiles(path), std::back_inserter(files));
    if (files.size() == 1 && formatOf(files[0]) == Format::Study) return readStudy(files[0]);
    if (files.size() == 1 && formatOf(files[0]) == Format::Xml)
        return {.inputs = {.reconciliations = files[0]}, .family = -1};

    std::vector<SourceFile> reconciled;
    std::ranges::copy_if(files, std::back_inserter(reconciled), isRecPhyloXml);
    const auto study = std::ranges::find_if(files, isStudy);
    if (reconciled.empty() && study != files.end())
        throw Refusal({study->name}, "A study is drawn on its own. Name this file and no other.");
    if (reconciled.empty())
        throw Refusal({paths[0]}, concat(files.size() == 1 ? "This is neither a study nor recPhyloXML."
                                                           : "None of these files is a study or recPhyloXML.",
                                         " To draw the history of a gene tree, use `reticule reconcile --svg`."));
    if (const auto other = std::ranges::find_if_not(files, isRecPhyloXml); other != files.end())
        say(concat("Note: Only recPhyloXML is drawn, which leaves out ",
                   counted(sizeOf(files) - sizeOf(reconciled), "file"), ", such as ", other->name, "."));
    const SourceFile all = reconciled.size() == 1 ? reconciled[0] : joinRecPhyloXml(reconciled);
    return {.inputs = {.reconciliations = all}, .family = -1};
}

} // namespace

int runDraw(const std::vector<std::string>& paths, int family, const FigureFlags& figure) {
    if (!figure.any()) throw WrongUsage("draw needs somewhere to draw. Add --svg F, --pdf F or --png F.");
    StudyState state = stateOf(paths);
    const std::string name = state.inputs.reconciliations ? state.inputs.reconciliations.name : paths[0];
    if (family > 0 && family - 1 != state.family) {
        state.family = family - 1;
        state.conditions.clear();
        state.resetChoices();
    }
    state.figure = figure.over(figureOptionsOf(state, {}));
    state.familyFigures[state.family] = state.figure.family;
    startFigures();
    const Scene scene = buildScene(state, {}, consoleProgress(), {}, figure.paper());
    if (!scene.data)
        throw Refusal({name}, "This study has no species phylogeny yet. Open it in the window and add one.");
    if (family > sizeOf(scene.data->families))
        throw Refusal({name}, concat("There is no family ", family, ": it holds ",
                                     counted(sizeOf(scene.data->families), "family", "families"), "."));
    if (scene.problem) throw Refusal(*scene.problem);
    for (const std::string& warning : scene.data->warnings) say("Warning: " + warning);
    writeFigure(figure, scene.figure->drawing);
    return done;
}

} // namespace reticule::cli
