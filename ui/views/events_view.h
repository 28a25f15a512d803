#pragma once

#include "core/analyses/event_trust.h"
#include "core/histories/event_list.h"
#include "ui/views/row_model.h"
#include "ui/views/study_view.h"

#include <QLabel>
#include <QTableView>

#include <memory>

namespace reticule {

/// Every event of any optimal history, as a table.
class EventsView : public StudyView {
    Q_OBJECT
public:
    explicit EventsView(Study& study);

protected:
    void refresh() override;
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    struct Listing {
        ScenePtr scene; ///< Keeps alive what the list refers to.
        EventList list;
        std::vector<std::optional<SpeciesOverlap>> overlaps;
    };
    /// What was found for an answer, which other histories and conditions share.
    struct Nearby {
        std::weak_ptr<const Answer> of;
        std::optional<NearbyCosts> costs;
    };
    RowModel::Cell cellOf(const Listing& listing, int row, int column) const;
    RowModel::Cell nearbyCell(const EventKey& event) const;
    bool knowsNearby() const;
    void tryNearbyCosts();
    void showNote();
    void followSelection();

    QTableView* table_;
    RowModel* model_;
    QLabel* note_;
    std::shared_ptr<const Listing> listing_;
    Nearby nearby_;
    Job job_;
    Job nearbyJob_;
};

} // namespace reticule
