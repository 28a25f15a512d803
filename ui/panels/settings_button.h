#pragma once

#include "ui/study/study.h"

#include <QToolButton>

namespace reticule {

/// Names the settings that differ from their defaults and have their controls elsewhere. Its menu clears them.
class SettingsButton : public QToolButton {
    Q_OBJECT
public:
    explicit SettingsButton(Study& study);

    /// Whether it has anything to name.
    bool refresh();

private:
    void offerToClear();

    Study& study_;
};

} // namespace reticule
