#include "ui/views/history_preview.h"

#include <utility>

namespace reticule {
namespace {

DrawingPtr drawingThrough(Scene scene, const EventKey& event, const Progress& progress) {
    const Switching switching = scene.answer->switchingWith(event);
    if (!switching.empty() && switching != scene.answer->switching())
        scene.answer = scene.answer->on(switching, progress);
    if (!scene.answer) return nullptr;
    scene.chosen = std::make_shared<const ChosenHistory>(scene.answer->history({.through = event}, false, progress));
    scene.keys = keysOf(scene.chosen->history);
    // An answer falls back on its default history, which would mislead here.
    if (scene.nodeOf(event) < 0) return nullptr;
    return std::make_shared<const Drawing>(figureFor(scene, scene.room, progress).drawing);
}

} // namespace

HistoryPreview::HistoryPreview(Activity& activity) : job_(activity, {}) {
    connect(&job_, &Job::failed, this, &HistoryPreview::clear);
}

void HistoryPreview::setEvent(const ScenePtr& scene, const std::optional<EventKey>& event) {
    if (!event || !scene->answer || scene->nodeOf(*event) >= 0) return clear();
    job_.start([scene, key = *event](const Progress& progress) { return drawingThrough(*scene, key, progress); },
               [this](const DrawingPtr& drawing) { publish(drawing); });
}

void HistoryPreview::clear() {
    job_.cancel();
    publish(nullptr);
}

void HistoryPreview::publish(const DrawingPtr& drawing) {
    const bool wasShowing = std::exchange(isShowing_, drawing != nullptr);
    if (wasShowing || isShowing_) emit changed(drawing);
}

} // namespace reticule
