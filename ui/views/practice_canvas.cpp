#include "ui/views/practice_canvas.h"

#include "core/layout/practice_figure.h"
#include "ui/render/painter.h"

#include <QApplication>

#include <utility>

namespace reticule {

bool PracticeCanvas::beginDrag(QPointF position) {
    const Item item = itemAt(position);
    if (item.kind != Item::Cell) return false;
    fork_ = item.index;
    start_ = position;
    return true;
}

void PracticeCanvas::dragTo(QPointF position, bool finished) {
    if (carried_ || (position - start_).manhattanLength() >= QApplication::startDragDistance())
        carried_ = toDrawing(position);
    update();
    if (!finished) return;
    const std::optional<Point> end = std::exchange(carried_, std::nullopt);
    if (!drawing()) return;
    if (end) emit dropped(fork_, branchAt(*drawing(), *end));
    else emit picked(fork_);
}

void PracticeCanvas::paintOver(QPainter& painter) {
    if (!carried_) return;
    painter.setCompositionMode(isDark() ? QPainter::CompositionMode_Lighten : QPainter::CompositionMode_Darken);
    for (const Box& box : boxesOf(*drawing(), branchAt(*drawing(), *carried_)))
        painter.fillRect(toQt(box), colourOf({Ink::Glow, 0.7}, {isDark()}));
    painter.setCompositionMode(QPainter::CompositionMode_SourceOver);
    paintDrawing(painter, drawToken(fork_, *carried_, measureIn()), {isDark()});
}

} // namespace reticule
