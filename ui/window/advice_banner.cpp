#include "ui/window/advice_banner.h"

#include "core/base/text.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"

#include <utility>

namespace reticule {

AdviceBanner::AdviceBanner(Study& study) : Banner("Advice", false), study_(study), job_(study.activity(), {}) {
    connect(&study, &Study::sceneChanged, this, &AdviceBanner::judge);
    connect(this, &Banner::dismissed, this, [this] {
        silenced_ = true;
        job_.cancel();
        advice_.clear();
    });
}

void AdviceBanner::setWanted(bool wanted) {
    if (std::exchange(wanted_, wanted) != wanted) refresh();
}

void AdviceBanner::judge() {
    const ScenePtr scene = study_.scene();
    // An example has notes of its own on what to try.
    const bool applies = scene->data && !scene->state.inputs.reconciliations && scene->state.notes.empty();
    const std::shared_ptr<const Dataset> dataset = applies ? scene->data : nullptr;
    const Settings settings = applies ? settingsOf(scene->state, *dataset->species) : Settings();
    const bool isSameData = judged_.lock() == dataset;
    if (isSameData && settings == settings_) return;

    // While only a cost changes the old line stays, so that the figure does not jump.
    if (!isSameData || settings.model != settings_.model) {
        advice_.clear();
        refresh();
    }
    judged_ = dataset;
    settings_ = settings;
    silenced_ = silenced_ && isSameData;
    if (!applies || silenced_) return job_.cancel();
    const auto work = [scene](const Progress& progress) {
        const auto request = [&](int family) { return requestOf(scene->state, *scene->data, family); };
        return adviceOnModel(sizeOf(scene->data->families), request, progress);
    };
    job_.start(work, [this](std::vector<Advice> advice) {
        advice_ = std::move(advice);
        refresh();
    });
}

void AdviceBanner::refresh() {
    if (!wanted_ || advice_.empty()) return clear();
    std::vector<std::string> findings;
    std::vector<Action> actions;
    for (const Advice& advice : advice_) {
        findings.push_back(advice.finding);
        actions.push_back({qt(concat("Use “", worded(advice.model->title, settings_.vocabulary), "”")),
                           [this, model = advice.model] { commands::setModel(study_, *model); }});
    }
    say(qt(joined(findings, " ")), actions);
}

} // namespace reticule
