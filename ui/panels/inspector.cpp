#include "ui/panels/inspector.h"

#include "core/base/digits.h"
#include "core/base/text.h"
#include "core/histories/wording.h"
#include "ui/panels/reticulation_panel.h"
#include "ui/panels/selection_panel.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QGridLayout>
#include <QHBoxLayout>
#include <QRegularExpression>
#include <QToolTip>
#include <QVBoxLayout>

#include <tuple>
#include <utility>

namespace reticule {

ResultPanel::ResultPanel(Study& owner)
    : StudyView(owner), family_(named(plainLabel(), "Family shown")), cost_(named(heading({}, 1.5), "Cost")),
      sum_(named(plainLabel(), "Events")), count_(named(plainLabel(), "Histories")),
      caveats_(named(plainLabel(), "Caveats")),
      weigh_(button("See what is probable",
                    "Weigh the other gene trees that the data allow, and give each event its probability",
                    [this] { commands::setMethod(study(), Method::Probability); })),
      number_(named(new QLineEdit, "History number")),
      median_(button("Median", "The history that agrees most with all the others (M)",
                     [this] { commands::showMedian(study()); })) {
    column()->setSpacing(6);
    column()->addWidget(family_);
    column()->addWidget(cost_);
    column()->addWidget(sum_);
    column()->addWidget(count_);
    column()->addWidget(stepper_);
    column()->addWidget(caveats_);
    column()->addWidget(weigh_, 0, Qt::AlignLeft);
    auto* row = new QHBoxLayout(stepper_);
    row->setContentsMargins({});
    row->setSpacing(3);
    row->addWidget(named(button("◀", "The history before (Alt+Left)", [this] { commands::stepHistory(study(), -1); }),
                         "Previous history"));
    row->addWidget(number_, 1);
    row->addWidget(named(button("▶", "The next history (Alt+Right)", [this] { commands::stepHistory(study(), 1); }),
                         "Next history"));
    row->addWidget(median_);
    row->addWidget(button("Random", "Any of the histories (R)", [this] { commands::showRandomHistory(study()); }));
    number_->setToolTip("Type a number and press Enter to jump to that history.");
    number_->setAlignment(Qt::AlignCenter);
    number_->setMinimumWidth(40);
    connect(number_, &QLineEdit::returnPressed, this, &ResultPanel::jump);
    connect(&owner, &Study::stateChanged, this, [this] { cost_->setEnabled(false); });
}

void ResultPanel::jump() {
    if (!scene().answer) return;
    const std::string typed =
        number_->text().remove(QRegularExpression("[ ,]")).remove(QRegularExpression("^0+")).toStdString();
    if (digits::isIndex(typed, digits::plus(scene().chosen->choices, 1)))
        commands::showHistory(study(), digits::plus(typed, -1));
    else
        QToolTip::showText(number_->mapToGlobal(number_->rect().bottomLeft()),
                           qt(concat("Type a whole number from 1 to ", shortened(scene().chosen->choices, 40), ".")),
                           number_);
}

void ResultPanel::refresh() {
    const Account& account = scene().account;
    const FamilyEntry* entry = scene().entry();
    family_->setText(entry != nullptr ? qt(entry->name) : QString());
    family_->setVisible(entry != nullptr);
    cost_->setEnabled(true);
    cost_->setText(scene().answer ? qt(account.headline) : "No history");
    sum_->setText(qt(joined(account.breakdown, "\n")));
    caveats_->setText(qt("• " + joined(account.caveatTexts(), "\n• ")));
    caveats_->setVisible(!account.caveats.empty());
    const auto callsForIt = [](const Caveat& caveat) { return caveat.kind->callsForProbabilities; };
    weigh_->setVisible(std::ranges::any_of(account.caveats, callsForIt) && scene().answer->model().hasProbabilities);
    showHistories();
    showConditions();
}

void ResultPanel::showHistories() {
    const Answer* answer = scene().answer.get();
    count_->setText(qt(scene().account.histories));
    count_->setVisible(!scene().account.histories.empty());
    stepper_->setVisible(answer != nullptr && scene().chosen->choices != "1");
    if (answer == nullptr) return;
    const ChosenHistory& chosen = *scene().chosen;
    count_->setToolTip(answer->count() ? asPlainTip(qt(shortened(chosen.choices, 300))) : "");
    number_->setText(chosen.index.empty() ? "" : qt(digits::plus(chosen.index, 1)));
    number_->setPlaceholderText(chosen.isMedian ? "median" : "number");
    number_->setCursorPosition(0);
    median_->setVisible(answer->hasMedian());
    median_->setEnabled(scene().state.history != HistoryChoice());
}

void ResultPanel::showConditions() {
    if (conditions_ != nullptr) {
        conditions_->hide();
        std::exchange(conditions_, nullptr)->deleteLater();
    }
    if (scene().state.conditions.empty() || !scene().answer) return;
    column()->addWidget(conditions_ = named(new QWidget, "Conditions"));
    auto* grid = new QGridLayout(conditions_);
    grid->setContentsMargins(0, 6, 0, 0);
    grid->setColumnStretch(0, 1);
    grid->addWidget(heading("Conditions"), 0, 0);
    for (int row = 1; const Condition& condition : scene().state.conditions) {
        grid->addWidget(plainLabel(qt((condition.required ? "Required: " : "Forbidden: ") +
                                      headline(condition.event, scene().network(), scene().vocabulary()))),
                        row, 0);
        grid->addWidget(button("Lift", "Lift this condition",
                               [this, event = condition.event] { commands::setCondition(study(), event, {}); }),
                        row++, 1);
    }
}

QScrollArea* makeInspector(Study& study) {
    auto* content = new QWidget;
    auto* layout = new QVBoxLayout(content);
    layout->setSpacing(12);
    layout->addWidget(new ResultPanel(study));
    layout->addWidget(new ReticulationPanel(study));
    layout->addWidget(new SelectionPanel(study));
    layout->addStretch(1);
    return scrolling(content, "Inspector");
}

} // namespace reticule
