#pragma once

#include "core/layout/analyses/overview_figure.h"
#include "ui/views/family_shares.h"
#include "ui/views/study_view.h"

#include <memory>
#include <optional>

namespace reticule {

/// All families on the species phylogeny. A click on a number lists the families behind it.
class OverviewView : public StudyView {
    Q_OBJECT
public:
    explicit OverviewView(Study& study);

signals:
    void familyOpened();

protected:
    void refresh() override;

private:
    struct Picture {
        Batch batch;
        FigureOptions options;
        std::shared_ptr<const Overview> overview;
        OverviewFigure figure;
    };
    static std::shared_ptr<const Picture> pictureOf(const Batch& batch, FigureOptions options,
                                                    const std::shared_ptr<const Overview>& overview, const Room& room);
    void showPicture(std::shared_ptr<const Picture> picture);
    /// For another room. The numbers stay.
    void redraw();
    void showCell(const Item& item);

    Canvas* figure_;
    FamilyShares* shares_;
    std::shared_ptr<const Picture> picture_;
    std::optional<std::pair<Batch, FigureOptions>> asked_;
    Job job_;
    Job drawing_;
};

} // namespace reticule
