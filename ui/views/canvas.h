#pragma once

#include "core/layout/drawing/drawing.h"
#include "ui/study/job.h"

#include <QContextMenuEvent>
#include <QEvent>
#include <QImage>
#include <QKeyEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPainter>
#include <QPoint>
#include <QResizeEvent>
#include <QScrollBar>
#include <QSize>
#include <QTimer>
#include <QTransform>
#include <QWheelEvent>
#include <QWidget>

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace reticule {

using DrawingPtr = std::shared_ptr<const Drawing>;
/// Makes a figure for any room, on any thread.
using Redraw = std::function<DrawingPtr(const Room&)>;

/// Shows a drawing, with zoom and pan. Until the user zooms, one that was laid out for a screen fills the width and
/// scrolls down, with the keys of its legend in view. Any other is fitted whole.
class Canvas : public QWidget {
    Q_OBJECT
public:
    Canvas(Activity& activity, const QString& accessibleName);

    const DrawingPtr& drawing() const { return drawing_; }
    void setDrawing(DrawingPtr drawing);
    /// Lays a figure out for its room in a job, and shows it.
    void draw(Job& job, const Redraw& redraw);
    /// The figure that it shows, for other rooms if it came through `draw`, and else as it is.
    Redraw redraw() const;
    /// Shown in place of a drawing.
    void setMessage(const QString& message);
    /// For a picture that is no longer the answer. It takes a moment, so that a quick change does not flicker.
    void setDimmed(bool dimmed);
    /// Veils the picture behind a few words, until they are taken away by an empty text.
    void setNotice(const QString& notice);
    /// Whether it has a drawing that is not about to be replaced.
    bool isCurrent() const { return drawing_ && !dimmed_ && !dimTimer_.isActive(); }
    /// Whether a sharper picture is on its way.
    bool isRendering() const { return rendering_.isRunning(); }
    /// For a preview of paper.
    void setAlwaysLight() { alwaysLight_ = true; }
    /// Marks the shapes of the selected and the hovered items.
    void setHighlights(std::function<bool(const Item&)> selected, std::function<bool(const Item&)> hovered);

    /// What to lay its drawing out for.
    Room room() const;
    void setProjected(bool projected);
    void fit();
    /// Shows the whole page, however small that makes it.
    void fitWhole();
    /// For another subject, which is read from its top.
    void rewind();
    /// Fitting keeps within these. If the page is then too large, `home` is what it shows.
    void setFitRange(double least, double most);
    void setHome(const Box& home) { home_ = home; }
    void zoomBy(double factor, std::optional<QPointF> around = {});
    /// Brings a box into view, large enough to read.
    void reveal(const Box& box);
    /// Moves the view so that a point of the drawing is at a point of the widget.
    void anchor(Point point, QPointF at);

    double zoom() const { return view_.zoom; }
    QPointF toWidget(Point p) const { return QPointF(p.x - view_.origin.x, p.y - view_.origin.y) * view_.zoom; }
    Point toDrawing(QPointF p) const { return view_.origin + Point{p.x(), p.y()} * (1 / view_.zoom); }
    virtual Item itemAt(QPointF position) const;

signals:
    void clicked(reticule::Item item, Qt::KeyboardModifiers modifiers);
    void doubleClicked(reticule::Item item);
    void roomChanged();
    void hovered(reticule::Item item);
    void menuRequested(reticule::Item item, QPoint globalPosition);

protected:
    struct View {
        Point origin;
        double zoom = 1;

        bool operator==(const View&) const = default;
        QTransform transform() const { return QTransform::fromScale(zoom, zoom).translate(-origin.x, -origin.y); }
    };
    const View& view() const { return view_; }
    bool isDark() const;
    Box visibleBox() const;

    /// The painter is in the widget's coordinates.
    virtual void paintScene(QPainter& painter);
    /// The painter is in the drawing's coordinates.
    virtual void paintOver(QPainter& /*painter*/) {}
    void paintHighlights(QPainter& painter, const Drawing& drawing) const;
    /// A view can take a drag for itself, in place of panning. `dragTo` is called until the button is released.
    virtual bool beginDrag(QPointF /*position*/) { return false; }
    virtual void dragTo(QPointF /*position*/, bool /*finished*/) {}

    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// What a picture of the drawing depends on.
    struct Frame {
        DrawingPtr drawing;
        View view;
        QSize size;
        double pixelRatio = 1;
        bool dark = false;

        bool operator==(const Frame&) const = default;
        QImage render(const Progress& progress) const;
    };
    bool scrolls() const { return drawing_ && drawing_->room.onScreen; }
    /// The part of the widget that pinned keys cover.
    int keysHeight() const;
    void scrollTo(double top);
    void showScrollBar();
    /// The shapes in view whose items are marked, as many as can be painted at once.
    std::vector<std::size_t> shapesMarked(const Drawing& drawing, const std::function<bool(const Item&)>& marks) const;
    void outline(QPainter& painter, const Shape& shape, Ink ink) const;
    void paintKeys(QPainter& painter);
    void moveView(View view);
    void setHovered(const Item& item);

    DrawingPtr drawing_;
    Redraw redraw_;
    QString message_;
    QString notice_;
    View view_;
    bool following_ = true;
    double leastFit_ = 0;
    double mostFit_ = 1.5;
    Box home_;
    Frame cached_;
    Frame requested_;
    QImage cache_;
    std::function<bool(const Item&)> selected_;
    std::function<bool(const Item&)> hoveredItems_;
    Item hovered_;
    enum class Drag : std::uint8_t { None, Pressed, Panning, Own } drag_ = Drag::None;
    QPointF pressed_;
    bool alwaysLight_ = false;
    bool isProjected_ = false;
    bool dimmed_ = false;
    QScrollBar* scrollBar_;
    QTimer dimTimer_;
    Job rendering_;
};

} // namespace reticule
