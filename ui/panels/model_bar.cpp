#include "ui/panels/model_bar.h"

#include "core/base/text.h"
#include "core/models/questions.h"
#include "ui/panels/settings_button.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QAbstractItemView>
#include <QHBoxLayout>
#include <QLayout>
#include <QLocale>
#include <QSignalBlocker>
#include <QSize>
#include <QSizePolicy>
#include <QStandardItem>
#include <QStandardItemModel>
#include <QValidator>
#include <QWidget>

#include <algorithm>
#include <cmath>

namespace reticule {
namespace {

/// Shows 2 and not 2.000000, and takes a point or a comma.
class CostBox : public QDoubleSpinBox {
public:
    CostBox() {
        setDecimals(6);
        setRange(1.0 / unitCost, static_cast<double>(maxEventCost) / unitCost);
        setKeyboardTracking(false);
        setLocale(QLocale::c());
    }
    QSize sizeHint() const override {
        return {fontMetrics().horizontalAdvance("000.00") + 30, QDoubleSpinBox::sizeHint().height()};
    }
    QSize minimumSizeHint() const override { return sizeHint(); }
    QString textFromValue(double value) const override { return qt(decimal(value, 6)); }
    QValidator::State validate(QString& text, int& position) const override {
        return QDoubleSpinBox::validate(text.replace(',', '.'), position);
    }

    /// In halves, and in tenths below a half.
    void stepBy(int steps) override {
        const double step = value() + (steps < 0 ? -1e-9 : 1e-9) < 0.5 ? 0.1 : 0.5;
        const double from = steps < 0 ? std::ceil(value() / step - 1e-9) : std::floor(value() / step + 1e-9);
        setValue(std::max(std::min(0.1, value()), (from + steps) * step));
    }
};

/// Steps by a factor, as rates span orders of magnitude.
class RateBox : public CostBox {
public:
    RateBox() { setRange(0, maxRate); }
    QSize sizeHint() const override { return CostBox::sizeHint() + QSize(fontMetrics().averageCharWidth(), 0); }
    QString textFromValue(double value) const override { return qt(decimal(value, value < 0.001 ? 6 : 3)); }
    void stepBy(int steps) override { setValue(std::max(value(), 0.001) * std::pow(1.5, steps)); }
};

/// Null for a question.
const Model* modelAt(const QComboBox& box, int index) {
    return findModel(box.itemData(index).toString().toStdString());
}

QStandardItem& itemAt(const QComboBox& box, int index) {
    return *dynamic_cast<QStandardItemModel&>(*box.model()).item(index);
}

} // namespace

ModelBar::ModelBar(Study& study)
    : QToolBar("Model and costs"), study_(study), model_(named(new QComboBox, "Model")),
      estimate_(
          checkBox("Estimate", "Fit the rates to each family. Typing a rate fixes all of them.",
                   [this](bool on) { commands::setRates(study_, on ? std::nullopt : std::optional(shownRates())); })),
      changed_(new SettingsButton(study)) {
    setObjectName("Model and costs");
    setMovable(false);
    toggleViewAction()->setVisible(false);
    layout()->setSpacing(6);

    addModels();
    model_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    model_->setMinimumContentsLength(24);
    model_->setPlaceholderText("Another program's");
    addWidget(plainLabel(" Model", false));
    addWidget(model_);
    addMethods();
    for (const Parameter& parameter : parameters) addParameter(parameter);
    estimateAction_ = addWidget(estimate_);
    fromRoot_ =
        checkBox("From the root", "The family starts at the species root, and pays for the losses on the way down.",
                 [this](bool on) {
                     study_.change("Change of origin", [on](StudyState& state) {
                         state.settings.origin = on ? Origin::Root : Origin::Anywhere;
                         state.resetChoices();
                     });
                 });
    addWidget(fromRoot_);
    changedAction_ = addWidget(changed_);
    auto* spacer = new QWidget;
    spacer->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    addWidget(spacer);

    connect(model_, &QComboBox::activated, this, [this](int index) {
        if (const Model* model = modelAt(*model_, index)) commands::setModel(study_, *model);
    });
    connect(&study, &Study::stateChanged, this, &ModelBar::refresh);
    connect(&study, &Study::sceneChanged, this, &ModelBar::refresh);
    refresh();
}

void ModelBar::addModels() {
    QFont bold = font();
    bold.setBold(true);
    for (const Question& question : questions()) {
        model_->addItem(qt(question.words));
        QStandardItem& heading = itemAt(*model_, model_->count() - 1);
        heading.setEnabled(false);
        heading.setFont(bold);
        heading.setData(qt(question.words), Qt::UserRole + 1);
        for (const Model* model : question.models) model_->addItem(qt(model->title), qt(model->id));
    }
    model_->setMaxVisibleItems(model_->count());
}

void ModelBar::addMethods() {
    auto* pair = new QWidget;
    auto* row = new QHBoxLayout(pair);
    row->setContentsMargins({});
    row->setSpacing(0);
    for (const Method method : {Method::Parsimony, Method::Probability}) {
        QToolButton* each = button(method == Method::Parsimony ? "Cheapest" : "Probable", {},
                                   [this, method] { commands::setMethod(study_, method); });
        each->setCheckable(true);
        each->setAutoExclusive(true);
        row->addWidget(each);
        methods_[static_cast<std::size_t>(method)] = each;
    }
    addWidget(pair);
}

void ModelBar::addParameter(const Parameter& parameter) {
    const QString name = qt(capitalised(nameOf(parameter.event)));
    QDoubleSpinBox* cost = named(new CostBox, name + " cost");
    QDoubleSpinBox* rate = named(new RateBox, name + " rate");
    QLabel* label = plainLabel({}, false);
    addWidget(label);
    boxes_.push_back({&parameter, label, cost, rate, addWidget(cost), addWidget(rate)});
    connect(cost, &QDoubleSpinBox::valueChanged, this, [this, field = parameter.cost](double value) {
        Costs costs = study_.state().settings.costs;
        costs.*field = std::llround(value * unitCost);
        commands::setCosts(study_, costs);
    });
    connect(rate, &QDoubleSpinBox::valueChanged, this, [this] { commands::setRates(study_, shownRates()); });
}

Rates ModelBar::shownRates() const {
    Rates rates;
    for (const Boxes& each : boxes_) rates.*each.parameter->rate = each.rate->value();
    return rates;
}

void ModelBar::refresh() {
    const auto& dataset = study_.scene()->data;
    const bool usable = dataset && !study_.state().inputs.reconciliations;
    const Settings settings =
        dataset ? settingsOf(study_.state(), *dataset->species) : Settings{.model = models().data()};
    showModels(*settings.model, usable);

    const auto [cheapest, probable] = methods_;
    const std::optional<Refusal> obstacle = whyNoProbabilities(*settings.model);
    cheapest->setEnabled(usable);
    cheapest->setToolTip(asPlainTip("The histories of least cost, taking the gene tree as true."));
    probable->setEnabled(usable && !obstacle);
    probable->setToolTip(asPlainTip(
        obstacle ? qt(obstacle->what())
                 : "How likely each event is, over all the gene trees that the supports or replicates allow."));
    methods_[static_cast<std::size_t>(settings.method)]->setChecked(true);
    showParameters(settings, usable);
    fromRoot_->setChecked(settings.origin == Origin::Root);
    fromRoot_->setEnabled(usable && takesOrigin(settings));
    changedAction_->setVisible(changed_->refresh());
}

void ModelBar::showModels(const Model& current, bool usable) {
    model_->setEnabled(usable);
    const Vocabulary vocabulary = study_.state().inputs.vocabulary();
    model_->setToolTip(asPlainTip(qt(worded(current.summary, vocabulary))));
    for (int i = 0; i < model_->count() && usable; ++i) {
        QStandardItem* item = &itemAt(*model_, i);
        if (modelAt(*model_, i) == nullptr) {
            item->setForeground(palette().link()); // unlike a model that does not fit
            item->setText(qt(worded(item->data(Qt::UserRole + 1).toString().toStdString(), vocabulary)));
            continue;
        }
        const Model& model = *modelAt(*model_, i);
        const auto refusal = misfit(model, *study_.scene()->data->species);
        std::string title = worded(model.title, vocabulary);
        if (refusal) title += refusal->cure() == Cure::NetworkModel ? " (needs a tree)" : " (needs dates)";

        item->setEnabled(!refusal);
        item->setText(qt(title));
        item->setToolTip(asPlainTip(qt(refusal ? refusal->what() : worded(model.summary, vocabulary))));
    }
    model_->view()->setMinimumWidth(model_->view()->sizeHintForColumn(0) + 40);
    model_->setCurrentIndex(model_->findData(qt(current.id)));
}

void ModelBar::showParameters(const Settings& settings, bool usable) {
    const Model& model = *settings.model;
    const bool byRates = settings.method == Method::Probability;
    std::optional<Rates> rates = settings.rates;
    if (const AnswerPtr& answer = study_.scene()->answer; answer && !rates) rates = answer->rates();
    estimateAction_->setVisible(byRates);
    estimate_->setChecked(!settings.rates);
    estimate_->setEnabled(rates.has_value());

    for (const Boxes& each : boxes_) {
        const Parameter& parameter = *each.parameter;
        const Parameter& leader = model.leaderOf(parameter);
        each.label->setText("  " + qt(capitalised(worded(nameOf(parameter.event), settings.vocabulary))));
        each.costAction->setVisible(!byRates);
        each.rateAction->setVisible(byRates);
        QDoubleSpinBox* box = byRates ? each.rate : each.cost;
        const double value = byRates ? rates.value_or(shownRates()).*parameter.rate
                                     : static_cast<double>(settings.costs.*parameter.cost) / unitCost;
        const QSignalBlocker blocker(box);
        // Setting it anew would wipe out what the user is typing.
        if (std::abs(box->value() - value) > 0.6e-6) box->setValue(value);
        box->setEnabled(usable && model.uses(parameter) && (!byRates || rates));

        if (&leader != &parameter)
            box->setToolTip(qt(concat("In this model it costs what a ", nameOf(leader.event), " does.")));
        else if (!model.uses(parameter))
            box->setToolTip(
                qt(concat("This model has no ", worded(pluralOf(parameter.event), settings.vocabulary), ".")));
        else
            box->setToolTip(byRates ? "Such events for each gene copy, on a branch of mean length."
                                    : "The cost of one such event.");
    }
}

} // namespace reticule
