#include "ui/window/status_bar.h"

#include "ui/panels/selection_panel.h"
#include "ui/render/qt_text.h"
#include "ui/views/controls.h"

#include <QHBoxLayout>
#include <QPalette>

namespace reticule {

StatusBar::StatusBar(Study& study)
    : study_(study), sentence_(named(hintLabel(), "Under the mouse")), task_(plainLabel({}, false)),
      bar_(named(new QProgressBar, "Progress")) {
    sentence_->setForegroundRole(QPalette::WindowText);
    sentence_->setIndent(6);
    bar_->setTextVisible(false);
    bar_->setFixedSize(130, 12);
    auto* row = new QHBoxLayout(work_);
    row->setContentsMargins({});
    row->addWidget(task_);
    row->addWidget(bar_);
    row->addWidget(button("Stop", "Stop the work. A search keeps the best switching that it has found. (Esc)",
                          [this] { study_.activity().stopAll(); }));
    addWidget(sentence_, 1);
    addPermanentWidget(work_);
    setMinimumHeight(work_->sizeHint().height() + 6); // or the views would jump whenever work starts
    work_->hide();
    // Most work is over before anyone could read about it.
    delay_.setSingleShot(true);
    delay_.setInterval(150);
    connect(&delay_, &QTimer::timeout, work_, &QWidget::show);
    // The bar repaints at once, which would crash a canvas that starts a job while it is being painted.
    connect(&study.activity(), &Activity::changed, this, &StatusBar::showActivity, Qt::QueuedConnection);
    connect(this, &QStatusBar::messageChanged, this, &StatusBar::showHover);
    connect(&study, &Study::hoverChanged, this, &StatusBar::showHover);
    connect(&study, &Study::sceneChanged, this, &StatusBar::showHover);
}

void StatusBar::showActivity() {
    const Job* job = study_.activity().foremost();
    if (job == nullptr) {
        delay_.stop();
        return work_->hide();
    }
    task_->setText(job->task());
    bar_->setMaximum(job->done() < 0 ? 0 : 1000);
    bar_->setValue(static_cast<int>(1000 * job->done()));
    if (work_->isHidden() && !delay_.isActive()) delay_.start();
}

void StatusBar::showHover() {
    // Qt paints a message over this label if it comes while the window goes to full screen.
    if (!currentMessage().isEmpty()) return sentence_->clear();
    const QString sentence = describeFocus(study_, study_.hover());
    const auto& dataset = study_.scene()->data;
    const bool tellsMatching = sentence.isEmpty() && study_.hovers() && dataset && !dataset->matching.byTree.empty();
    sentence_->setText(tellsMatching ? qt(dataset->matchingSummary) : sentence);
}

} // namespace reticule
