#pragma once

#include "ui/views/study_view.h"

#include <QLabel>
#include <QLineEdit>
#include <QScrollArea>
#include <QToolButton>
#include <QWidget>

namespace reticule {

/// The answer's account: its score, how that adds up, its caveats, the tied histories to step through, and the
/// conditions on them.
class ResultPanel : public StudyView {
    Q_OBJECT
public:
    explicit ResultPanel(Study& study);

protected:
    void refresh() override;

private:
    void jump();
    void showHistories();
    void showConditions();

    QLabel* family_;
    QLabel* cost_;
    QLabel* sum_;
    QLabel* count_;
    QLabel* caveats_;
    QToolButton* weigh_;
    QWidget* stepper_ = new QWidget;
    QLineEdit* number_;
    QToolButton* median_;
    QWidget* conditions_ = nullptr;
};

/// The result, the reticulations and the selection, one above the other.
QScrollArea* makeInspector(Study& study);

} // namespace reticule
