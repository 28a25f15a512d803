#include "ui/views/costs_view.h"

#include "core/base/text.h"
#include "core/histories/wording.h"
#include "core/layout/analyses/cost_figures.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QKeyEvent>
#include <QSplitter>

#include <algorithm>
#include <cmath>
#include <utility>

namespace reticule {

/// Dragging inside the frame, or an arrow key, moves the current costs.
class CostsView::Plane : public Canvas {
public:
    explicit Plane(CostsView& view) : Canvas(view.study().activity(), "Plane of costs"), view_(view) {}

protected:
    bool beginDrag(QPointF position) override { return drawing() && axes().frame.contains(toDrawing(position)); }
    void dragTo(QPointF position, bool /*finished*/) override {
        if (drawing()) view_.moveTo(axes().toValue(toDrawing(position)));
    }

    void keyPressEvent(QKeyEvent* event) override {
        const int key = event->key();
        const Point step{key == Qt::Key_Left    ? -0.1
                         : key == Qt::Key_Right ? 0.1
                                                : 0,
                         key == Qt::Key_Down ? -0.1
                         : key == Qt::Key_Up ? 0.1
                                             : 0};
        if (step == Point{} || !drawing()) Canvas::keyPressEvent(event);
        else view_.moveTo(relativeToLoss(view_.study().state().settings.costs) + step);
    }

private:
    Axes axes() const { return costAxes(*drawing(), view_.limit_); }

    CostsView& view_;
};

CostsView::CostsView(Study& owner)
    : StudyView(owner), plane_(new Plane(*this)), history_(new HistoryCanvas(owner, "History at these costs")),
      note_(hintLabel()), mapping_(owner.activity(), "Dividing the plane of costs"), drawing_(owner.activity(), {}) {
    adopt(plane_, &mapping_);
    auto* splitter = new QSplitter;
    splitter->addWidget(plane_);
    splitter->addWidget(history_);
    splitter->setSizes({1200, 1000});
    addBar()->addWidget(note_);
    column()->addWidget(splitter, 1);
    connect(plane_, &Canvas::roomChanged, this, [this] {
        if (map_) invalidate();
    });
    connect(&owner, &Study::selectionChanged, this, &CostsView::invalidate);
    connect(&owner, &Study::stateChanged, this, [this] {
        history_->setDimmed(true);
        if (isVisible() && map_ && study().state().settings.costs != scene().state.settings.costs)
            draw(); // the point keeps up with the mouse
    });
}

void CostsView::moveTo(Point relative) {
    Costs costs = study().state().settings.costs;
    const auto priced = [&](double value) {
        return std::clamp<Cost>(
            std::llround(std::clamp(value, 0.1, static_cast<double>(limit_)) * 20) * costs.loss / 20, 1, maxEventCost);
    };
    costs.duplication = priced(relative.x);
    if (mapped_ && mapped_->settings.model->hasTransfers()) costs.transfer = priced(relative.y);
    commands::setCosts(study(), costs);
}

void CostsView::refresh() {
    history_->refresh();
    if (!scene().answer) {
        mapping_.cancel();
        drawing_.cancel();
        mapped_.reset();
        map_.reset();
        note_->clear();
        return plane_->setMessage({});
    }
    Request request = scene().answer->request();
    const int needed = costLimitFor(request.settings.costs);
    request.settings.costs = request.settings.model->tied({});
    if (mapped_ == request && needed <= limit_ && (map_ || mapping_.isRunning())) return draw();
    mapped_ = request;
    limit_ = needed;
    map_.reset();
    drawing_.cancel();
    note_->clear();
    plane_->setMessage("Dividing the plane of costs…");
    mapping_.start(
        [request, needed](const Progress& progress) {
            return std::make_shared<const CostMap>(mapCosts(request, needed, progress));
        },
        [this](std::shared_ptr<const CostMap> map) {
            map_ = std::move(map);
            draw();
        });
}

void CostsView::draw() {
    if (!map_ || !mapped_) return;
    Settings settings = mapped_->settings;
    settings.costs = study().state().settings.costs;
    std::optional<EventKey> event = study().selection().event;
    if (event && (event->move == Move::Leaf || event->move == Move::Pass)) event.reset();
    note_->setText(
        qt(worded(describe(map_->regions[map_->regionAt(settings.costs)].counts, settings.model->hasTransfers()),
                  settings.vocabulary) +
           " here. Drag the point, or select an event to see where it is optimal."));
    plane_->draw(
        drawing_, [map = map_, settings, event,
                   name = event ? headline(*event, scene().network(), settings.vocabulary) : ""](const Room& room) {
            return std::make_shared<const Drawing>(drawCostMap(*map, settings, event, name, measureIn(), room));
        });
}

} // namespace reticule
