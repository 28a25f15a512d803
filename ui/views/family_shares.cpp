#include "ui/views/family_shares.h"

#include "core/base/text.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QHeaderView>
#include <QTableView>
#include <QVBoxLayout>

#include <algorithm>

namespace reticule {

FamilyShares::FamilyShares(Study& study, const QString& name, const QString& shareHeader)
    : study_(study), title_(plainLabel()) {
    QTableView* table = rowTable(name);
    model_ = new RowModel(table, {"Family", shareHeader});
    table->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    table->setColumnWidth(1, 9 * fontMetrics().averageCharWidth() + 12);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 4, 0, 0);
    layout->addWidget(title_);
    layout->addWidget(table, 1);
    connect(model_, &RowModel::chosen, this, [this](int row) { commands::showFamily(study_, shares_[row].first); });
    connect(table, &QTableView::activated, this, &FamilyShares::opened);
}

void FamilyShares::showShares(const QString& title, std::vector<std::pair<int, double>> shares, const Batch& batch) {
    title_->setText(title);
    model_->setRows(0, {});
    shares_ = std::move(shares);
    std::ranges::stable_sort(shares_, std::greater{}, &std::pair<int, double>::second);
    model_->setRows(sizeOf(shares_), [this, members = batch.members](int row, int column) {
        const auto [family, share] = shares_[row];
        return column == 0 ? RowModel::Cell{qt(members[family].family->name), family}
                           : RowModel::Cell{qt(decimal(share, 2)), share};
    });
}

} // namespace reticule
