#include "app/console.h"
#include "ui/study/scene.h"
#include "ui/study/study_file.h"

namespace reticule::cli {

int runDraw(const std::string& path, int family, const FigureFlags& figure) {
    if (!figure.any()) throw WrongUsage("draw needs somewhere to draw. Add --svg F, --pdf F or --png F.");
    const SourceFile file = readFile(path);
    if (formatOf(file) != Format::Study && formatOf(file) != Format::Xml)
        throw Refusal({path}, "This is neither a study nor recPhyloXML. To draw the history of a gene tree, use "
                              "`reticule reconcile --svg`.");
    StudyState state = formatOf(file) == Format::Study ? readStudy(file)
                                                       : StudyState{.inputs = {.reconciliations = file}, .family = -1};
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
        throw Refusal({path}, "This study has no species phylogeny yet. Open it in the window and add one.");
    if (family > sizeOf(scene.data->families))
        throw Refusal({path}, concat("There is no family ", family, ": it holds ",
                                     counted(sizeOf(scene.data->families), "family", "families"), "."));
    if (scene.problem) throw Refusal(*scene.problem);
    writeFigure(figure, scene.figure->drawing);
    return done;
}

} // namespace reticule::cli
