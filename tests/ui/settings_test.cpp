#include "tests/support/driver.h"
#include "ui/study/study_file.h"
#include "ui/views/history_canvas.h"

#include <QContextMenuEvent>
#include <QDoubleSpinBox>
#include <QFrame>
#include <QMenu>
#include <QSettings>
#include <QSlider>
#include <QTimer>
#include <QToolButton>

#include <algorithm>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string hybridNetwork = "((A,(B)#H1),(#H1,C));";
const std::string twoFamilies = "((A_1,B_1),C_1);\n((A_2,B_2),C_2);\n";
// Not a raw string, whose brackets would hide the class below from moc.
const std::string studyOfFormat1 = "{\"reticule_study\": 1, \"pins\": {\"h\": \"q\"}, \"inputs\": {"
                                   "\"species\": {\"name\": \"s\", \"text\": \"((A,(B)h#H1)p,(h#H1,C)q)r;\"},"
                                   "\"genes\": [{\"name\": \"g\", \"text\": \"((A_1,B_1),C_1);((A_2,B_2),C_2);\"}]}}";

void clickSwitch(Driver& user) {
    user.clickOn("History", user.find<HistoryCanvas>("History").handles().shapes.at(0).bounds);
}

void clickItem(QMenu& menu, const QString& title) {
    for (QAction* action : menu.actions())
        if (action->text() == title)
            return QTest::mouseClick(&menu, Qt::LeftButton, {}, menu.actionGeometry(action).center());
    menu.close();
    QFAIL(qPrintable("The menu has no " + title));
}

void collapseAll(Driver& user) {
    user.showTab("Gene tree");
    QTest::keyClick(&user.find<QSlider>("Collapse threshold"), Qt::Key_End);
    user.showTab("History");
}

QString changedSettings(Driver& user) {
    const auto* button = user.tryFind<QToolButton>("Changed settings");
    return button != nullptr ? button->accessibleDescription() : QString();
}

void exportAs(Driver& user, const QString& name) {
    user.key(Qt::Key_E, Qt::ControlModifier);
    user.press("Save");
    user.chooseFile(name);
}

} // namespace

class SettingsTest : public QObject {
    Q_OBJECT

private slots:
    static void init() { QSettings().clear(); }

    static void aFlipPinsOneFamilyAndASecondLetsGo() {
        Driver user;
        user.open(hybridNetwork, twoFamilies);
        const StudyState before = user.study().state();
        clickSwitch(user);
        QVERIFY(user.textOf("Cost") != "Cost 0");
        QCOMPARE(changedSettings(user), "Pins in 1 family");
        QVERIFY(readStudy(decode("saved", writeStudy(user.study().state()))).familyPins ==
                user.study().state().familyPins);
        user.key(Qt::Key_Down, Qt::AltModifier);
        QCOMPARE(user.study().state().family, 1);
        QCOMPARE(user.textOf("Cost"), "Cost 0");
        user.key(Qt::Key_Up, Qt::AltModifier);
        QVERIFY(user.textOf("Cost") != "Cost 0");
        clickSwitch(user);
        QVERIFY(user.study().state() == before);
    }

    static void pinningForAllFamiliesIsAChoiceOfItsOwn() {
        Driver user;
        user.open(hybridNetwork, twoFamilies);
        clickSwitch(user);
        const QString pinnedCost = user.textOf("Cost");
        auto& pin = user.find<QToolButton>("Pin");
        // The button waits until its menu closes.
        QTimer::singleShot(0, &pin, [&] { clickItem(*pin.menu(), "Pin for all families"); });
        QTest::mouseClick(&pin, Qt::LeftButton, {}, {pin.width() - 4, pin.height() / 2});
        user.settle();
        QCOMPARE(changedSettings(user), "Pins for all families");
        user.key(Qt::Key_Down, Qt::AltModifier);
        QCOMPARE(user.textOf("Cost"), pinnedCost);
        clickSwitch(user);
        QCOMPARE(user.textOf("Cost"), "Cost 0");
        clickSwitch(user);
        QCOMPARE(user.textOf("Cost"), pinnedCost);
        QCOMPARE(changedSettings(user), "Pins for all families");
    }

    static void aStudyOfFormat1KeepsItsPinsForAllFamilies() {
        Driver user;
        user.drop({user.write("old.reticule", studyOfFormat1)});
        user.settle();
        user.key(Qt::Key_Down, Qt::AltModifier);
        QVERIFY(user.study().state().family == 1 && user.textOf("Cost") != "Cost 0");
        user.press("Changed settings");
        QCOMPARE(user.textOf("Cost"), "Cost 0");
    }

    static void newDataStartsClean() {
        Driver user;
        user.open(hybridNetwork, twoFamilies);
        user.press("Show all");
        user.type(user.find<QDoubleSpinBox>("Loss cost"), "4\n");
        collapseAll(user);
        user.drop({user.write("more.nwk", "((A_1,C_1),B_1);")});
        user.settle();
        QCOMPARE(changedSettings(user), "");
        QVERIFY(!user.study().state().views.wholeGraph && user.study().state().settings.costs.loss == 4 * unitCost);

        collapseAll(user);
        user.study().change("Text size", [](StudyState& state) { state.figure.geneSize = 20; });
        user.drop({user.write("other-species.nwk", "((X,Y),Z);"), user.write("others.nwk", "((X_1,Y_1),Z_1);")});
        user.settle();
        QVERIFY(user.study().state() == StudyState{.inputs = user.study().state().inputs});
    }

    static void changedSettingsStayInViewAndAreCleared() {
        Driver user;
        user.open(hybridNetwork, twoFamilies);
        QCOMPARE(changedSettings(user), "");
        clickSwitch(user);
        collapseAll(user);
        QCOMPARE(changedSettings(user), "Collapsed below 100%, Pins in 1 family");
        QVERIFY(user.tryFind<QToolButton>("Export…") != nullptr);
        user.press("Changed settings");
        clickItem(user.find<QMenu>({}), "Clear: Collapsed below 100%");
        user.settle();
        QCOMPARE(changedSettings(user), "Pins in 1 family");
        user.press("Changed settings");
        QCOMPARE(changedSettings(user), "");
    }

    static void theTypedEndingChoosesTheFormat() {
        Driver user;
        user.open(hybridNetwork, twoFamilies);
        exportAs(user, "fig.pdf");
        QVERIFY(user.read("fig.pdf").startsWith("%PDF"));
        exportAs(user, "fig.jpg");
        QVERIFY(user.read("fig.jpg").isEmpty());
        QVERIFY(user.find<QFrame>("Problem").accessibleDescription().contains("cannot be saved as .jpg"));
    }

    static void aRightClickOnEmptySpaceMeansNothing() {
        Driver user;
        user.open(hybridNetwork, twoFamilies);
        auto& canvas = user.find<Canvas>("History");
        const auto itemsFor = [&](QContextMenuEvent::Reason reason) {
            QContextMenuEvent click(reason, {1, 1}, canvas.mapToGlobal(QPoint(1, 1)));
            QCoreApplication::sendEvent(&canvas, &click);
            auto& menu = user.find<QMenu>({});
            const auto items = std::ranges::count(menu.actions(), false, &QAction::isSeparator);
            QTest::keyClick(&menu, Qt::Key_Escape);
            return items;
        };
        user.key(Qt::Key_E);
        QVERIFY(itemsFor(QContextMenuEvent::Keyboard) > 1);
        QCOMPARE(itemsFor(QContextMenuEvent::Mouse), 1);
    }

    static void aSecondDropWaitsForTheFirst() {
        Driver user;
        user.drop({user.write("species.nwk", hybridNetwork)});
        user.drop({user.write("genes.nwk", twoFamilies)});
        user.settle();
        QVERIFY(user.scene().data && user.scene().data->families.size() == 2);
    }

    static void exportOpensOnEveryTab() {
        Driver user;
        user.open(hybridNetwork, twoFamilies);
        for (int tab = 0; tab < 6; ++tab) {
            user.key(Qt::Key_1 + tab, Qt::ControlModifier);
            user.press("Export…");
            QTest::keyClick(&user.find<QDialog>({}), Qt::Key_Escape);
            user.settle();
        }
    }
};

RETICULE_SUITE(SettingsTest)
#include "settings_test.moc"
