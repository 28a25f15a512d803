#pragma once

#include "core/layout/graph/graph_figure.h"
#include "ui/views/history_preview.h"
#include "ui/views/study_view.h"

#include <QCheckBox>
#include <QLabel>
#include <QSpinBox>
#include <QToolButton>

#include <memory>
#include <optional>
#include <set>

namespace reticule {

/// The reconciliation graph, linked both ways with the history.
class GraphView : public StudyView {
    Q_OBJECT
public:
    explicit GraphView(Study& study);

    /// What the canvas shows. An Item::Node is an index into its nodes.
    const GraphOutline& outline() const { return picture_->outline; }
    /// Whether it has shrunk to a sentence, because the histories do not differ.
    bool isResting() const { return figure_->isHidden(); }

signals:
    void restingChanged();

protected:
    void refresh() override;

private:
    struct Picture {
        AnswerPtr answer;
        std::weak_ptr<const Scene> scene;
        HistoryGraph graph;
        GraphOutline outline;
        GraphSkeleton skeleton; ///< Of the whole graph only.
        GraphPlacement placement;
        Drawing drawing;
    };
    void layOut();
    void followRoom();
    void show(std::shared_ptr<const Picture> picture);
    void bringIntoView(bool isNew, bool moved);
    void hover(const Item& item);
    void rest(bool resting);
    void click(const Item& item, Qt::KeyboardModifiers modifiers);
    void followSelection();
    void refreshHighlights();

    Canvas* figure_;
    QCheckBox* showAll_;
    QSpinBox* least_;
    QToolButton* refold_;
    QToolButton* wake_;
    QLabel* note_;
    std::shared_ptr<const Picture> picture_ = std::make_shared<const Picture>();
    /// The family and the model. It shrinks only when they change, so that the figure stays put under a toggle.
    std::pair<std::shared_ptr<const Family>, const Model*> subject_;
    bool mayRest_ = true;
    std::set<EventKey> opened_;
    std::optional<EventKey> centre_;                   ///< What a graph that is too large is shown around.
    std::optional<std::pair<EventKey, QPointF>> held_; ///< The node under the mouse, which stays there.
    double width_ = 0;                                 ///< That the last layout was started for.
    HistoryPreview preview_;
    Job job_;
};

} // namespace reticule
