#include "ui/views/overview_view.h"

#include "core/base/text.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"

#include <QSplitter>

#include <utility>

namespace reticule {

OverviewView::OverviewView(Study& owner)
    : StudyView(owner), figure_(new Canvas(owner.activity(), "Overview")),
      shares_(new FamilyShares(owner, "Families behind the number", "Share")),
      job_(owner.activity(), "Reconciling all families"), drawing_(owner.activity(), {}) {
    adopt(figure_, &job_);
    figure_->setFitRange(0.5, 1.3);
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(figure_);
    splitter->addWidget(shares_);
    splitter->setSizes({3000, 900});
    column()->addWidget(splitter);
    connect(figure_, &Canvas::clicked, this, &OverviewView::showCell);
    connect(figure_, &Canvas::roomChanged, this, [this] {
        if (picture_ && figure_->drawing() && !job_.isRunning()) redraw();
    });
    connect(shares_, &FamilyShares::opened, this, &OverviewView::familyOpened);
}

void OverviewView::refresh() {
    if (!scene().data || scene().data->families.empty()) {
        job_.cancel();
        drawing_.cancel();
        asked_.reset();
        figure_->setMessage({});
        return showCell({});
    }
    const std::pair asked(batchOf(scene().state, *scene().data), scene().state.figure);
    if (std::exchange(asked_, asked) == asked && (figure_->drawing() || job_.isRunning()))
        return figure_->setDimmed(job_.isRunning());
    if (figure_->drawing()) figure_->setDimmed(true);
    else figure_->setMessage("Reconciling all families…");
    showCell({});
    drawing_.cancel();
    job_.start(
        [asked, room = figure_->room(), last = picture_](const Progress& progress) {
            const Batch& batch = asked.first;
            const auto overview = last && last->batch == batch
                                      ? last->overview
                                      : std::make_shared<const Overview>(overviewOf(batch, progress));
            return pictureOf(batch, asked.second, overview, room);
        },
        [this](std::shared_ptr<const Picture> picture) { showPicture(std::move(picture)); });
}

std::shared_ptr<const OverviewView::Picture> OverviewView::pictureOf(const Batch& batch, FigureOptions options,
                                                                     const std::shared_ptr<const Overview>& overview,
                                                                     const Room& room) {
    options.room = room;
    return std::make_shared<const Picture>(
        batch, options, overview,
        drawOverview(*overview, *batch.species, batch.settings, options, measureIn(options.fontFamily)));
}

void OverviewView::showPicture(std::shared_ptr<const Picture> picture) {
    picture_ = std::move(picture);
    figure_->setDrawing({picture_, &picture_->figure.drawing});
    if (picture_->options.room != figure_->room()) redraw();
}

void OverviewView::redraw() {
    drawing_.start([last = picture_, room = figure_->room()](
                       const Progress&) { return pictureOf(last->batch, last->options, last->overview, room); },
                   [this](std::shared_ptr<const Picture> picture) { showPicture(std::move(picture)); });
}

void OverviewView::showCell(const Item& item) {
    const bool isCell = item.kind == Item::Cell && !job_.isRunning();
    figure_->setHighlights([=](const Item& each) { return isCell && each == item; }, {});
    if (!isCell) return shares_->showShares("Click a number to list the families behind it.");
    const OverviewFigure::Cell& cell = picture_->figure.cells[item.index];
    shares_->showShares(qt(concat(cell.title, ", from ", counted(sizeOf(cell.tally.families), "family", "families"),
                                  ". Double-click one to see its history.")),
                        cell.tally.families, picture_->batch);
}

} // namespace reticule
