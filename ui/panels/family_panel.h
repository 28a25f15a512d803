#pragma once

#include "ui/views/row_model.h"
#include "ui/views/study_view.h"

#include <QTableView>
#include <QTimer>

#include <map>
#include <memory>
#include <optional>

namespace reticule {

/// The list of families, which fills with their costs in the background.
class FamilyPanel : public StudyView {
    Q_OBJECT
public:
    explicit FamilyPanel(Study& study);

    /// Moves through the list as it is sorted and filtered.
    void step(int by);

protected:
    void refresh() override;

private:
    struct Price {
        std::optional<Score> score;
        std::string problem;
    };
    RowModel::Cell cellOf(int row, int column) const;
    void startPricing();
    /// Another program's families have a first row that shows them all.
    int firstRow() const { return data_ && data_->families.size() > 1 && data_->families[0].imported ? 1 : 0; }

    QTableView* table_;
    RowModel* model_;
    std::shared_ptr<const Dataset> data_;
    std::optional<std::pair<Request, std::map<int, std::vector<GeneId>>>> priced_;
    std::vector<Price> prices_;
    QTimer repaint_;
    Job job_;
};

} // namespace reticule
