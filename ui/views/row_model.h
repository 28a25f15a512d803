#pragma once

#include <QAbstractTableModel>
#include <QModelIndex>
#include <QTableView>
#include <QVariant>

#include <functional>
#include <optional>
#include <vector>

namespace reticule {

/// A sortable, filterable table whose cells are made only when they are asked for.
class RowModel : public QAbstractTableModel {
    Q_OBJECT
public:
    struct Cell {
        QString text{};
        QVariant order{}; ///< What it sorts by, if not by its text. A number is set to the right.
        QString tip{};
        bool warns = false;
    };
    using CellAt = std::function<Cell(int row, int column)>;

    /// Becomes the table's model.
    RowModel(QTableView* table, QStringList headers);

    void setRows(int count, CellAt cellAt);
    void rowsChanged();
    /// Much faster, in a long table that is sorted or filtered.
    void someRowsChanged(const std::vector<int>& rows);
    void setHeader(int column, const QString& text);
    /// Other columns, in no order.
    void setHeaders(QStringList headers, QStringList tips = {});
    const QStringList& headers() const { return headers_; }
    void setFilter(const QString& text);
    /// Makes one column editable.
    void setEditor(int column, std::function<void(int row, const QString& value)> edit);

    /// Rows are always counted as `setRows` gave them, however the table is sorted.
    int rowOf(const QModelIndex& shown) const { return shown.isValid() ? shown_[shown.row()] : -1; }
    /// Without emitting `chosen`. With -1 it clears the selection.
    void showCurrent(int row);

    int rowCount(const QModelIndex& parent = {}) const override {
        return parent.isValid() ? 0 : static_cast<int>(shown_.size());
    }
    int columnCount(const QModelIndex& parent = {}) const override {
        return parent.isValid() ? 0 : static_cast<int>(headers_.size());
    }
    QVariant data(const QModelIndex& index, int role) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;

    void sort(int column, Qt::SortOrder order) override;

signals:
    /// The user selected a row, by mouse or by key.
    void chosen(int row);

private:
    /// What a row sorts by.
    struct Key {
        double number = 0;
        QString text{};
    };

    const Key& keyOf(int row);
    bool passesFilter(int row);
    /// The rows that pass the filter, in order.
    std::vector<int> arranged();
    void rearrange();
    void forgetCells();

    QTableView* table_;
    QStringList headers_;
    QStringList tips_;
    int count_ = 0;
    CellAt cellAt_;
    int editable_ = -1;
    std::function<void(int, const QString&)> edit_;
    QString filter_; ///< Case-folded.
    int sortColumn_ = -1;
    Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
    std::vector<int> shown_;
    // By row, and made when first needed. QSortFilterProxyModel would make two cells for each comparison.
    std::vector<std::optional<Key>> keys_;
    std::vector<QString> texts_; ///< Of all its cells, case-folded.
    bool quiet_ = false;
};

} // namespace reticule
