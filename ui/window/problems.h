#pragma once

#include "ui/study/study.h"
#include "ui/window/banner.h"

#include <optional>

namespace reticule {

/// Tells of refusals and warnings in a banner, each with the button that cures it.
class Problems : public Banner {
    Q_OBJECT
public:
    explicit Problems(Study& study);

    /// Until the study next changes.
    void refuse(const Refusal& refusal);

    // The cures that the Species menu offers too.
    void askForOutgroup();
    void askForPhylogeny();
    void swapFiles();

signals:
    void matchingRequested();
    void filesRequested();

private:
    std::vector<Action> ruleChoices();
    std::vector<Action> curesFor(const Refusal& refusal);
    void refresh();

    Study& study_;
    std::optional<Refusal> refusal_;
    bool stopped_ = false;
    Job job_;
};

} // namespace reticule
