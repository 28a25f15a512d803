#pragma once

#include "ui/study/scene.h"
#include "ui/views/canvas.h"

#include <optional>

namespace reticule {

/// Draws the history that a click on an event would bring up, and changes nothing in the study.
class HistoryPreview : public QObject {
    Q_OBJECT
public:
    explicit HistoryPreview(Activity& activity);

    /// There is none without an event, or if the scene's history holds it already.
    void setEvent(const ScenePtr& scene, const std::optional<EventKey>& event);
    void clear();

signals:
    /// Null when the preview ends.
    void changed(reticule::DrawingPtr drawing);

private:
    void publish(const DrawingPtr& drawing);

    bool isShowing_ = false;
    Job job_;
};

} // namespace reticule
