#include "ui/views/row_model.h"

#include "ui/render/painter.h"
#include "ui/render/qt_text.h"

#include <QHeaderView>
#include <QItemSelection>
#include <QItemSelectionModel>
#include <QMetaType>
#include <QScopedValueRollback>

#include <algorithm>
#include <array>

namespace reticule {

RowModel::RowModel(QTableView* table, QStringList headers)
    : QAbstractTableModel(table), table_(table), headers_(std::move(headers)) {
    sorted_.setSourceModel(this);
    sorted_.setSortRole(Qt::UserRole);
    sorted_.setSortCaseSensitivity(Qt::CaseInsensitive);
    sorted_.setFilterCaseSensitivity(Qt::CaseInsensitive);
    sorted_.setFilterKeyColumn(-1);
    table->setModel(&sorted_);
    table->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    table->horizontalHeader()->setSortIndicatorClearable(true);
    table->setSortingEnabled(true);
    connect(table->selectionModel(), &QItemSelectionModel::selectionChanged, this,
            [this](const QItemSelection& selected) {
                if (!quiet_ && !selected.isEmpty()) emit chosen(rowOf(selected.front().topLeft()));
            });
}

void RowModel::setRows(int count, CellAt cellAt) {
    beginResetModel();
    count_ = count;
    cellAt_ = std::move(cellAt);
    endResetModel();
}

void RowModel::setFilter(const QString& text) {
    const QScopedValueRollback quiet(quiet_, true);
    const int current = table_->selectionModel()->hasSelection() ? rowOf(table_->currentIndex()) : -1;
    sorted_.setFilterFixedString(text);
    showCurrent(current);
}

void RowModel::rowsChanged() {
    const QScopedValueRollback quiet(quiet_, true);
    if (count_ > 0) emit dataChanged(index(0, 0), index(count_ - 1, columnCount() - 1));
}

void RowModel::setHeader(int column, const QString& text) {
    headers_[column] = text;
    emit headerDataChanged(Qt::Horizontal, column, column);
}

void RowModel::setHeaders(QStringList headers, QStringList tips) {
    table_->sortByColumn(-1, Qt::AscendingOrder);
    beginResetModel();
    headers_ = std::move(headers);
    tips_ = std::move(tips);
    endResetModel();
}

void RowModel::setEditor(int column, std::function<void(int, const QString&)> edit) {
    editable_ = column;
    edit_ = std::move(edit);
}

void RowModel::showCurrent(int row) {
    const QScopedValueRollback quiet(quiet_, true);
    const QModelIndex shown = sorted_.mapFromSource(index(row, 0));
    if (!shown.isValid()) table_->clearSelection();
    else if (!table_->selectionModel()->isSelected(shown))
        table_->selectionModel()->setCurrentIndex(shown,
                                                  QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
}

QVariant RowModel::data(const QModelIndex& index, int role) const {
    constexpr std::array roles{Qt::DisplayRole,       Qt::EditRole,       Qt::ToolTipRole,
                               Qt::TextAlignmentRole, Qt::ForegroundRole, Qt::UserRole};
    if (!index.isValid() || std::ranges::find(roles, role) == roles.end()) return {};
    const Cell cell = cellAt_(index.row(), index.column());
    switch (role) {
    case Qt::ToolTipRole: return asPlainTip(cell.tip.isEmpty() ? cell.text : cell.tip);
    case Qt::TextAlignmentRole:
        return ((cell.order.typeId() == QMetaType::Double ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter).toInt();
    case Qt::ForegroundRole: return cell.warns ? colourOf(Ink::Transfer, {isDark(table_->palette())}) : QVariant();
    case Qt::UserRole: return cell.order.isValid() ? cell.order : cell.text;
    default: return cell.text;
    }
}

bool RowModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (role != Qt::EditRole || index.column() != editable_ || value == data(index, role)) return false;
    edit_(index.row(), value.toString());
    return true;
}

QVariant RowModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Horizontal && role == Qt::ToolTipRole) return asPlainTip(tips_.value(section));
    return orientation == Qt::Horizontal && role == Qt::DisplayRole ? headers_.value(section) : QVariant();
}

Qt::ItemFlags RowModel::flags(const QModelIndex& index) const {
    return QAbstractTableModel::flags(index) |
           (index.isValid() && index.column() == editable_ ? Qt::ItemIsEditable : Qt::NoItemFlags);
}

} // namespace reticule
