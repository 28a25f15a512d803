#include "ui/views/canvas.h"

#include <QContextMenuEvent>
#include <QEvent>
#include <QKeyEvent>
#include <QMetaMethod>
#include <QMouseEvent>
#include <QNativeGestureEvent>
#include <QWheelEvent>
#include <QWidget>

#include <cmath>
#include <utility>

namespace reticule {

void Canvas::setHovered(const Item& item) {
    if (std::exchange(hovered_, item) == item) return;
    setCursor(item && item.kind != Item::Species ? Qt::PointingHandCursor : Qt::ArrowCursor);
    emit hovered(item);
}

bool Canvas::event(QEvent* event) {
    if (event->type() == QEvent::Leave) setHovered({});
    if (const auto* gesture = dynamic_cast<QNativeGestureEvent*>(event);
        gesture != nullptr && gesture->gestureType() == Qt::ZoomNativeGesture)
        zoomBy(1 + gesture->value(), gesture->position());
    return QWidget::event(event);
}

void Canvas::wheelEvent(QWheelEvent* event) {
    const double notches = event->angleDelta().y() / 120.0;
    if (!scrolls() || event->modifiers().testFlag(Qt::ControlModifier))
        return zoomBy(std::pow(1.2, notches), event->position());
    if (const int across = event->angleDelta().x(); across != 0 && drawing_->page.width() * view_.zoom > width())
        anchor(toDrawing({}), {across / 2.0, 0});
    scrollTo(view_.origin.y - 60 * notches / view_.zoom);
}

void Canvas::mouseDoubleClickEvent(QMouseEvent* event) {
    const Item item = itemAt(event->position());
    if (event->button() == Qt::LeftButton && item.kind == Item::Lineage) emit doubleClicked(item);
    else mousePressEvent(event);
}

void Canvas::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::RightButton) return;
    pressed_ = event->position();
    drag_ = drawing_ && event->button() == Qt::LeftButton && beginDrag(pressed_) ? Drag::Own : Drag::Pressed;
}

void Canvas::mouseMoveEvent(QMouseEvent* event) {
    if (drag_ == Drag::Pressed && (event->position() - pressed_).manhattanLength() > 4) {
        drag_ = Drag::Panning;
        setCursor(Qt::ClosedHandCursor);
    }
    if (drag_ == Drag::Panning) anchor(toDrawing(std::exchange(pressed_, event->position())), event->position());
    else if (drag_ == Drag::Own) dragTo(event->position(), false);
    if (drag_ == Drag::None || drag_ == Drag::Own) setHovered(itemAt(event->position()));
}

void Canvas::mouseReleaseEvent(QMouseEvent* event) {
    const Drag drag = std::exchange(drag_, Drag::None);
    if (drag == Drag::Panning) unsetCursor();
    if (drag == Drag::Own) dragTo(event->position(), true);
    if (drag == Drag::Pressed && event->button() == Qt::LeftButton)
        emit clicked(itemAt(event->position()), event->modifiers());
}

void Canvas::contextMenuEvent(QContextMenuEvent* event) {
    if (!isSignalConnected(QMetaMethod::fromSignal(&Canvas::menuRequested))) return;
    const bool byMouse = event->reason() == QContextMenuEvent::Mouse;
    const Item item = byMouse ? itemAt(event->pos()) : Item{};
    // The menu key means the selection. Empty space means nothing, so it lets go of the selection as a click does.
    if (byMouse && !item) emit clicked(item, {});
    emit menuRequested(item, event->globalPos());
}

void Canvas::keyPressEvent(QKeyEvent* event) {
    constexpr double step = 60;
    const auto pan = [this](double x, double y) {
        if (scrolls() && x == 0) scrollTo(toDrawing({x, y}).y);
        else anchor(toDrawing({x, y}), {});
    };
    switch (event->key()) {
    case Qt::Key_Plus:
    case Qt::Key_Equal: return zoomBy(1.25);
    case Qt::Key_Minus: return zoomBy(0.8);
    case Qt::Key_Home: return fitWhole();
    case Qt::Key_Left: return pan(-step, 0);
    case Qt::Key_Right: return pan(step, 0);
    case Qt::Key_Up: return pan(0, -step);
    case Qt::Key_Down: return pan(0, step);
    case Qt::Key_PageUp: return pan(0, step - height());
    case Qt::Key_PageDown: return pan(0, height() - step);
    default: QWidget::keyPressEvent(event);
    }
}

} // namespace reticule
