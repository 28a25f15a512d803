// Random clicks and keys, after which the picture must be the state's.
//
// By default each action waits for the last one's work, and what follows the clock or chance is left alone, so a seed
// always takes the same path. With RETICULE_STRESS set, thousands of actions of every kind race the jobs.
#include "tests/support/driver.h"
#include "ui/render/export.h"
#include "ui/window/start_page.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QContextMenuEvent>
#include <QCoreApplication>
#include <QDialog>
#include <QDoubleSpinBox>
#include <QEvent>
#include <QFileDialog>
#include <QHeaderView>
#include <QKeyCombination>
#include <QKeySequence>
#include <QLineEdit>
#include <QList>
#include <QMenu>
#include <QMessageBox>
#include <QMouseEvent>
#include <QPlainTextEdit>
#include <QPoint>
#include <QSlider>
#include <QTabBar>
#include <QTableView>
#include <QTimer>
#include <QWidget>

#include <algorithm>
#include <array>

using namespace reticule;
using namespace reticule::test;

namespace {

const bool races = qEnvironmentVariableIsSet("RETICULE_STRESS");

/// Keys and buttons whose effect depends on when they come, or on chance. Undo merges quick changes.
bool isUnsteady(const QString& name) {
    static const QStringList names{"R",        "Random", "P", "Play", "Stop", "Ctrl+Z", "Ctrl+Shift+Z", "Species text",
                                   "Gene text"};
    return !races && names.contains(name);
}

class Monkey {
public:
    Monkey(Driver& user, int seed) : user_(user), random_(seed) {}

    void act() {
        switch (random_.below(14)) {
        case 0: return pressKey();
        case 1: return editValue();
        case 2: return random_.chance(0.15) ? openSomething() : pressKey();
        case 3: return clickOne<QTabBar>();
        case 4:
        case 5: return clickOne<QAbstractButton>();
        case 6: return clickOne<QTableView>();
        case 7: return dragOnCanvas();
        case 8: return races ? QTest::qWait(random_.below(25)) : pressKey();
        default: return clickShape();
        }
    }

    /// Takes a menu's or a dialog's default, or leaves it. Nothing is ever saved.
    void answerDialogs() {
        if (auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget())) {
            menu->setActiveAction(menu->actions()[random_.below(sizeOf(menu->actions()))]);
            QTest::keyClick(menu, Qt::Key_Return);
        }
        while (QWidget* popup = QApplication::activePopupWidget()) popup->close();
        while (auto* dialog = user_.tryFind<QDialog>()) {
            if (auto* box = qobject_cast<QMessageBox*>(dialog)) box->button(QMessageBox::Discard)->click();
            else
                dialog->done(qobject_cast<QFileDialog*>(dialog) == nullptr && random_.chance(0.5) ? QDialog::Accepted
                                                                                                  : QDialog::Rejected);
        }
    }

private:
    template <class Widget> Widget* any() {
        QList<Widget*> widgets = user_.window.findChildren<Widget*>();
        widgets.removeIf([](const Widget* widget) {
            const bool fades = !races && qobject_cast<QLineEdit*>(widget->parent()) != nullptr; // its clear button
            return !widget->isVisible() || !widget->isEnabled() || widget->size().isEmpty() || fades ||
                   isUnsteady(widget->accessibleName());
        });
        return widgets.isEmpty() ? nullptr : widgets[random_.below(sizeOf(widgets))];
    }
    QPoint anywhereIn(const QWidget& widget) {
        return {random_.between(1, std::max(1, widget.width() - 1)),
                random_.between(1, std::max(1, widget.height() - 1))};
    }

    template <class Widget> void clickOne() {
        QWidget* widget = any<Widget>();
        if (const auto* table = qobject_cast<QTableView*>(widget))
            widget = random_.chance(0.2) ? table->horizontalHeader()->viewport() : table->viewport();
        if (widget == nullptr) return;
        // A button's menu runs a loop of its own, inside the click.
        const QObject duringClick;
        QTimer::singleShot(0, &duringClick, [this] { answerDialogs(); });
        QTest::mouseClick(widget, Qt::LeftButton, {}, anywhereIn(*widget));
    }

    void pressKey() {
        static const QStringList keys{"1",         "2",        "B",       "N",      "T",      "R",
                                      "M",         "E",        "Shift+E", "U",      "P",      "F",
                                      "G",         "Esc",      "F5",      "Left",   "Right",  "Alt+Left",
                                      "Alt+Right", "Alt+Down", "Alt+Up",  "Ctrl+Z", "Ctrl+Z", "Ctrl+Shift+Z",
                                      "Ctrl+1",    "Ctrl+1",   "Ctrl+2",  "Ctrl+E", "Ctrl+T", "Ctrl+G",
                                      "Tab",       "Ctrl+7",   "Ctrl+1",  "W"};
        const QString& name = keys[random_.below(sizeOf(keys))];
        if (isUnsteady(name)) return;
        const QKeyCombination key = QKeySequence(name)[0];
        user_.window.activateWindow();
        QTest::keyClick(user_.window.focusWidget() != nullptr ? user_.window.focusWidget() : &user_.window, key.key(),
                        key.keyboardModifiers());
    }

    void editValue() {
        const std::array<QWidget*, 5> widgets{any<QDoubleSpinBox>(), any<QSlider>(), any<QComboBox>(), any<QLineEdit>(),
                                              any<QPlainTextEdit>()};
        const int kind = random_.below(sizeOf(widgets));
        if (widgets[kind] == nullptr) return;
        if (kind < 3)
            QTest::keyClick(widgets[kind],
                            random_.chance(0.5) ? (kind == 1 ? Qt::Key_PageUp : Qt::Key_Up) : Qt::Key_Down);
        else if (random_.chance(0.5)) QTest::keyClick(widgets[kind], "a1(, ;"[random_.below(6)]);
        else QTest::keyClick(widgets[kind], Qt::Key_Backspace);
    }

    void clickShape() {
        auto* canvas = any<Canvas>();
        if (canvas == nullptr || !canvas->drawing()) return clickOne<Canvas>();
        const std::vector<Shape>& shapes = canvas->drawing()->shapes;
        const QPoint at = canvas->toWidget(shapes[random_.below(sizeOf(shapes))].bounds.centre()).toPoint();
        if (!canvas->rect().contains(at)) return;
        QMouseEvent move(QEvent::MouseMove, at, at, Qt::NoButton, {}, {});
        QContextMenuEvent menu(QContextMenuEvent::Mouse, at, at);
        QCoreApplication::sendEvent(canvas, &move);
        if (random_.chance(0.2)) QCoreApplication::sendEvent(canvas, &menu);
        else QTest::mouseClick(canvas, Qt::LeftButton, random_.chance(0.3) ? Qt::ShiftModifier : Qt::NoModifier, at);
    }

    void dragOnCanvas() {
        auto* canvas = any<Canvas>();
        if (canvas == nullptr) return;
        // Chance alone would hardly ever hit a token of Practice.
        QPoint from = anywhereIn(*canvas);
        if (canvas->drawing())
            for (const Shape& shape : canvas->drawing()->shapes)
                if (shape.classes == "token" && random_.chance(0.5))
                    from = canvas->toWidget(shape.bounds.centre()).toPoint();
        QTest::mousePress(canvas, Qt::LeftButton, {}, from);
        const QPoint to = anywhereIn(*canvas);
        QMouseEvent move(QEvent::MouseMove, to, to, Qt::NoButton, Qt::LeftButton, {});
        QCoreApplication::sendEvent(canvas, &move);
        QTest::mouseRelease(canvas, Qt::LeftButton, {}, to);
        canvas->zoomBy(random_.chance(0.5) ? 1.3 : 0.7);
    }

    void openSomething() {
        if (random_.chance(0.6))
            return user_.window.files().openExample(examplePaths()[random_.below(sizeOf(examplePaths()))]);
        const AnswerPtr result = reconcile(randomRequest(random_, "dtl", 7, 9), {});
        if (random_.chance(0.3))
            return user_.drop(
                {user_.write("other.xml", writeRecPhyloXml(result->network(), {},
                                                           {{"a", shownOf(*result).history},
                                                            {"b", result->history({"0"}, false, {}).history}}))});
        const std::string species =
            simulate::withReticulations(random_, simulate::speciesTree(random_, 7), random_.below(4));
        std::string genes = "(S1_1,Zebra_1);";
        for (int i = 0; i < 4; ++i)
            genes.insert(0, simulate::randomFamily(random_, simulate::speciesOf(species).network, 9, 3));
        user_.drop({user_.write(QString("species%1").arg(random_.below(3)), species), user_.write("genes", genes)});
    }

    Driver& user_;
    Random random_;
};

} // namespace

class MonkeyTest : public QObject {
    Q_OBJECT

private slots:
    static void randomActionsNeverLeaveAStalePicture() {
        Driver user;
        user.openExample("which-parent");
        connect(&user.study(), &Study::refused, [](const Refusal& refusal) {
            QVERIFY2(!mentions(refusal.what(), "fault of its own"), refusal.what());
        });
        Monkey monkey(user, qEnvironmentVariableIntValue("RETICULE_SEED"));
        for (int burst = 0; burst < (races ? 100 : 25); ++burst) {
            for (int i = 0; i < 40; ++i) {
                monkey.act();
                if (races) QCoreApplication::processEvents();
                else user.settle();
                monkey.answerDialogs();
                if (!races) user.settle();
            }
            user.settle();
            monkey.answerDialogs();
            // Stop may have been pressed, and then the window says that its picture is behind.
            if (user.study().isBehind() || (user.scene().answer && user.scene().answer->isUnfinished()))
                user.study().resume();
            user.settle();
            // The look at an alternative lasts while it is selected, or under the mouse.
            user.study().select({});
            for (Canvas* each : user.window.findChildren<Canvas*>()) {
                QEvent leave(QEvent::Leave);
                QCoreApplication::sendEvent(each, &leave);
            }
            user.settle();
            const Scene fresh = buildScene(user.study().state(), {}, {}, {}, user.scene().room);
            const auto* canvas = user.tryFind<Canvas>("History");
            QCOMPARE(fresh.figure != nullptr, user.scene().figure != nullptr);
            if (!fresh.figure || canvas == nullptr) continue;
            QVERIFY(canvas->isCurrent());
            const Drawing& drawing = user.scene().figure->drawing;
            QCOMPARE(encode(drawing, FigureFormat::Svg), encode(fresh.figure->drawing, FigureFormat::Svg));
            QVERIFY(canvas->drawing().get() == &drawing);
        }
    }
};

RETICULE_SUITE(MonkeyTest)
#include "monkey_test.moc"
