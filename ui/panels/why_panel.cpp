#include "ui/panels/why_panel.h"

#include "ui/render/qt_text.h"
#include "ui/views/controls.h"

#include <QGridLayout>
#include <QMouseEvent>
#include <QRadioButton>
#include <QVBoxLayout>

#include <utility>

namespace reticule {

namespace {

/// The words of a radio button, which cannot wrap its own.
class Wording : public QLabel {
public:
    Wording(const QString& words, QRadioButton& choice) : QLabel(words), choice_(choice) {
        setTextFormat(Qt::PlainText);
        setWordWrap(true);
        setCursor(Qt::PointingHandCursor);
        QSizePolicy policy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        policy.setHeightForWidth(true);
        setSizePolicy(policy);
    }

protected:
    void mousePressEvent(QMouseEvent* /*event*/) override {
        choice_.setFocus();
        choice_.click();
    }

private:
    QRadioButton& choice_;
};

} // namespace

WhyPanel::WhyPanel(Study& study)
    : study_(study), verdict_(named(plainLabel(), "Alternatives")), preview_(study),
      job_(study.activity(), "Looking at the alternatives") {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(verdict_);
    connect(&job_, &Job::failed, this, [this](const Refusal& refusal) { verdict_->setText(qt(refusal.what())); });
    connect(&job_, &Job::stopped, this, &WhyPanel::clear);
    hide();
}

void WhyPanel::clear() {
    job_.cancel();
    preview_.clear();
    if (options_ != nullptr) {
        options_->hide();
        std::exchange(options_, nullptr)->deleteLater();
    }
    hide();
}

// Out of sight, there would be no way back from an alternative.
void WhyPanel::hideEvent(QHideEvent* event) {
    if (!event->spontaneous()) clear();
}

void WhyPanel::explainSelection() {
    clear();
    const ScenePtr scene = study_.scene();
    const std::optional<EventKey>& event = study_.selection().event;
    if (!event || !scene->switched || !scene->switched->canExplain(*event)) return;
    verdict_->setText("Looking…");
    show();
    job_.start([scene, event = *event](
                   const Progress& progress) { return scene->switched->explain(event, *scene->history(), progress); },
               [this](const Explanation& explanation) { list(explanation); });
}

void WhyPanel::list(const Explanation& explanation) {
    verdict_->setText(qt(explanation.verdict) +
                      (explanation.options.size() > 1 ? " Click one to see its history." : ""));
    layout()->addWidget(options_ = new QWidget);
    auto* grid = new QGridLayout(options_);
    grid->setContentsMargins({});
    grid->setHorizontalSpacing(5);
    grid->setColumnStretch(1, 1);
    for (int row = 0; const Explanation::Option& option : explanation.options) {
        auto* choice = named(new QRadioButton, qt(option.words));
        choice->setFixedHeight(fontMetrics().lineSpacing());
        grid->addWidget(choice, row, 0, Qt::AlignTop);
        grid->addWidget(new Wording(qt(option.words), *choice), row, 1, Qt::AlignTop);
        ++row;
        choice->setChecked(study_.scene()->nodeOf(option.event) >= 0);
        connect(choice, &QRadioButton::clicked, this, [this, option] { preview_.showOption(option); });
    }
}

} // namespace reticule
