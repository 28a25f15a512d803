#pragma once

#include "core/analyses/shuffle_test.h"
#include "ui/views/study_view.h"

#include <QSpinBox>

#include <optional>
#include <tuple>

namespace reticule {

/// Could the family's cost be chance? Its histogram of shuffles.
class ShuffleView : public StudyView {
    Q_OBJECT
public:
    explicit ShuffleView(Study& study);

protected:
    void refresh() override;

private:
    void draw();

    Canvas* figure_;
    QSpinBox* shuffles_;
    QSpinBox* seed_;
    std::optional<std::tuple<Request, int, int>> tested_;
    std::shared_ptr<const ShuffleTest> result_;
    Job job_;
    Job drawing_;
};

} // namespace reticule
