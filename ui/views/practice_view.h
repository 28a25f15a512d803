#pragma once

#include "core/models/attempt.h"
#include "ui/views/practice_canvas.h"
#include "ui/views/study_view.h"

#include <QComboBox>
#include <QLabel>
#include <QToolButton>
#include <QWidget>

#include <memory>

namespace reticule {

/// A student places the gene nodes, sees the history that follows, and compares it with the best.
class PracticeView : public StudyView {
    Q_OBJECT
public:
    explicit PracticeView(Study& study);

    void setPresenting(bool presenting);

protected:
    void refresh() override;

private:
    void withdraw(const QString& message);
    void showControls();
    void choose(int fork);
    void place(int fork, SpeciesId branch);

    PracticeCanvas* figure_;
    Canvas* best_;
    QWidget* bar_ = new QWidget;
    QComboBox* node_;
    QComboBox* branch_;
    QToolButton* compare_;
    QLabel* verdict_;
    ScenePtr shown_;
    std::shared_ptr<const Attempt> attempt_; ///< At that scene.
    Job job_;
};

} // namespace reticule
