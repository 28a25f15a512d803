#pragma once

#include <QCheckBox>
#include <QLabel>
#include <QScrollArea>
#include <QTableView>
#include <QToolButton>
#include <QWidget>

#include <functional>

// Controls as every view and panel makes them: with an accessible name, and with text that is never markup.
namespace reticule {

template <class Widget> Widget* named(Widget* widget, const QString& name) {
    widget->setAccessibleName(name);
    widget->setObjectName(name);
    return widget;
}

QLabel* plainLabel(const QString& text = {}, bool wraps = true);
QLabel* heading(const QString& text, double scale = 1);
/// A label of one line, which gives way when there is no room.
QLabel* hintLabel(const QString& text = {});
QToolButton* button(const QString& text, const QString& tip, const std::function<void()>& action);
/// `action` hears of the user's clicks only.
QCheckBox* checkBox(const QString& text, const QString& tip, const std::function<void(bool)>& action);
/// Scrolls up and down, but never sideways.
QScrollArea* scrolling(QWidget* content, const QString& name);
/// Compact rows that are selected whole. Tab moves on to the next control.
QTableView* rowTable(const QString& name);
/// Its header and rows as they are sorted and filtered, for a spreadsheet.
QString tsvOf(const QTableView& table);

} // namespace reticule
