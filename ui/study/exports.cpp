#include "ui/study/exports.h"
#include "ui/render/export_table.h"
#include "ui/render/qt_text.h"

#include <algorithm>
#include <mutex>

namespace reticule {
namespace {

using DrawingPtr = std::shared_ptr<const Drawing>;

bool isOffered(const Export& row, const Scene& scene) {
    if (row.scope == Export::AllFamilies) return !scene.data->families.empty();
    if (!scene.answer || scene.entry() == nullptr) return false;
    return row.whyNot == nullptr || row.whyNot(scene.answer->request().settings, scene.network()).empty();
}

/// What a scene's exports are made from. It keeps the overview, which is slow, for the next size of paper.
class Subjects {
public:
    explicit Subjects(ScenePtr scene) : scene_(std::move(scene)) {}

    ExportSubject of(const Export& row, const Room& paper, const Progress& progress) {
        const StudyState& state = scene_->state;
        ExportSubject subject{scene_->data,
                              settingsOf(state, *scene_->data->species),
                              figureOptionsOf(state, paper),
                              state.views.leastProbability,
                              scene_->answer,
                              scene_->chosen};
        if (row.scope == Export::AllFamilies) subject.overview = overview(progress);
        return subject;
    }

private:
    std::shared_ptr<const Overview> overview(const Progress& progress) {
        const std::scoped_lock lock(mutex_);
        if (!overview_)
            overview_ = std::make_shared<const Overview>(overviewOf(batchOf(scene_->state, *scene_->data), progress));
        return overview_;
    }

    ScenePtr scene_;
    std::mutex mutex_;
    std::shared_ptr<const Overview> overview_;
};

Exportable& titled(std::vector<Exportable>& all, const QString& title) {
    const auto found = std::ranges::find(all, title, &Exportable::title);
    return found != all.end() ? *found : all.emplace_back(Exportable{title, title.toLower().replace(' ', '-')});
}

} // namespace

std::vector<Exportable> exportablesOf(const ScenePtr& scene,
                                      const std::map<QString, std::function<DrawingPtr(const Room&)>>& showing) {
    std::vector<Exportable> all;
    if (!scene->figure) return all;
    const auto subjects = std::make_shared<Subjects>(scene);
    for (const Export& row : exportTable()) {
        if (!isOffered(row, *scene)) continue;
        Exportable& exportable = titled(all, qt(row.title));
        if (row.figure != nullptr) {
            exportable.figure = [subjects, &row](const Room& paper, const Progress& progress) {
                return std::make_shared<const Drawing>(row.figure(subjects->of(row, paper, progress), progress));
            };
        } else {
            const auto make = [subjects, &row](const Progress& progress) {
                return row.text(subjects->of(row, {}, progress), progress);
            };
            exportable.texts.push_back({qt(row.format), qt(row.suffix), make});
        }
    }
    // The scene has this figure even with no family, or with all of another program's.
    titled(all, "History").figure = [scene](const Room& paper, const Progress& progress) {
        return std::make_shared<const Drawing>(figureFor(*scene, paper, progress).drawing);
    };
    std::ranges::stable_partition(all, [](const Exportable& each) { return each.title == "History"; });
    for (const auto& [title, redraw] : showing) {
        Exportable& exportable = titled(all, title);
        // The table has only the compact graph.
        const bool isWholeGraph = title == "Reconciliation graph" && scene->state.views.wholeGraph;
        if (!exportable.figure || isWholeGraph)
            exportable.figure = [make = redraw](const Room& paper, const Progress&) { return make(paper); };
    }
    return all;
}

} // namespace reticule
