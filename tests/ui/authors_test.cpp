// What authors do to a figure before it goes into a paper.
#include "tests/support/driver.h"
#include "ui/render/export.h"
#include "ui/study/study_file.h"

#include <QContextMenuEvent>
#include <QDoubleSpinBox>
#include <QInputDialog>
#include <QLineEdit>
#include <QMenu>
#include <QSettings>

#include <QComboBox>
#include <algorithm>

using namespace reticule;
using namespace reticule::test;

namespace {

using Colours = std::map<std::string, int>;

const std::string datedTree = "((A:1,B:1)x:1,C:2)r;";
const std::string twoSubfamilies = "(((A_1,B_1),C_1),((A_2,B_2),C_2));";

/// Right-clicks a shape of the history, and clicks through its menus.
void choose(Driver& user, const Box& shape, const QStringList& path) {
    auto& canvas = user.find<Canvas>("History");
    const QPoint at = canvas.toWidget(shape.centre()).toPoint();
    QContextMenuEvent click(QContextMenuEvent::Mouse, at, canvas.mapToGlobal(at));
    QCoreApplication::sendEvent(&canvas, &click);
    QMenu* menu = &user.find<QMenu>({});
    for (const QString& title : path) {
        const QList<QAction*> actions = menu->actions();
        const auto action = std::ranges::find(actions, title, &QAction::text);
        if (action == actions.end()) throw std::runtime_error("The menu has no " + title.toStdString());
        QMenu* next = (*action)->menu();
        QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(*action).center());
        if (next != nullptr) QTRY_VERIFY(next->isVisible());
        menu = next;
    }
    user.settle();
}

void answer(Driver& user, const QString& words) {
    user.type(*user.find<QInputDialog>({}).findChild<QLineEdit*>(), words + '\n');
}

Box geneName(Driver& user, std::string_view name) { return user.boundsOf("History", "gene-name", name); }

bool shows(Driver& user, std::string_view words) {
    const auto hasWords = [&](const Shape& shape) { return shape.text.find(words) != std::string::npos; };
    return std::ranges::any_of(user.scene().figure->drawing.shapes, hasWords);
}

bool survivesSaving(const StudyState& state) {
    const StudyState read = readStudy(decode("saved", writeStudy(state)));
    return read.figure == state.figure && read.familyFigures == state.familyFigures;
}

} // namespace

class AuthorsTest : public QObject {
    Q_OBJECT

private slots:
    static void init() { QSettings().clear(); }

    static void lineagesAndBranchesAreColouredAndUndone() {
        Driver user;
        user.open(datedTree, twoSubfamilies);
        const StudyState& state = user.study().state();
        choose(user, geneName(user, "A_1"), {"Colour lineage", "Green"});
        QVERIFY(state.familyFigures.contains(0));
        QCOMPARE(state.familyFigures.at(0).lineageColours.begin()->second, 2);
        choose(user, geneName(user, "A_1"), {"Colour branch", "Blue"});
        QVERIFY(state.figure.branchColours == Colours({{"A", 0}}));
        choose(user, user.boundsOf("History", "duplication"), {"Colour clade", "Teal"});
        QVERIFY(state.figure.cladeColours == Colours({{"r", 5}}));
        QVERIFY(survivesSaving(state));

        choose(user, geneName(user, "A_1"), {"Colour lineage", "None"});
        QVERIFY(state.familyFigures.empty());
        user.key(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(state.familyFigures.size(), 1U);
    }

    static void eventsGetNotesAndSubfamiliesNames() {
        Driver user;
        user.open(datedTree, twoSubfamilies);
        const StudyState& state = user.study().state();
        choose(user, user.boundsOf("History", "duplication"), {"Note on this event…"});
        answer(user, "WGD");
        choose(user, geneName(user, "B_2"), {"Name subfamily…"});
        answer(user, "Beta");
        QCOMPARE(state.familyFigures.at(0).subfamilyNames.begin()->second, "Beta");
        QVERIFY(survivesSaving(state));
        QVERIFY(shows(user, "WGD"));
    }

    static void oneLineageIsShownAlone() {
        Driver user;
        user.open(datedTree, twoSubfamilies);
        choose(user, geneName(user, "B_2"), {"Show only this lineage"});
        QVERIFY(shows(user, "B_2") && !shows(user, "A_1"));
        user.key(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(shows(user, "A_1"));
    }

    static void theFigureTabSetsCaptionLegendLinesAndTime() {
        Driver user;
        user.open(datedTree, twoSubfamilies);
        user.showTab("Figure");
        const FigureOptions& figure = user.study().state().figure;
        user.press("Caption");
        QVERIFY(figure.caption == "");
        user.press("Caption");
        QVERIFY(!figure.caption);
        user.type(user.find<QLineEdit>("Caption"), "My words");

        user.press("Legend");
        QTest::keyClick(&user.find<QComboBox>("Colour subfamilies"), Qt::Key_Down);
        QVERIFY(figure.colourSubfamilies == true);
        QTest::keyClick(&user.find<QComboBox>("Colour subfamilies"), Qt::Key_Down);
        user.type(user.find<QDoubleSpinBox>("Line weight"), "2\n");
        QVERIFY(!figure.legend && figure.colourSubfamilies == false && figure.lineWeight == 2);
        user.press("Linear time");
        user.type(user.find<QLineEdit>("Time unit"), "Ma");
        QVERIFY(figure.linearTime && survivesSaving(user.study().state()));
        QVERIFY(shows(user, "My words") && shows(user, "Ma"));
    }

    static void anUndatedTreeHasNoTimeAxisToSet() {
        Driver user;
        user.open("((A,B),C);", twoSubfamilies);
        user.showTab("Figure");
        QVERIFY(user.tryFind<QLineEdit>("Time unit") == nullptr);
    }

    static void anExportIsLaidOutForItsPaper() {
        Driver user;
        user.openExample("which-parent");
        user.key(Qt::Key_E, Qt::ControlModifier);
        user.type(user.find<QDoubleSpinBox>("Width"), "85");
        user.type(user.find<QDoubleSpinBox>("Height"), "200");
        const Drawing& preview = *user.find<Canvas>("Preview").drawing();
        const Drawing expected = figureFor(user.scene(), Room::ofPaper(85, 200), {}).drawing;
        QCOMPARE(encode(preview, FigureFormat::Svg), encode(expected, FigureFormat::Svg));
        QVERIFY(!user.textOf("Printed size").contains("Warning") && !user.study().isModified());
    }

    static void theExportTellsOfAMissingFont() {
        Driver user;
        user.open(datedTree, twoSubfamilies);
        user.study().change("Font", [](StudyState& state) { state.figure.fontFamily = "No Such Font"; });
        user.settle();
        user.key(Qt::Key_E, Qt::ControlModifier);
        QVERIFY(user.textOf("Printed size").contains("\"No Such Font\" is not installed"));
    }
};

RETICULE_SUITE(AuthorsTest)
#include "authors_test.moc"
