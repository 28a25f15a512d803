#include "ui/views/history_preview.h"

#include "core/layout/captions.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"

#include <algorithm>
#include <utility>

namespace reticule {
namespace {

Preview previewThrough(Scene scene, const EventKey& event, const QString& label, const Progress& progress) {
    const Switching switching = scene.answer->switchingWith(event);
    if (!switching.empty() && switching != scene.answer->switching())
        scene.answer = scene.answer->on(switching, progress);
    if (!scene.answer) return {};
    scene.chosen = std::make_shared<const ChosenHistory>(scene.answer->history({.through = event}, false, progress));
    scene.keys = keysOf(scene.chosen->history);
    // An answer falls back on its default history, which would mislead here.
    const int node = scene.nodeOf(event);
    if (node < 0) return {};
    return {std::make_shared<const Drawing>(figureFor(scene, scene.room, progress).drawing), label, node};
}

Preview previewOf(const Scene& scene, const Trial& trial, const EventKey& event, const QString& label,
                  const Progress& progress) {
    const Answer& answer = *scene.switched;
    FigureOptions options = figureOptionsOf(scene.state, scene.room);
    options.rotated = scene.figure->rotated;
    options.caption.reset(); // the user's own describes another history
    const HistorySubject subject{*answer.request().species, trial.history, answer.switching(),
                                 captionOf(answer, trial.account)};
    const std::vector<EventKey> keys = keysOf(trial.history);
    const auto node = static_cast<int>(std::ranges::find(keys, event) - keys.begin());
    return {
        std::make_shared<const Drawing>(drawHistory(subject, options, measureIn(options.fontFamily), progress).drawing),
        label, node};
}

} // namespace

HistoryPreview::HistoryPreview(Study& study) : study_(study), job_(study.activity(), {}) {
    connect(&job_, &Job::failed, this, &HistoryPreview::clear);
    for (const auto signal : {&Study::stateChanged, &Study::sceneChanged})
        connect(&study, signal, this, &HistoryPreview::clear);
}

void HistoryPreview::showEvent(const std::optional<EventKey>& event) {
    const ScenePtr scene = study_.scene();
    if (!event || !scene->answer || scene->nodeOf(*event) >= 0) return clear();
    job_.start(
        [scene, key = *event](const Progress& progress) {
            return previewThrough(*scene, key, "Preview: click the alternative to take it", progress);
        },
        [this](const Preview& preview) { publish(preview); });
}

void HistoryPreview::showOption(const Explanation::Option& option) {
    const ScenePtr scene = study_.scene();
    if (!scene->answer || scene->nodeOf(option.event) >= 0) return clear();
    const auto draw = [scene, option](const Progress& progress) {
        const QString label = qt("What if? " + option.words);
        if (option.trial) return previewOf(*scene, *option.trial, option.event, label, progress);
        Scene unconditioned = *scene;
        unconditioned.answer = scene->switched;
        return previewThrough(unconditioned, option.event, label, progress);
    };
    job_.start(draw, [this](const Preview& preview) { publish(preview); });
}

void HistoryPreview::clear() {
    job_.cancel();
    publish({});
}

void HistoryPreview::publish(const Preview& preview) {
    const bool wasShowing = std::exchange(isShowing_, preview.drawing != nullptr);
    if (wasShowing || isShowing_) emit study_.previewChanged(preview);
}

} // namespace reticule
