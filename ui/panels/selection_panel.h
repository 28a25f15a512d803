#pragma once

#include "ui/panels/why_panel.h"
#include "ui/views/study_view.h"

#include <QLabel>
#include <QToolButton>

namespace reticule {

/// What the selected event or species is, how sure that is, and why.
class SelectionPanel : public StudyView {
    Q_OBJECT
public:
    /// For a class, it answers Why? unasked and has no buttons.
    explicit SelectionPanel(Study& study, bool isForClass = false);

protected:
    void refresh() override;

private:
    void describeEvent(const Focus& focus);
    void describeSpecies(SpeciesId x);

    bool isForClass_;
    QLabel* title_;
    QLabel* sentence_;
    QLabel* detail_;
    WhyPanel* why_;
    QToolButton* require_;
    QToolButton* forbid_;
    QToolButton* ask_;
    Job job_;
};

/// A sentence for the status bar, on what the mouse is over.
QString describeFocus(const Study& study, const Focus& focus);

} // namespace reticule
