#pragma once

#include "ui/study/study.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QToolBar>
#include <QToolButton>

namespace reticule {

class SettingsButton;

/// The model, the method, their costs or rates, and what else was set that changes an answer.
class ModelBar : public QToolBar {
    Q_OBJECT

public:
    explicit ModelBar(Study& study);

private:
    /// A parameter's two boxes, of which the method shows one.
    struct Boxes {
        const Parameter* parameter;
        QLabel* label;
        QDoubleSpinBox* cost;
        QDoubleSpinBox* rate;
        QAction* costAction;
        QAction* rateAction;
    };

    void addModels();
    void addMethods();
    void addParameter(const Parameter& parameter);
    Rates shownRates() const;
    void refresh();
    void showModels(const Model& current, bool usable);
    void showParameters(const Settings& settings, bool usable);

    Study& study_;
    QComboBox* model_;
    std::array<QToolButton*, methodIds.size()> methods_{};
    std::vector<Boxes> boxes_;
    QCheckBox* estimate_;
    QCheckBox* fromRoot_ = nullptr;
    QAction* estimateAction_;
    SettingsButton* changed_;
    QAction* changedAction_;
};

} // namespace reticule
