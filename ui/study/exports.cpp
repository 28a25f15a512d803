#include "ui/study/exports.h"
#include "ui/render/export_table.h"
#include "ui/render/qt_text.h"

#include <algorithm>
#include <cmath>

namespace reticule {
namespace {

using DrawingPtr = std::shared_ptr<const Drawing>;

bool isOffered(const Export& row, const Scene& scene) {
    if (row.scope == Export::AllFamilies) return !scene.data->families.empty();
    if (!scene.answer || scene.entry() == nullptr) return false;
    return row.whyNot == nullptr || row.whyNot(scene.answer->request().settings, scene.network()).empty();
}

ExportSubject subjectOf(const Scene& scene, const Export& row, const Progress& progress) {
    ExportSubject subject{scene.data,         settingsOf(scene.state, *scene.data->species),
                          scene.state.figure, scene.state.views.leastProbability,
                          scene.answer,       scene.chosen};
    if (row.scope == Export::AllFamilies)
        subject.overview = std::make_shared<const Overview>(overviewOf(batchOf(scene.state, *scene.data), progress));
    return subject;
}

Exportable& titled(std::vector<Exportable>& all, const QString& title) {
    const auto found = std::ranges::find(all, title, &Exportable::title);
    return found != all.end() ? *found : all.emplace_back(Exportable{title, title.toLower().replace(' ', '-')});
}

} // namespace

std::vector<Exportable> exportablesOf(const ScenePtr& scene, const std::map<QString, DrawingPtr>& showing) {
    std::vector<Exportable> all;
    if (!scene->figure) return all;
    for (const Export& row : exportTable()) {
        if (!isOffered(row, *scene)) continue;
        Exportable& exportable = titled(all, qt(row.title));
        if (row.figure != nullptr)
            exportable.figure = [scene, &row](const Progress& progress) {
                return std::make_shared<const Drawing>(row.figure(subjectOf(*scene, row, progress), progress));
            };
        else
            exportable.texts.push_back({qt(row.format), qt(row.suffix), [scene, &row](const Progress& progress) {
                                            return row.text(subjectOf(*scene, row, progress), progress);
                                        }});
    }
    // The scene has this figure even with no family, or with all of another program's.
    titled(all, "History").figure = [scene](const Progress&) {
        return DrawingPtr(scene->figure, &scene->figure->drawing);
    };
    std::ranges::stable_partition(all, [](const Exportable& each) { return each.title == "History"; });
    for (const auto& [title, drawing] : showing)
        titled(all, title).figure = [shown = drawing](const Progress&) { return shown; };
    return all;
}

Scene withPrintableText(const Scene& scene, double widthMm, const Progress& progress) {
    // Larger text widens the figure, so it takes a few rounds.
    for (Scene tried = scene;;) {
        const double points = smallestPoints(tried.figure->drawing, widthMm);
        if (points >= leastReadablePoints) return tried;
        StudyState state = tried.state;
        FigureOptions& figure = state.figure;
        if (std::min(figure.geneSize, figure.speciesSize) >= mostTextSize)
            throw Refusal("Even the largest text is under 6 pt at this width. In the Figure tab, leave out gene names "
                          "or empty species, or fold clades; or print it wider.");
        const double least =
            std::ceil(2 * std::min(figure.geneSize, figure.speciesSize) * leastReadablePoints / points) / 2;
        for (double* size : {&figure.geneSize, &figure.speciesSize})
            *size = std::min(std::max(*size, least), mostTextSize);
        tried = buildScene(state, tried, progress);
    }
}

} // namespace reticule
