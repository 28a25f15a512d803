#include "ui/study/exports.h"

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/models/reconcile.h"
#include "ui/render/export_table.h"
#include "ui/render/qt_text.h"

#include <algorithm>
#include <mutex>
#include <numeric>

namespace reticule {
namespace {

using DrawingPtr = std::shared_ptr<const Drawing>;

bool isOffered(const Export& row, const Scene& scene) {
    if (row.scope == Export::AllFamilies || row.listsFamilies) return !scene.data->families.empty();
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

std::string textOfFamilies(const Export& row, const Scene& scene, const std::vector<int>& families,
                           const Progress& progress) {
    const ExportSubject run{scene.data, settingsOf(scene.state, *scene.data->species)};
    const std::unique_ptr<Collector> collector = row.collector(sizeOf(families));
    std::string text;
    const Sink write = [&](std::string_view part) { text += part; };
    inOrder(sizeOf(families), 0, progress, "Reconciling all families", [&](int slot) {
        const FamilyEntry& entry = scene.data->families[families[slot]];
        try {
            if (entry.refusal) throw Refusal(*entry.refusal);
            ExportSubject subject = run;
            subject.answer = reconcile(requestOf(scene.state, *scene.data, families[slot]), progress.quiet());
            subject.chosen =
                std::make_shared<const ChosenHistory>(subject.answer->history({}, false, progress.quiet()));
            collector->add(slot, subject, progress.quiet());
        } catch (const Refusal& refusal) {
            collector->addFailure(slot, entry.name, refusal.what(), false);
        }
        return [&, slot] { collector->flush(slot, run, write); };
    });
    std::vector<std::string> warnings;
    collector->finish(run, write, warnings);
    return text;
}

/// A filter is named in the format, so that it never drops families unseen.
std::vector<Exportable::Text> listsOf(const Export& row, const ScenePtr& scene, const std::vector<int>& listed) {
    std::vector<Exportable::Text> texts;
    const auto add = [&](const std::string& which, const std::vector<int>& families) {
        const auto make = [&row, scene, families](const Progress& progress) {
            return textOfFamilies(row, *scene, families, progress);
        };
        texts.push_back({qt(concat(row.format, which)), qt(row.suffix), make});
    };
    std::vector<int> all(scene->data->families.size());
    std::iota(all.begin(), all.end(), 0);
    const bool isFiltered = !listed.empty() && listed.size() < all.size();
    if (isFiltered) add(concat(", the filtered ", listed.size(), " of ", all.size()), listed);
    add(isFiltered ? ", all" : "", isFiltered || listed.empty() ? all : listed);
    return texts;
}

Exportable relativesOf(const Export& row, const std::shared_ptr<Subjects>& subjects, const History& history,
                       GeneId gene) {
    const auto make = [subjects, &row, gene](const Progress& progress) {
        ExportSubject subject = subjects->of(row, {}, progress);
        subject.gene = gene;
        return row.text(subject, progress);
    };
    return {
        qt("Relatives of " + (*history.genes)[gene].name), "relatives", {}, {{qt(row.format), qt(row.suffix), make}}};
}

Exportable& titled(std::vector<Exportable>& all, const QString& title) {
    const auto found = std::ranges::find(all, title, &Exportable::title);
    return found != all.end() ? *found : all.emplace_back(Exportable{title, title.toLower().replace(' ', '-')});
}

} // namespace

std::vector<Exportable> exportablesOf(const ScenePtr& scene,
                                      const std::map<QString, std::function<DrawingPtr(const Room&)>>& showing,
                                      const Picked& picked) {
    std::vector<Exportable> all;
    if (!scene->figure) return all;
    const auto subjects = std::make_shared<Subjects>(scene);
    const GeneId gene = scene->chosen && picked.node >= 0 ? scene->chosen->history[picked.node].gene : noGene;
    for (const Export& row : exportTable()) {
        if (!isOffered(row, *scene)) continue;
        if (row.takesGene && gene != noGene) all.push_back(relativesOf(row, subjects, *scene->history(), gene));
        Exportable& exportable = titled(all, qt(row.title));
        if (row.figure != nullptr) {
            exportable.figure = [subjects, &row](const Room& paper, const Progress& progress) {
                return std::make_shared<const Drawing>(row.figure(subjects->of(row, paper, progress), progress));
            };
        } else if (row.listsFamilies) {
            exportable.texts = listsOf(row, scene, picked.families);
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
