#include "ui/views/shuffle_view.h"

#include "core/layout/analyses/cost_figures.h"
#include "ui/render/painter.h"
#include "ui/views/controls.h"

#include <QHBoxLayout>

#include <memory>
#include <utility>

namespace reticule {

ShuffleView::ShuffleView(Study& owner)
    : StudyView(owner), figure_(new Canvas(owner.activity(), "Shuffle test")),
      shuffles_(named(new QSpinBox, "Shuffles")), seed_(named(new QSpinBox, "Seed")),
      job_(owner.activity(), "Shuffling"), drawing_(owner.activity(), {}) {
    adopt(figure_, &job_);
    shuffles_->setRange(10, 1'000'000);
    shuffles_->setSingleStep(100);

    seed_->setRange(0, 999'999);

    QHBoxLayout* bar = addBar();
    for (QSpinBox* box : {shuffles_, seed_}) {
        box->setKeyboardTracking(false);
        bar->addWidget(plainLabel(box->accessibleName(), false));
        bar->addWidget(box);
        connect(box, &QSpinBox::valueChanged, this, [this] {
            study().change(
                "Change of shuffles",
                [&](StudyState& state) {
                    state.views.shuffles = shuffles_->value();
                    state.views.shuffleSeed = seed_->value();
                },
                "shuffles");
        });
    }
    bar->addWidget(hintLabel("Does the gene tree fit the species better than chance?"), 1);
    column()->addWidget(figure_, 1);
    connect(figure_, &Canvas::roomChanged, this, &ShuffleView::draw);
}

void ShuffleView::refresh() {
    const ViewChoices& choices = study().state().views;
    for (const auto& [box, value] : {std::pair(shuffles_, choices.shuffles), {seed_, choices.shuffleSeed}}) {
        const QSignalBlocker blocker(box);
        box->setValue(value);
    }
    if (!scene().answer) {
        job_.cancel();
        drawing_.cancel();
        result_.reset();
        tested_.reset();
        return figure_->setMessage({});
    }
    const std::tuple test(scene().answer->request(), choices.shuffles, choices.shuffleSeed);
    if (std::exchange(tested_, test) == test && (figure_->drawing() || job_.isRunning()))
        return figure_->setDimmed(job_.isRunning());
    if (figure_->drawing()) figure_->setDimmed(true);
    else figure_->setMessage("Shuffling…");
    drawing_.cancel();
    result_.reset();
    job_.start(
        [test](const Progress& progress) {
            const auto& [request, shuffles, seed] = test;
            return std::make_shared<const ShuffleTest>(shuffleTest(request, shuffles, seed, 0, progress));
        },
        [this](std::shared_ptr<const ShuffleTest> result) {
            result_ = std::move(result);
            draw();
        });
}

void ShuffleView::draw() {
    if (!result_ || !tested_) return;
    figure_->draw(drawing_, [result = result_, settings = std::get<Request>(*tested_).settings](const Room& room) {
        return std::make_shared<const Drawing>(drawShuffleTest(*result, settings, measureIn(), room));
    });
}

} // namespace reticule
