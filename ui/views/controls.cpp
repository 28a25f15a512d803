#include "ui/views/controls.h"

#include "core/base/text.h"
#include "core/io/tables.h"
#include "ui/render/qt_text.h"

#include <QAbstractItemView>
#include <QFont>
#include <QFrame>
#include <QHeaderView>
#include <QObject>
#include <QPalette>
#include <QSizePolicy>

namespace reticule {

QLabel* plainLabel(const QString& text, bool wraps) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(wraps);
    if (!wraps) return label;
    // A long name must not widen the panel.
    QSizePolicy policy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    policy.setHeightForWidth(true);
    label->setSizePolicy(policy);
    return label;
}

QLabel* heading(const QString& text, double scale) {
    QLabel* label = plainLabel(text);
    QFont font = label->font();
    font.setBold(true);
    if (scale != 1) font.setPointSizeF(font.pointSizeF() * scale); // else it inherits its size
    label->setFont(font);
    return label;
}

QLabel* hintLabel(const QString& text) {
    QLabel* label = plainLabel(text, false);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

QToolButton* button(const QString& text, const QString& tip, const std::function<void()>& action) {
    auto* made = named(new QToolButton, text);
    made->setText(asPlainCaption(text));
    made->setToolTip(asPlainTip(tip));
    QObject::connect(made, &QToolButton::clicked, made, action);
    return made;
}

QCheckBox* checkBox(const QString& text, const QString& tip, const std::function<void(bool)>& action) {
    auto* made = named(new QCheckBox(text), text);
    made->setToolTip(asPlainTip(tip));
    QObject::connect(made, &QCheckBox::clicked, made, action);
    return made;
}

QScrollArea* scrolling(QWidget* content, const QString& name) {
    auto* area = named(new QScrollArea, name);
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    return area;
}

QTableView* rowTable(const QString& name) {
    auto* table = named(new QTableView, name);
    table->setSelectionBehavior(QAbstractItemView::SelectRows);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setTabKeyNavigation(false);
    table->setShowGrid(false);
    table->setWordWrap(false);
    table->setAlternatingRowColors(true);
    table->verticalHeader()->hide();
    table->verticalHeader()->setDefaultSectionSize(table->fontMetrics().height() + 5);
    table->horizontalHeader()->setHighlightSections(false);
    table->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    return table;
}

QString tsvOf(const QTableView& table) {
    const QAbstractItemModel& model = *table.model();
    const auto textAt = [&](int row, int column) {
        if (row < 0) return tsvCell(model.headerData(column, Qt::Horizontal).toString().toStdString());
        const QModelIndex cell = model.index(row, column);
        if (cell.data(Qt::UserRole).typeId() != QMetaType::Double) return tsvCell(cell.data().toString().toStdString());
        // A spreadsheet reads a number only with a plain minus, and then needs no guard.
        std::string plain = cell.data().toString().replace(u'−', u'-').toStdString();
        return parseNumber(plain) ? plain : tsvCell(plain);
    };
    std::string out;
    for (int row = -1; row < model.rowCount(); ++row) {
        std::vector<std::string> cells;
        for (int column = 0; column < model.columnCount(); ++column)
            if (!table.isColumnHidden(column)) cells.push_back(textAt(row, column));
        out += joined(cells, "\t") + '\n';
    }
    return qt(out);
}

} // namespace reticule
