#include "ui/views/history_canvas.h"

#include "core/layout/history/handles.h"
#include "core/layout/history/morph.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"

#include <QEasingCurve>
#include <QImage>
#include <QWidget>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace reticule {
namespace {

constexpr std::size_t mostAnimatedShapes = 1500;

/// By node, whether it is on the line from the root through a node to its tips.
std::vector<bool> lineageThrough(const History& history, int node) {
    std::vector<bool> lit(history.size());
    for (int i = node; i < history.size(); ++i)
        lit[i] = i == node || (history[i].parent >= node && lit[history[i].parent]);
    for (int i = node; i >= 0; i = history[i].parent) lit[i] = true;
    return lit;
}

} // namespace

HistoryCanvas::HistoryCanvas(Study& study, const QString& accessibleName)
    : Canvas(study.activity(), accessibleName), study_(study) {
    slide_.setStartValue(0.0);
    slide_.setEndValue(1.0);
    slide_.setDuration(380);
    slide_.setEasingCurve(QEasingCurve::OutCubic);
    connect(&slide_, &QVariantAnimation::valueChanged, this, qOverload<>(&QWidget::update));
    connect(&slide_, &QVariantAnimation::finished, this, [this] {
        before_.reset();
        update();
    });
    connect(&study, &Study::pricesChanged, this, &HistoryCanvas::refreshHandles);
    connect(&study, &Study::stateChanged, this, &HistoryCanvas::refreshHandles);
    connect(&study, &Study::selectionChanged, this, &HistoryCanvas::refreshHighlights);
    connect(&study, &Study::hoverChanged, this, &HistoryCanvas::refreshHighlights);
    connect(&study, &Study::previewChanged, this, &HistoryCanvas::setPreview);
    connect(this, &Canvas::hovered, this, [this](const Item& item) { study_.setHover(study_.focusOn(item)); });
    connect(this, &Canvas::clicked, this, &HistoryCanvas::click);
    connect(this, &Canvas::doubleClicked, this,
            [this](const Item& item) { commands::showLineage(study_, item.index); });
    connect(this, &Canvas::roomChanged, this, &HistoryCanvas::offerRoom);
}

void HistoryCanvas::offerRoom() {
    // The player takes some of the room, and a new figure would stop it.
    if (isVisible() && !time_) study_.setRoom(room());
}

void HistoryCanvas::showEvent(QShowEvent* /*event*/) { offerRoom(); }

void HistoryCanvas::setPreview(const Preview& preview) {
    if (!shown_ || !shown_->figure || time_ || (!preview.drawing && !preview_.drawing)) return;
    preview_ = preview;
    slide_.stop();
    before_.reset();
    setDrawing(preview.drawing ? preview.drawing : DrawingPtr(shown_->figure, &shown_->figure->drawing));
    refreshHighlights();
}

void HistoryCanvas::refresh() {
    const ScenePtr last = std::exchange(shown_, study_.scene());
    const bool sameFamily = last && last->data == shown_->data && last->state.family == shown_->state.family;
    const DrawingPtr next = shown_->figure ? DrawingPtr(shown_->figure, &shown_->figure->drawing) : nullptr;
    preview_ = {};
    slide_.stop();
    before_.reset();
    if (sameFamily && drawing() && next && drawing()->shapes.size() + next->shapes.size() < 2 * mostAnimatedShapes &&
        (last->chosen != shown_->chosen || last->state.figure.folded != shown_->state.figure.folded)) {
        std::tie(before_, viewBefore_) = std::pair(drawing(), view());
        slide_.start();
    }
    setDrawing(next);
    const auto formOf = [](const Scene& scene) {
        const HistoryFigure* figure = scene.figure.get();
        return figure == nullptr ? std::tuple(false, false, false)
                                 : std::tuple(figure->turned, figure->isSummary, figure->isPart);
    };
    if (!sameFamily || formOf(*last) != formOf(*shown_)) rewind();
    setAccessibleDescription(next ? qt(next->title) : QString());
    refreshHandles();
    refreshHighlights();
}

void HistoryCanvas::refreshHandles() {
    if (shown_ != study_.scene()) return;
    handles_ = commands::hasToggles(*shown_)
                   ? drawHandles(
                         *shown_->figure, [this](SpeciesId hybrid) { return commands::handleState(study_, hybrid); },
                         measureIn(shown_->state.figure.fontFamily))
                   : Drawing();
    update();
}

void HistoryCanvas::refreshHighlights() {
    if (shown_ != study_.scene()) return;
    // A preview numbers its nodes in its own way.
    if (preview_.drawing)
        return setHighlights([node = preview_.node](const Item& item) { return item == Item{Item::Node, node}; }, {});
    const Focus& selection = study_.selection();
    const Focus& hover = study_.hover();
    const auto isOn = [](const Focus& focus, const Item& item) {
        return (item.kind == Item::Node && item.index == focus.node) ||
               (item.kind == Item::Species && item.index == focus.species);
    };
    const std::vector<bool> lit = hover.node < 0 ? std::vector<bool>() : lineageThrough(*shown_->history(), hover.node);
    setHighlights([=](const Item& item) { return isOn(selection, item); },
                  [=, scene = shown_](const Item& item) {
                      const bool isLine =
                          item.kind == Item::Lineage ||
                          (item.kind == Item::Node && (*scene->history())[item.index].event == Event::Leaf);
                      return isOn(hover, item) || (isLine && !lit.empty() && lit[item.index]);
                  });
}

void HistoryCanvas::setTime(std::optional<double> time) {
    if (time) setPreview({});
    time_ = time;
    offerRoom();
    update();
}

Item HistoryCanvas::itemAt(QPointF position) const {
    if (shown_ != study_.scene()) return {};
    if (!drawing() || preview_.drawing) return {};
    if (const Item handle = handles_.itemAt(toDrawing(position), 3 / zoom())) return handle;
    return Canvas::itemAt(position);
}

void HistoryCanvas::click(const Item& item, Qt::KeyboardModifiers modifiers) {
    if (item.kind == Item::Cell) return commands::showSubfamily(study_, item.index + 1);
    const Focus focus = study_.focusOn(item);
    study_.select(focus);
    const bool shift = modifiers.testFlag(Qt::ShiftModifier);
    if (item.kind == Item::Handle) (shift ? commands::togglePin : commands::flip)(study_, focus.species);
    else if (shift && focus.event) commands::cycleCondition(study_, *focus.event);
}

void HistoryCanvas::paintUpTo(QPainter& painter, double time) {
    const Drawing& figure = *drawing();
    const auto groupOf = [&](std::size_t shape) {
        return (std::ranges::upper_bound(figure.groups, shape, {}, &Group::first) - 1)->id;
    };
    const auto isTimed = [&](std::size_t shape) {
        return groupOf(shape) == "history" || groupOf(shape) == "supports" || groupOf(shape) == "gene-names";
    };
    Box past = figure.page;
    (shown_->figure->turned ? past.bottom : past.right) = time;
    painter.setTransform(view().transform());
    paintDrawing(painter, figure, {isDark(), visibleBox(), std::not_fn(isTimed)});
    painter.setClipRect(toQt(past));
    paintDrawing(painter, figure, {isDark(), visibleBox(), isTimed});
    painter.setClipping(false);
}

void HistoryCanvas::paintScene(QPainter& painter) {
    if (time_) return paintUpTo(painter, *time_);
    if (!before_) return Canvas::paintScene(painter);
    const double t = slide_.currentValue().toDouble();
    const Morph morph(*before_, *drawing());
    const auto [from, to] = morph.isPossible() ? morph.at(t) : std::pair(*before_, *drawing());
    const View between{viewBefore_.origin * (1 - t) + view().origin * t, std::lerp(viewBefore_.zoom, view().zoom, t)};
    // The new picture is made whole before it fades in, or its tubes would show the old lines through them.
    QImage layer(size() * devicePixelRatioF(), QImage::Format_RGB32);
    layer.setDevicePixelRatio(devicePixelRatioF());
    layer.fill(colourOf(Ink::Paper, {isDark(), to.grey}));
    QPainter onLayer(&layer);
    for (const auto& [target, figure] : {std::pair(&painter, &from), {&onLayer, &to}}) {
        target->setTransform(between.transform());
        paintDrawing(*target, *figure, {isDark(), figure->bounds()});
    }
    onLayer.end();
    painter.resetTransform();
    painter.setOpacity(t);
    painter.drawImage(QPointF(), layer);
    painter.setOpacity(1);
}

void HistoryCanvas::lightHoveredBranch(QPainter& painter) const {
    // The mouse is nearly always over some tube, and that should not flicker.
    if (underMouse() || shown_ != study_.scene()) return;
    const Focus& hover = study_.hover();
    const SpeciesId branch = hover.event
                                 ? (hover.event->move == Move::SpeciationLoss ? hover.event->other : hover.event->at)
                                 : hover.species;
    painter.setCompositionMode(isDark() ? QPainter::CompositionMode_Lighten : QPainter::CompositionMode_Darken);
    for (const auto& [box, item] : drawing()->areas)
        if (item == Item{Item::Species, branch}) painter.fillRect(toQt(box), colourOf({Ink::Glow, 0.7}, {isDark()}));
    painter.setCompositionMode(QPainter::CompositionMode_SourceOver);
}

void HistoryCanvas::paintOver(QPainter& painter) {
    if (!preview_.drawing) {
        lightHoveredBranch(painter);
        return paintDrawing(painter, handles_, {isDark(), visibleBox()});
    }
    painter.resetTransform();
    painter.setPen(QPen(colourOf(Ink::Accent, {isDark()}), 3));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(rect().adjusted(1, 1, -1, -1));
    const QString words = painter.fontMetrics().elidedText(preview_.label, Qt::ElideRight, width() - 20);
    const QRect label = painter.boundingRect(rect().adjusted(8, 4, 0, 0), Qt::AlignLeft | Qt::AlignTop, words);
    painter.fillRect(label.adjusted(-6, -2, 6, 2), colourOf(Ink::Accent, {isDark()}));
    painter.setPen(colourOf(Ink::Paper, {isDark()}));
    painter.drawText(label, words);
}

} // namespace reticule
