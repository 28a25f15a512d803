#include "ui/views/canvas.h"

#include "ui/render/painter.h"

#include <QColor>
#include <QPalette>
#include <QPen>
#include <QRect>
#include <QSizePolicy>

#include <algorithm>
#include <tuple>
#include <utility>

namespace reticule {
namespace {

constexpr std::size_t instantShapes = 2500; // more than this are painted off the GUI thread
constexpr double mostZoom = 12;
constexpr int scrollBarWidth = 12;

} // namespace

Canvas::Canvas(Activity& activity, const QString& accessibleName)
    : scrollBar_(new QScrollBar(Qt::Vertical, this)), rendering_(activity, {}) {
    scrollBar_->hide();
    scrollBar_->setCursor(Qt::ArrowCursor);
    connect(scrollBar_, &QScrollBar::valueChanged, this,
            [this](int value) { scrollTo(drawing_->page.top + value / view_.zoom); });
    setAccessibleName(accessibleName);
    setObjectName(accessibleName);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMinimumSize(120, 70);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    dimTimer_.setSingleShot(true);
    connect(&dimTimer_, &QTimer::timeout, this, [this] {
        dimmed_ = true;
        update();
    });
}

void Canvas::setDrawing(DrawingPtr drawing) {
    const bool isFirst = !drawing_;
    drawing_ = std::move(drawing);
    redraw_ = nullptr;
    hovered_ = {};
    setDimmed(false);
    if (isFirst && following_ && drawing_) rewind();
    else if (following_ || (drawing_ && !drawing_->page.meets(visibleBox()))) fit();
    showScrollBar();
    update();
}

void Canvas::draw(Job& job, const Redraw& redraw) {
    job.start([redraw, room = room()](const Progress&) { return redraw(room); },
              [this, redraw](DrawingPtr drawing) {
                  setDrawing(std::move(drawing));
                  redraw_ = redraw;
              });
}

Redraw Canvas::redraw() const {
    if (redraw_) return redraw_;
    return [shown = drawing_](const Room&) { return shown; };
}

void Canvas::setMessage(const QString& message) {
    message_ = message;
    setAccessibleDescription(message);
    setDrawing(nullptr);
}

void Canvas::setDimmed(bool dimmed) {
    if (!dimmed) dimTimer_.stop();
    else if (!dimTimer_.isActive()) dimTimer_.start(120);
    if (!dimmed && std::exchange(dimmed_, false)) update();
}

void Canvas::setNotice(const QString& notice) {
    if (std::exchange(notice_, notice) != notice) update();
}

void Canvas::setHighlights(std::function<bool(const Item&)> selected, std::function<bool(const Item&)> hovered) {
    selected_ = std::move(selected);
    hoveredItems_ = std::move(hovered);
    update();
}

void Canvas::setFitRange(double least, double most) {
    leastFit_ = least;
    mostFit_ = most;
    fit();
}

Room Canvas::room() const {
    return {.width = static_cast<double>(std::max(width() - scrollBarWidth, 200)),
            .height = static_cast<double>(height()),
            .onScreen = true,
            .isProjected = isProjected_};
}

void Canvas::setProjected(bool projected) {
    isProjected_ = projected;
    emit roomChanged();
}

int Canvas::keysHeight() const {
    if (!scrolls() || !following_ || drawing_->keys.empty() || drawing_->page.height() * view_.zoom <= height())
        return 0;
    const int needed = static_cast<int>(drawing_->keys.height() * view_.zoom) + 8;
    return needed < height() / 4 ? needed : 0;
}

void Canvas::scrollTo(double top) {
    const Box& page = drawing_->page;
    const double spare = page.height() - height() / view_.zoom;
    view_.origin.y = spare < 0 ? page.top + spare / 2 : std::clamp(top, page.top, page.top + spare);
    showScrollBar();
    update();
}

void Canvas::showScrollBar() {
    const int spare = scrolls() ? static_cast<int>(drawing_->page.height() * view_.zoom) - height() : 0;
    scrollBar_->setVisible(spare > 0);
    if (spare <= 0) return;
    const QSignalBlocker blocker(scrollBar_);
    scrollBar_->setGeometry(width() - scrollBarWidth, 0, scrollBarWidth, height());
    scrollBar_->setRange(0, spare);
    scrollBar_->setPageStep(height());
    scrollBar_->setSingleStep(20);
    scrollBar_->setValue(static_cast<int>((view_.origin.y - drawing_->page.top) * view_.zoom));
}

void Canvas::rewind() {
    view_.origin.y = std::numeric_limits<double>::lowest();
    fit();
}

void Canvas::fit() {
    following_ = true;
    if (!drawing_) return;
    if (scrolls()) {
        // A page that was laid out narrower than its room is meant to be enlarged.
        const Box& page = drawing_->page;
        view_.zoom = std::max(1.0, std::min(room().width, drawing_->room.width * drawing_->zoom) /
                                       std::max(page.width(), drawing_->room.width));
        view_.origin.x = page.left - std::max(0.0, (room().width / view_.zoom - page.width()) / 2);
        return scrollTo(view_.origin.y);
    }
    const auto zoomFor = [this](const Box& box) {
        return std::clamp(std::min(width() / box.width(), height() / box.height()), leastFit_, mostFit_);
    };
    const Box& page = drawing_->page;
    const double zoom = zoomFor(page);
    const Point half = Point{static_cast<double>(width()), static_cast<double>(height())} * (0.5 / zoom);
    const Point wanted = home_.empty() ? Point{page.left, page.top} : home_.centre();
    const auto within = [](double value, double least, double most) {
        return least > most ? (least + most) / 2 : std::clamp(value, least, most);
    };
    view_ = {Point{within(wanted.x, page.left + half.x, page.right - half.x),
                   within(wanted.y, page.top + half.y, page.bottom - half.y)} -
                 half,
             zoom};
    update();
}

void Canvas::fitWhole() {
    if (scrolls()) return fit();
    const double least = std::exchange(leastFit_, 0);
    fit();
    leastFit_ = least;
    following_ = view_.zoom >= least;
}

void Canvas::moveView(View view) {
    if (!drawing_) return;
    // Some of the page always stays in sight.
    const Box page =
        drawing_->page.grown(-std::min({30 / view.zoom, drawing_->page.width() / 2, drawing_->page.height() / 2}));
    view.origin = {std::clamp(view.origin.x, page.left - width() / view.zoom, page.right),
                   std::clamp(view.origin.y, page.top - height() / view.zoom, page.bottom)};
    view_ = view;
    following_ = false;
    showScrollBar();
    update();
}

void Canvas::zoomBy(double factor, std::optional<QPointF> around) {
    if (!drawing_) return;
    const QPointF at = around.value_or(QRectF(rect()).center());
    const double least = 0.5 * std::min({1.0, width() / drawing_->page.width(), height() / drawing_->page.height()});
    const double zoom = std::clamp(view_.zoom * factor, least, mostZoom);
    moveView({toDrawing(at) - Point{at.x(), at.y()} * (1 / zoom), zoom});
}

void Canvas::anchor(Point point, QPointF at) {
    moveView({point - Point{at.x(), at.y()} * (1 / view_.zoom), view_.zoom});
}

void Canvas::reveal(const Box& box) {
    if (scrolls() && following_ && !box.empty() && box.left >= visibleBox().left && box.right <= visibleBox().right) {
        const bool isSeen =
            box.top >= visibleBox().top && box.bottom <= visibleBox().bottom - keysHeight() / view_.zoom;
        if (!isSeen) scrollTo(box.centre().y - (height() - keysHeight()) / view_.zoom / 2);
        return;
    }
    constexpr double readable = 0.6;
    if (box.empty() || (view_.zoom >= readable && visibleBox().contains({box.left, box.top}) &&
                        visibleBox().contains({box.right, box.bottom})))
        return;
    if (view_.zoom < readable) view_.zoom = 0.9;
    anchor(box.centre(), QRectF(rect()).center());
}

Item Canvas::itemAt(QPointF position) const {
    return drawing_ ? drawing_->itemAt(toDrawing(position), 5 / view_.zoom) : Item{};
}

bool Canvas::isDark() const { return !alwaysLight_ && reticule::isDark(palette()); }

Box Canvas::visibleBox() const {
    const Point far = toDrawing(QPointF(width(), height()));
    return {view_.origin.x, view_.origin.y, far.x, far.y};
}

QImage Canvas::Frame::render(const Progress& progress) const {
    QImage image(size * pixelRatio, QImage::Format_RGB32);
    image.setDevicePixelRatio(pixelRatio);
    image.fill(colourOf(Ink::Paper, {dark, drawing->grey}));
    QPainter painter(&image);
    painter.setTransform(view.transform());
    const Box visible{view.origin.x, view.origin.y, view.origin.x + size.width() / view.zoom,
                      view.origin.y + size.height() / view.zoom};
    paintDrawing(painter, *drawing, {dark, visible, [&](std::size_t) { return !progress.cancel.stop_requested(); }});
    return image;
}

void Canvas::paintScene(QPainter& painter) {
    const Frame wanted{drawing_, view_, size(), devicePixelRatioF(), isDark()};
    if (wanted != cached_ && drawing_->shapes.size() <= instantShapes) {
        rendering_.cancel();
        cache_ = (cached_ = wanted).render({});
    } else if (wanted != cached_ && (!rendering_.isRunning() || requested_.drawing != drawing_)) {
        // A picture on its way is left to finish, so that a long drag keeps getting fresh ones.
        rendering_.start([frame = requested_ = wanted](const Progress& progress) { return frame.render(progress); },
                         [this, wanted](QImage image) {
                             std::tie(cached_, cache_) = std::pair(wanted, std::move(image));
                             update();
                         });
    }
    if (cached_.drawing != drawing_) return painter.drawImage(QPointF(), cache_);
    painter.setTransform(cached_.view.transform().inverted() * view_.transform());
    painter.drawImage(QPointF(), cache_);
}

std::vector<std::size_t> Canvas::shapesMarked(const Drawing& drawing,
                                              const std::function<bool(const Item&)>& marks) const {
    const Box visible = visibleBox();
    std::vector<std::size_t> marked;
    for (std::size_t i = 0; marks && i < drawing.shapes.size() && marked.size() < instantShapes; ++i) {
        const Shape& shape = drawing.shapes[i];
        if (shape.item && shape.bounds.meets(visible) && marks(shape.item)) marked.push_back(i);
    }
    return marked;
}

void Canvas::outline(QPainter& painter, const Shape& shape, Ink ink) const {
    const bool isGlow = ink == Ink::Glow;
    const bool isLine = shape.item.kind == Item::Lineage;
    const bool isText = shape.form == Shape::Text;
    const double width =
        isLine ? std::max(shape.style.width + 4, 4 / view_.zoom) : std::max(isGlow ? 2.5 : 1.6, 1.6 / view_.zoom);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(colourOf(ink, {isDark()}), width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    if (isLine) painter.drawPath(pathOf(shape));
    else if (isText && isGlow) painter.fillRect(toQt(shape.bounds.grown(1)), colourOf({ink, 0.55}, {isDark()}));
    else painter.drawRoundedRect(toQt(shape.bounds.grown(isText ? 1.5 : 3)), 5, 5);
}

void Canvas::paintHighlights(QPainter& painter, const Drawing& drawing) const {
    // Like a highlighter pen, the glow hides nothing. It tints, and colour tells a subfamily, so lines are repainted.
    const std::vector<std::size_t> lit = shapesMarked(drawing, hoveredItems_);
    painter.setCompositionMode(isDark() ? QPainter::CompositionMode_Lighten : QPainter::CompositionMode_Darken);
    for (const std::size_t i : lit) outline(painter, drawing.shapes[i], Ink::Glow);
    painter.setCompositionMode(QPainter::CompositionMode_SourceOver);
    const auto isLine = [&](std::size_t i) { return drawing.shapes[i].item.kind == Item::Lineage; };
    const auto isOnLitLine = [&](std::size_t i) {
        const Item& item = drawing.shapes[i].item;
        if (item.kind == Item::Node) return hoveredItems_({Item::Lineage, item.index});
        return isLine(i) && std::ranges::binary_search(lit, i);
    };
    if (std::ranges::any_of(lit, isLine)) paintDrawing(painter, drawing, {isDark(), visibleBox(), isOnLitLine});
    for (const std::size_t i : shapesMarked(drawing, selected_)) outline(painter, drawing.shapes[i], Ink::Accent);
}

void Canvas::paintKeys(QPainter& painter) {
    const int strip = keysHeight();
    const Box& keys = drawing_->keys;
    if (strip == 0 || toWidget({0, keys.top}).y() <= height() - strip + 4) return;
    const QRect under(0, height() - strip, width(), strip);
    painter.fillRect(under, colourOf(Ink::Paper, {isDark(), drawing_->grey}));
    painter.fillRect(under.adjusted(0, 0, 0, 1 - strip), colourOf(Ink::Rule, {isDark()}));
    painter.setTransform(View{{view_.origin.x, keys.top - (under.top() + 4) / view_.zoom}, view_.zoom}.transform());
    paintDrawing(painter, *drawing_, {isDark(), keys, [&](std::size_t shape) {
                                          return keys.contains(drawing_->shapes[shape].bounds.centre());
                                      }});
    painter.resetTransform();
}

void Canvas::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    QColor paper = colourOf(Ink::Paper, {isDark(), drawing_ && drawing_->grey});
    painter.fillRect(rect(), paper);
    if (drawing_) {
        paintScene(painter);
        painter.setTransform(view_.transform());
        painter.setRenderHint(QPainter::Antialiasing);
        paintHighlights(painter, *drawing_);
        paintOver(painter);
        painter.resetTransform();
        paintKeys(painter);
    } else {
        painter.setPen(colourOf(Ink::Muted, {isDark()}));
        painter.drawText(rect().adjusted(24, 8, -24, -8), Qt::AlignCenter | Qt::TextWordWrap, message_);
    }
    paper.setAlpha(165);
    if (dimmed_ || !notice_.isEmpty()) painter.fillRect(rect(), paper);
    if (!notice_.isEmpty()) {
        constexpr int flags = Qt::AlignHCenter | Qt::AlignBottom | Qt::TextWordWrap;
        const QRect words = painter.boundingRect(rect().adjusted(24, 8, -24, -14), flags, notice_);
        painter.fillRect(words.adjusted(-10, -6, 10, 6), colourOf(Ink::Band, {isDark()}));
        painter.setPen(colourOf(Ink::Text, {isDark()}));
        painter.drawText(words, flags, notice_);
    }
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange)) {
        painter.setPen(QPen(palette().color(QPalette::Highlight), 2));
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(rect());
    }
}

void Canvas::resizeEvent(QResizeEvent* /*event*/) {
    if (following_) fit();
    showScrollBar();
    emit roomChanged();
}

} // namespace reticule
