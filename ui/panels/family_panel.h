#pragma once

#include "core/analyses/family_table.h"
#include "ui/views/row_model.h"
#include "ui/views/study_view.h"

#include <QLineEdit>
#include <QTableView>
#include <QTimer>

#include <memory>

namespace reticule {

/// The table of families, which fills in the background.
class FamilyPanel : public StudyView {
    Q_OBJECT
public:
    explicit FamilyPanel(Study& study);

    /// Moves through the list as it is sorted and filtered.
    void step(int by);
    /// The families as they are sorted and filtered. Empty while the table is out of sight.
    std::vector<int> listed() const;

protected:
    void refresh() override;
    void resizeEvent(QResizeEvent* event) override;

private:
    RowModel::Cell cellOf(int row, int column) const;
    void takeData();
    void setColumns();
    /// Empties the rows whose question has changed, and says whether there were any.
    bool forgetStaleRows();
    void fillRows();
    void showChangedRows();
    int narrowWidth() const;
    bool isWide() const;
    void toggleWidth();
    /// Another program's families have a first row that shows them all.
    int firstRow() const { return data_ && data_->families.size() > 1 && data_->families[0].imported ? 1 : 0; }

    QLineEdit* filter_;
    QToolButton* widen_;
    QTableView* table_;
    RowModel* model_;
    std::shared_ptr<const Dataset> data_;
    std::unique_ptr<const FamilyTable> columns_;
    std::vector<Request> asked_; ///< By family, what its row answers.
    std::vector<FamilyRow> rows_;
    std::vector<int> changedRows_; ///< Of the table, since it was last told.
    QTimer repaint_;
    int displacedWidth_ = 0; ///< Of the side panel.
    Job job_;
};

} // namespace reticule
