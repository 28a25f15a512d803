#include "tests/support/driver.h"

#include "ui/window/start_page.h"

#include <QAbstractButton>
#include <QCoreApplication>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QFile>
#include <QFileDialog>
#include <QIODevice>
#include <QLineEdit>
#include <QList>
#include <QListWidget>
#include <QListWidgetItem>
#include <QMimeData>
#include <QTabBar>
#include <QTableView>

namespace reticule::test {

Driver::Driver() {
    window.resize(1280, 720);
    window.show();
    settle();
}

void Driver::settle() {
    // Twice, since painting what one job gave may start the next.
    for (int round = 0; round < 2; ++round) {
        QCoreApplication::processEvents();
        if (!QTest::qWaitFor([this] { return study().activity().isIdle(); }, 240'000))
            throw std::runtime_error("The window never came to rest");
    }
    QCoreApplication::processEvents(); // new buttons show on the next turn of the loop
}

QString Driver::write(const QString& name, const std::string& text) const {
    QFile file(folder.filePath(name));
    file.open(QIODevice::WriteOnly);
    file.write(text.c_str());
    return file.fileName();
}

QByteArray Driver::read(const QString& name) const {
    QFile file(folder.filePath(name));
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

void Driver::drop(const QStringList& paths) {
    QList<QUrl> urls;
    for (const QString& path : paths) urls << QUrl::fromLocalFile(path);
    QMimeData data;
    data.setUrls(urls);
    QDragEnterEvent enter({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent release({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QCoreApplication::sendEvent(&window, &enter);
    QCoreApplication::sendEvent(&window, &release);
}

void Driver::open(const std::string& species, const std::string& genes) {
    drop({write("genes.nwk", genes), write("species.nwk", species)});
    settle();
}

void Driver::openExample(const QString& part) {
    auto& gallery = find<QListWidget>("Examples");
    const QModelIndex first = gallery.model()->index(0, 0);
    QListWidgetItem* item =
        gallery.item(gallery.model()->match(first, Qt::UserRole, part, 1, Qt::MatchContains).at(0).row());
    gallery.scrollToItem(item);
    QTest::mouseClick(gallery.viewport(), Qt::LeftButton, {}, gallery.visualItemRect(item).center());
    settle();
}

void Driver::press(const QString& button) {
    auto& found = find<QAbstractButton>(button);
    QTest::mouseClick(&found, Qt::LeftButton, {}, {8, found.height() / 2});
    settle();
}

void Driver::key(int key, Qt::KeyboardModifiers modifiers) {
    window.activateWindow();
    QCoreApplication::processEvents();
    QTest::keyClick(window.focusWidget() != nullptr ? window.focusWidget() : &window, static_cast<Qt::Key>(key),
                    modifiers);
    settle();
}

void Driver::type(QWidget& widget, const QString& text) {
    widget.setFocus();
    QTest::keyClick(&widget, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(&widget, text.chopped(text.endsWith('\n') ? 1 : 0));
    if (text.endsWith('\n')) QTest::keyClick(&widget, Qt::Key_Return);
    settle();
}

void Driver::showTab(const QString& title) {
    for (QTabBar* bar : window.findChildren<QTabBar*>())
        for (int i = 0; i < bar->count(); ++i)
            if (bar->tabText(i) == title) QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(i).center());
    settle();
}

void Driver::clickRow(const QString& table, int row) {
    auto& view = find<QTableView>(table);
    view.scrollTo(view.model()->index(row, 0));
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.visualRect(view.model()->index(row, 0)).center());
    settle();
}

void Driver::clickOn(const QString& canvas, const Box& box, Qt::KeyboardModifiers modifiers) {
    auto& view = find<Canvas>(canvas);
    view.reveal(box);
    QTest::mouseClick(&view, Qt::LeftButton, modifiers, view.toWidget(box.centre()).toPoint());
    settle();
}

Box Driver::boundsOf(const QString& canvas, std::string_view classes, std::string_view text) {
    for (const Shape& shape : find<Canvas>(canvas).drawing()->shapes)
        if (shape.classes == classes && (text.empty() || shape.text == text)) return shape.bounds;
    throw std::runtime_error(concat("No shape is a ", classes, ' ', text));
}

void Driver::chooseFile(const QString& name) {
    auto& dialog = find<QFileDialog>({});
    auto* line = dialog.findChild<QLineEdit*>("fileNameEdit");
    line->setText(folder.filePath(name));
    QTest::keyClick(line, Qt::Key_Return);
    settle();
}

} // namespace reticule::test
