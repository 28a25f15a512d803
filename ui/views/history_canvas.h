#pragma once

#include "ui/study/study.h"
#include "ui/views/canvas.h"

#include <QPainter>
#include <QVariantAnimation>

#include <optional>

namespace reticule {

/// The history figure, with its handles, its highlights, and a slide from each picture to the next.
class HistoryCanvas : public Canvas {
    Q_OBJECT
public:
    HistoryCanvas(Study& study, const QString& accessibleName);

    /// Shows the study's scene.
    void refresh();
    /// Hides the gene lineages beyond a point in time, given along the figure's time axis.
    void setTime(std::optional<double> time);
    bool isPlaying() const { return time_.has_value(); }
    Item itemAt(QPointF position) const override;
    /// The handles, which are no part of the figure.
    const Drawing& handles() const { return handles_; }

protected:
    void showEvent(QShowEvent* event) override;
    void paintScene(QPainter& painter) override;
    void paintOver(QPainter& painter) override;

private:
    void offerRoom();
    void setPreview(const Preview& preview);
    void lightHoveredBranch(QPainter& painter) const;
    void refreshHandles();
    void refreshHighlights();
    void paintUpTo(QPainter& painter, double time);
    void click(const Item& item, Qt::KeyboardModifiers modifiers);

    Study& study_;
    ScenePtr shown_;
    Preview preview_;
    Drawing handles_;
    std::optional<double> time_;
    DrawingPtr before_; ///< While it slides into the new one.
    View viewBefore_;
    QVariantAnimation slide_;
};

} // namespace reticule
