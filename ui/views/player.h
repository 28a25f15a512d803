#pragma once

#include "ui/views/history_canvas.h"

#include <QEvent>
#include <QLabel>
#include <QObject>
#include <QTimer>
#include <QToolButton>
#include <QVariantAnimation>
#include <QWidget>

namespace reticule {

/// Sweeps through time on a history canvas, growing the lineages, with a sentence for each event.
class Player : public QWidget {
    Q_OBJECT
public:
    Player(Study& study, HistoryCanvas& canvas);

    /// Starts from the origin, or pauses, or goes on.
    void playOrPause();
    void stop();
    /// For a class its text is large, and it keeps its room while it is hidden, so that the figure stays still.
    void setPresenting(bool presenting);

protected:
    /// While it plays, the arrow keys step.
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Moment {
        double time;
        int node; ///< -1 for the origin and for today.
    };
    void goTo(int moment);
    void step(int by);
    void setRunning(bool running);

    Study& study_;
    HistoryCanvas& canvas_;
    std::vector<Moment> moments_;
    int current_ = 0;
    QLabel* sentence_;
    QToolButton* pause_;
    QVariantAnimation growth_;
    QTimer next_;
};

} // namespace reticule
