#pragma once

#include "ui/study/study.h"

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QToolBar>

namespace reticule {

/// The model and its costs.
class ModelBar : public QToolBar {
    Q_OBJECT
public:
    explicit ModelBar(Study& study);

private:
    void addParameter(const Parameter& parameter);
    void refresh();

    Study& study_;
    QComboBox* model_;
    std::vector<std::pair<QDoubleSpinBox*, const Parameter*>> boxes_;
};

} // namespace reticule
