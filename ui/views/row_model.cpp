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
#include <utility>

namespace reticule {

RowModel::RowModel(QTableView* table, QStringList headers)
    : QAbstractTableModel(table), table_(table), headers_(std::move(headers)) {
    table->setModel(this);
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
    forgetCells();
    shown_ = arranged();
    endResetModel();
}

void RowModel::setFilter(const QString& text) {
    const QScopedValueRollback quiet(quiet_, true);
    const int current = table_->selectionModel()->hasSelection() ? rowOf(table_->currentIndex()) : -1;
    filter_ = text.toCaseFolded();
    rearrange();
    showCurrent(current);
}

void RowModel::rowsChanged() {
    forgetCells();
    someRowsChanged({});
}

void RowModel::someRowsChanged(const std::vector<int>& rows) {
    const QScopedValueRollback quiet(quiet_, true);
    for (const int row : rows) {
        if (!keys_.empty()) keys_[row].reset();
        if (!texts_.empty()) texts_[row].clear();
    }
    rearrange();
    if (!shown_.empty()) emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
}

void RowModel::sort(int column, Qt::SortOrder order) {
    const QScopedValueRollback quiet(quiet_, true);
    if (std::exchange(sortColumn_, column) != column) keys_.clear();
    sortOrder_ = order;
    rearrange();
}

void RowModel::forgetCells() {
    keys_.clear();
    texts_.clear();
}

const RowModel::Key& RowModel::keyOf(int row) {
    keys_.resize(count_);
    std::optional<Key>& key = keys_[row];
    if (key) return *key;
    const Cell cell = cellAt_(row, sortColumn_);
    if (cell.order.isValid() && cell.order.typeId() != QMetaType::QString)
        return key.emplace(Key{cell.order.toDouble()});
    return key.emplace(Key{.text = (cell.order.isValid() ? cell.order.toString() : cell.text).toCaseFolded()});
}

bool RowModel::passesFilter(int row) {
    if (filter_.isEmpty()) return true;
    texts_.resize(count_);
    QString& text = texts_[row];
    if (text.isEmpty()) {
        for (int column = 0; column < columnCount(); ++column) text.append(cellAt_(row, column).text).append('\n');
        text = std::move(text).toCaseFolded();
    }
    return text.contains(filter_);
}

std::vector<int> RowModel::arranged() {
    std::vector<int> rows;
    for (int row = 0; row < count_; ++row)
        if (passesFilter(row)) rows.push_back(row);
    if (sortColumn_ < 0 || sortColumn_ >= columnCount()) return rows;

    std::vector<const Key*> keys(count_);
    for (const int row : rows) keys[row] = &keyOf(row);
    std::ranges::stable_sort(rows, [&](int first, int second) {
        if (sortOrder_ == Qt::DescendingOrder) std::swap(first, second);
        const Key& a = *keys[first];
        const Key& b = *keys[second];
        return a.number != b.number ? a.number < b.number : a.text < b.text;
    });
    return rows;
}

void RowModel::rearrange() {
    std::vector<int> rows = arranged();
    if (rows == shown_) return;
    emit layoutAboutToBeChanged();
    std::vector<int> placeOf(count_, -1);
    for (int place = 0; const int row : rows) placeOf[row] = place++;
    const std::vector<int> before = std::exchange(shown_, std::move(rows));
    // The selection and any open editor keep to their rows.
    const QModelIndexList from = persistentIndexList();
    QModelIndexList to;
    for (const QModelIndex& cell : from) to << index(placeOf[before[cell.row()]], cell.column());
    changePersistentIndexList(from, to);
    emit layoutChanged();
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
    forgetCells();
    shown_ = arranged();
    endResetModel();
}

void RowModel::setEditor(int column, std::function<void(int, const QString&)> edit) {
    editable_ = column;
    edit_ = std::move(edit);
}

void RowModel::showCurrent(int row) {
    const QScopedValueRollback quiet(quiet_, true);
    const QModelIndex shown = index(static_cast<int>(std::ranges::find(shown_, row) - shown_.begin()), 0);
    if (!shown.isValid()) table_->clearSelection();
    else if (!table_->selectionModel()->isSelected(shown))
        table_->selectionModel()->setCurrentIndex(shown,
                                                  QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
}

QVariant RowModel::data(const QModelIndex& index, int role) const {
    constexpr std::array roles{Qt::DisplayRole,       Qt::EditRole,       Qt::ToolTipRole,
                               Qt::TextAlignmentRole, Qt::ForegroundRole, Qt::UserRole};
    if (!index.isValid() || std::ranges::find(roles, role) == roles.end()) return {};
    const Cell cell = cellAt_(rowOf(index), index.column());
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
    edit_(rowOf(index), value.toString());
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
