#pragma once

#include "ui/study/study.h"

#include <optional>

namespace reticule {

/// Shows another history in the history's view, and changes nothing in the study. Any change there ends it.
class HistoryPreview : public QObject {
    Q_OBJECT
public:
    explicit HistoryPreview(Study& study);

    /// The one that a click on an event would bring up. There is none if the scene's history holds it already.
    void showEvent(const std::optional<EventKey>& event);
    void showOption(const Explanation::Option& option);
    void clear();

private:
    void publish(const Preview& preview);

    Study& study_;
    bool isShowing_ = false;
    Job job_;
};

} // namespace reticule
