#pragma once

#include "ui/views/history_preview.h"

#include <QHideEvent>
#include <QLabel>
#include <QWidget>

namespace reticule {

/// The other events that the selected gene node could be. A click on one shows its history.
class WhyPanel : public QWidget {
    Q_OBJECT
public:
    explicit WhyPanel(Study& study);

    void explainSelection();
    void clear();

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void list(const Explanation& explanation);

    Study& study_;
    QLabel* verdict_;
    QWidget* options_ = nullptr;
    HistoryPreview preview_;
    Job job_;
};

} // namespace reticule
