#include "ui/views/practice_view.h"

#include "core/layout/practice_figure.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"
#include "ui/views/controls.h"

#include <QHBoxLayout>

#include <algorithm>

namespace reticule {

namespace {

struct Pictures {
    std::shared_ptr<const Attempt> attempt;
    DrawingPtr own{};
    DrawingPtr best{};
};

Placement placementOf(const Scene& scene) {
    Placement placement;
    const auto own = scene.state.practice.find(scene.state.family);
    if (own == scene.state.practice.end()) return placement;
    for (const auto& [genes, branch] : own->second) placement[genes] = scene.network().find(branch);
    return placement;
}

/// `attempt` is null unless it is known already. The best history is drawn if it has a room.
Pictures picturesOf(const Scene& scene, std::shared_ptr<const Attempt> attempt, const Room& room,
                    const std::optional<Room>& bestRoom, const Progress& progress) {
    if (!attempt)
        attempt =
            std::make_shared<const Attempt>(scene.switched->attempt(*scene.history(), placementOf(scene), progress));
    const PracticeSubject subject{*scene.switched, *attempt, bestRoom.has_value()};
    FigureOptions options = figureOptionsOf(scene.state, room);
    options.rotated = scene.figure->rotated;
    const MeasureText measure = measureIn(options.fontFamily);
    Pictures pictures{attempt, std::make_shared<const Drawing>(drawAttempt(subject, options, measure, progress))};
    if (!bestRoom) return pictures;
    options.room = *bestRoom;
    pictures.best = std::make_shared<const Drawing>(drawBest(subject, options, measure, progress));
    return pictures;
}

} // namespace

PracticeView::PracticeView(Study& owner)
    : StudyView(owner), figure_(new PracticeCanvas(owner.activity())),
      best_(new Canvas(owner.activity(), "Best history")), node_(named(new QComboBox, "Gene node")),
      branch_(named(new QComboBox, "Its branch")),
      compare_(button("Compare with the best",
                      "Show a best history beside yours, and mark the nodes that it has elsewhere",
                      [this] { invalidate(); })),
      verdict_(named(heading({}), "Verdict")), job_(owner.activity(), "Working out your history") {
    adopt(figure_, &job_);
    compare_->setCheckable(true);
    branch_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    branch_->setMinimumContentsLength(48);
    node_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* bar = new QHBoxLayout(bar_);
    bar->setContentsMargins(6, 3, 6, 3);
    bar->addWidget(node_);
    bar->addWidget(plainLabel("is in", false));
    bar->addWidget(branch_);
    bar->addStretch();
    bar->addWidget(button("Start again", "Take every node off the phylogeny", [this] {
        compare_->setChecked(false);
        study().change("Starting again", [](StudyState& state) { state.practice.erase(state.family); });
        invalidate();
    }));
    bar->addWidget(compare_);
    column()->addWidget(bar_);
    auto* pair = new QHBoxLayout;
    pair->setSpacing(1);
    pair->addWidget(figure_, 3);
    pair->addWidget(best_, 2);
    best_->hide();
    column()->addLayout(pair, 1);
    column()->addWidget(verdict_);
    verdict_->setMargin(8);
    verdict_->setAlignment(Qt::AlignCenter);
    setPresenting(false);

    connect(figure_, &Canvas::roomChanged, this, &PracticeView::invalidate, Qt::QueuedConnection);
    connect(figure_, &PracticeCanvas::picked, this, &PracticeView::choose);
    connect(figure_, &PracticeCanvas::dropped, this, &PracticeView::place);
    connect(node_, &QComboBox::activated, this, &PracticeView::choose);
    connect(branch_, &QComboBox::activated, this,
            [this] { place(node_->currentIndex(), SpeciesId{branch_->currentData().toInt()}); });
    connect(&job_, &Job::failed, this, [this](const Refusal& refusal) { withdraw(qt(refusal.what())); });
}

void PracticeView::setPresenting(bool presenting) {
    QFont large = verdict_->font();
    large.setPointSizeF(font().pointSizeF() * (presenting ? 1.6 : 1.15));
    verdict_->setFont(large);
    verdict_->setMinimumHeight(2 * verdict_->fontMetrics().lineSpacing() + 2 * verdict_->margin());
}

void PracticeView::withdraw(const QString& message) {
    job_.cancel();
    shown_.reset();
    attempt_.reset();
    figure_->setMessage(message);
    verdict_->clear();
    compare_->setChecked(false);
    best_->hide();
    bar_->setEnabled(false);
}

void PracticeView::refresh() {
    if (!scene().chosen) return withdraw("There is no history to practise on.");
    // A new exercise must not open with its answer.
    if (shown_ && shown_->entry() != scene().entry()) compare_->setChecked(false);
    best_->setVisible(compare_->isChecked());
    column()->activate();
    const std::optional<Room> bestRoom = compare_->isChecked() ? std::optional(best_->room()) : std::nullopt;
    const ScenePtr current = study().scene();
    job_.start([current, known = shown_ == current ? attempt_ : nullptr, room = figure_->room(),
                bestRoom](const Progress& progress) { return picturesOf(*current, known, room, bestRoom, progress); },
               [this, current](const Pictures& pictures) {
                   shown_ = current;
                   attempt_ = pictures.attempt;
                   figure_->setDrawing(pictures.own);
                   best_->setDrawing(pictures.best);
                   showControls();
               });
}

void PracticeView::showControls() {
    bar_->setEnabled(true);
    const bool saysVerdict = !compare_->isChecked() || attempt_->stuck >= 0;
    QStringList sentences;
    if (saysVerdict) sentences << qt(attempt_->verdict);
    if (compare_->isChecked()) sentences << qt(attempt_->comparison);
    verdict_->setText(sentences.join(' '));

    const int chosen = std::clamp(node_->currentIndex(), 0, sizeOf(attempt_->forks) - 1);
    node_->clear();
    for (int i = 0; i < sizeOf(attempt_->forks); ++i) node_->addItem(QString("Node %1").arg(i + 1));
    const Network& network = shown_->network();
    branch_->clear();
    branch_->addItem("no branch yet", static_cast<int>(noSpecies));
    for (const SpeciesId x : network.downwards()) branch_->addItem(qt(placeName(network, x)), static_cast<int>(x));
    choose(chosen);
}

void PracticeView::choose(int fork) {
    if (!attempt_ || fork >= sizeOf(attempt_->forks)) return;
    node_->setCurrentIndex(fork);
    branch_->setCurrentIndex(branch_->findData(static_cast<int>(attempt_->forks[fork].place)));
    figure_->setHighlights([fork](const Item& item) { return item == Item{Item::Cell, fork}; }, {});
}

void PracticeView::place(int fork, SpeciesId branch) {
    if (!attempt_ || fork >= sizeOf(attempt_->forks) || shown_->entry() != scene().entry()) return;
    choose(fork);
    study().change("Placing a node", [&](StudyState& state) {
        std::map<Signature, std::string>& places = state.practice[shown_->state.family];
        const Signature genes = attempt_->forks[fork].genes;
        if (branch == noSpecies) places.erase(genes);
        else places[genes] = shown_->network()[branch].name;
        if (places.empty()) state.practice.erase(shown_->state.family);
    });
}

} // namespace reticule
