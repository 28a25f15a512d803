#include "ui/panels/model_bar.h"

#include "core/base/text.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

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

} // namespace

ModelBar::ModelBar(Study& study) : QToolBar("Model and costs"), study_(study), model_(named(new QComboBox, "Model")) {
    setObjectName("Model and costs");
    setMovable(false);
    toggleViewAction()->setVisible(false);
    layout()->setSpacing(6);
    for (const Model& model : models()) model_->addItem(qt(model.title));
    model_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    addWidget(plainLabel(" Model", false));
    addWidget(model_);
    for (const Parameter& parameter : parameters) addParameter(parameter);
    auto* spacer = new QWidget;
    spacer->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    addWidget(spacer);
    connect(model_, &QComboBox::activated, this, [this](int index) { commands::setModel(study_, models()[index]); });
    connect(&study, &Study::stateChanged, this, &ModelBar::refresh);
    connect(&study, &Study::sceneChanged, this, &ModelBar::refresh);
    refresh();
}

void ModelBar::addParameter(const Parameter& parameter) {
    const QString name = qt(capitalised(nameOf(parameter.event)));
    QDoubleSpinBox* box = named(new CostBox, name + " cost");
    boxes_.emplace_back(box, &parameter);
    addWidget(plainLabel("  " + name, false));
    addWidget(box);
    connect(box, &QDoubleSpinBox::valueChanged, this, [this, field = parameter.cost](double value) {
        Costs costs = study_.state().settings.costs;
        costs.*field = std::llround(value * unitCost);
        commands::setCosts(study_, costs);
    });
}

void ModelBar::refresh() {
    const auto& dataset = study_.scene()->data;
    const bool usable = dataset && !study_.state().inputs.reconciliations;
    const Settings settings =
        dataset ? settingsOf(study_.state(), *dataset->species) : Settings{.model = models().data()};
    const Model& current = *settings.model;
    model_->setEnabled(usable);
    model_->setToolTip(asPlainTip(qt(current.summary)));
    for (int i = 0; i < model_->count() && usable; ++i) {
        const Model& model = models()[i];
        const auto refusal = misfit(model, *dataset->species);
        QStandardItem* item = dynamic_cast<QStandardItemModel&>(*model_->model()).item(i);
        item->setEnabled(!refusal);
        item->setText(qt(concat(model.title, !refusal                                ? ""
                                             : refusal->cure() == Cure::NetworkModel ? " (needs a tree)"
                                                                                     : " (needs dates)")));
        item->setToolTip(asPlainTip(qt(refusal ? refusal->what() : model.summary)));
    }

    const auto listed = std::ranges::find(models(), current.id, &Model::id);
    model_->setPlaceholderText("Another program's");
    model_->setCurrentIndex(listed == models().end() ? -1 : static_cast<int>(listed - models().begin()));
    for (const auto& [box, parameter] : boxes_) {
        const QSignalBlocker blocker(box);
        const auto field = parameter->cost;
        const Parameter& leader = current.leaderOf(*parameter);
        // Setting it anew would wipe out what the user is typing.
        if (std::llround(box->value() * unitCost) != settings.costs.*field)
            box->setValue(static_cast<double>(settings.costs.*field) / unitCost);
        box->setEnabled(usable && current.uses(*parameter));
        if (&leader != parameter)
            box->setToolTip(qt(concat("In this model it costs what a ", nameOf(leader.event), " does.")));
        else if (!current.uses(*parameter))
            box->setToolTip(qt(concat("This model has no ", pluralOf(parameter->event), ".")));
        else box->setToolTip("The cost of one such event.");
    }
}

} // namespace reticule
