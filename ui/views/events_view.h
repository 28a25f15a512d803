#pragma once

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

private:
    struct Listing {
        ScenePtr scene; ///< Keeps alive what the list refers to.
        EventList list;
    };
    static RowModel::Cell cellOf(const Listing& listing, int row, int column);
    void followSelection();

    QTableView* table_;
    RowModel* model_;
    QLabel* note_;
    std::shared_ptr<const Listing> listing_;
    Job job_;
};

} // namespace reticule
