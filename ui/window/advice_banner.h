#pragma once

#include "core/models/advice.h"
#include "ui/study/study.h"
#include "ui/window/banner.h"

namespace reticule {

/// Says where the data point to another model, with a button that takes it.
class AdviceBanner : public Banner {
    Q_OBJECT
public:
    explicit AdviceBanner(Study& study);

    /// It says nothing on the start page, or in a presentation.
    void setWanted(bool wanted);

private:
    void judge();
    void refresh();

    Study& study_;
    std::weak_ptr<const Dataset> judged_;
    Settings settings_; ///< That it was judged under.
    std::vector<Advice> advice_;
    bool wanted_ = false;
    bool silenced_ = false; ///< Until other data come.
    Job job_;
};

} // namespace reticule
