#pragma once

#include "core/base/ids.h"
#include "ui/views/canvas.h"

#include <QPainter>

#include <optional>

namespace reticule {

/// Shows an attempt, and lets its tokens be dragged to branches.
class PracticeCanvas : public Canvas {
    Q_OBJECT
public:
    explicit PracticeCanvas(Activity& activity) : Canvas(activity, "Practice") {}

signals:
    /// A token was clicked.
    void picked(int fork);
    /// With `noSpecies`, it was dragged off the phylogeny.
    void dropped(int fork, reticule::SpeciesId branch);

protected:
    bool beginDrag(QPointF position) override;
    void dragTo(QPointF position, bool finished) override;
    void paintOver(QPainter& painter) override;

private:
    int fork_ = -1;
    QPointF start_;
    std::optional<Point> carried_;
};

} // namespace reticule
