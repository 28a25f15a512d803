#include "core/base/text.h"
#include "core/models/solver.h"
#include "tests/support/driver.h"
#include "ui/render/export.h"
#include "ui/study/commands.h"
#include "ui/views/graph_view.h"
#include "ui/views/history_canvas.h"

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QAbstractSpinBox>
#include <QClipboard>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFrame>
#include <QGuiApplication>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMimeData>
#include <QModelIndex>
#include <QPlainTextEdit>
#include <QSettings>
#include <QSlider>
#include <QTabBar>
#include <QTableView>
#include <QToolBar>
#include <QWidget>

#include <algorithm>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string hybridNetwork = "((A,(B)#H1),(#H1,C));";
const std::string threeFamilies = "((A_1,B_1),C_1);\n(A_1,(B_1,(C_1,C_2)));\n(A_1,C_1);\n";

Box handleOf(Driver& user) { return user.find<HistoryCanvas>("History").handles().shapes.at(0).bounds; }

bool hasText(const Drawing& drawing, std::string_view text) {
    return std::ranges::count(drawing.shapes, text, &Shape::text) > 0;
}

void chooseModel(Driver& user, std::string_view id) {
    auto& box = user.find<QComboBox>("Model");
    const int wanted = box.findData(QString::fromUtf8(id.data(), sizeOf(id)));
    for (int tries = 0; tries < box.count() && box.currentIndex() != wanted; ++tries)
        QTest::keyClick(&box, wanted > box.currentIndex() ? Qt::Key_Down : Qt::Key_Up);
    user.settle();
}

/// A search that has a first answer at once, and then goes on until it is stopped.
class EndlessSearch final : public Solver {
public:
    AnswerPtr solve(const Request& request, const Progress& progress, const Interim& interim) const override {
        Request hurried = request;
        hurried.settings.timeLimit = 0;
        AnswerPtr soFar = findModel("dl-switching")->solver->solve(hurried, progress, {});
        interim(soFar);
        while (!progress.settle.stop_requested()) {
            progress.report(0.5, "Searching switchings");
            QThread::msleep(1);
        }
        return soFar;
    }
    CostOnly cost(const Request& /*request*/, const Progress& /*progress*/) const override { return {}; }
};

/// Clicks the graph's first event that is, or is not, in the history.
EventKey clickGraphEvent(Driver& user, bool shown, Qt::KeyboardModifiers modifiers = {}) {
    const std::vector<GraphNode>& nodes = user.find<GraphView>({}).outline().nodes;
    const auto node = std::ranges::find_if(nodes, [&](const GraphNode& each) {
        return each.kind == GraphNode::Event && !each.certain && each.shown == shown;
    });
    const EventKey key = nodes.at(node - nodes.begin()).key;
    user.clickOn("Reconciliation graph",
                 user.find<Canvas>("Reconciliation graph")
                     .drawing()
                     ->boundsOf({Item::Node, static_cast<int>(node - nodes.begin())}),
                 modifiers);
    return key;
}

} // namespace

class WindowTest : public QObject {
    Q_OBJECT

private slots:
    static void init() { QSettings().clear(); }

    static void aFamilyIsOpenedToggledUndoneAndExported() {
        Driver user;
        user.open(hybridNetwork, threeFamilies);
        QCOMPARE(user.textOf("Cost"), "Cost 0");
        QCOMPARE(user.find<QTableView>("Families").model()->index(2, 1).data(), "1");
        user.clickRow("Families", 1);
        QCOMPARE(user.textOf("Cost"), "Cost 2");
        QVERIFY(hasText(user.find<HistoryCanvas>("History").handles(), "+5"));
        user.clickOn("History", handleOf(user));
        QCOMPARE(user.textOf("Cost"), "Cost 7");
        QVERIFY(hasText(user.find<HistoryCanvas>("History").handles(), "−5"));
        user.key(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.textOf("Cost"), "Cost 2");
        user.key(Qt::Key_1);
        QCOMPARE(user.textOf("Cost"), "Cost 7");
        user.key(Qt::Key_B);
        QCOMPARE(user.textOf("Cost"), "Cost 2");

        user.key(Qt::Key_E, Qt::ControlModifier);
        user.type(user.find<QDoubleSpinBox>("Width"), "20");
        QVERIFY(user.textOf("Printed size").contains("under 6 pt"));
        user.type(user.find<QDoubleSpinBox>("Width"), "180");
        QVERIFY(!user.textOf("Printed size").contains("under 6 pt"));
        user.press("Save");
        user.chooseFile("figure.svg");
        const Drawing onPaper = figureFor(user.scene(), Room::ofPaper(180), {}).drawing;
        QCOMPARE(user.read("figure.svg"), encode(onPaper, FigureFormat::Svg, 180));
        user.key(Qt::Key_C, Qt::ControlModifier);
        QVERIFY(QGuiApplication::clipboard()->mimeData()->hasImage() &&
                QGuiApplication::clipboard()->mimeData()->hasFormat("image/svg+xml"));
        user.key(Qt::Key_M, Qt::ControlModifier);
        QVERIFY(QGuiApplication::clipboard()->text().contains("To & Scornavacca 2015"));
    }

    static void highwaysThatAreScoredOutOfSightKeepTheirOwnFamilies() {
        Driver user;
        user.openExample("find-highways");
        user.showTab("Highways");
        user.press("Search");
        auto& table = user.find<QTableView>("Families that use the highways");
        QTest::keyClick(&user.window, Qt::Key_1, Qt::ControlModifier);
        user.open("(A,B);", "(A,B);");
        QVERIFY(table.model()->rowCount() > 20);
        for (int row = 0; row < table.model()->rowCount(); ++row)
            QVERIFY(table.model()->index(row, 0).data().toString().startsWith("Family "));
    }

    static void aSearchShowsItsBestSoFarAndStops() {
        const EndlessSearch search;
        Model endless = *findModel("dl-switching");
        endless.solver = &search;
        Driver user;
        user.open(hybridNetwork, "(A_1,(B_1,C_1));");
        commands::setModel(user.study(), endless);
        QTRY_VERIFY_WITH_TIMEOUT(user.scene().interim && user.tryFind<QAbstractButton>("Stop") != nullptr, 240'000);
        QVERIFY(user.textOf("Caveats").contains("No switching costs less than"));
        user.press("Stop");
        QVERIFY(!user.scene().interim && user.scene().answer->isUnfinished());
        QCOMPARE(user.textOf("Cost"), "Cost ≤ 5");
    }

    static void everyViewTellsOfATie() {
        Driver user;
        user.open(hybridNetwork, "((A_1,C_1),B_1);");
        const QString caveat = "2 switchings tie; this is one of them, and supports are means over all.";
        QCOMPARE(user.textOf("Caveats"), "• " + caveat);
        QVERIFY(hasText(*user.find<Canvas>("History").drawing(), caveat.toStdString()));
        user.key(Qt::Key_M, Qt::ControlModifier);
        QVERIFY(QGuiApplication::clipboard()->text().endsWith(caveat));

        user.showTab("Events");
        const QAbstractItemModel& rows = *user.find<QTableView>("Events").model();
        int row = 0;
        while (row < rows.rowCount() && (rows.index(row, 3).data() != "50%" || rows.index(row, 4).data() == "yes"))
            ++row;
        const Switching first = user.scene().answer->switching();
        user.clickRow("Events", row);
        QVERIFY(user.scene().answer->switching() != first && user.study().selection().node >= 0);
        QCOMPARE(user.textOf("Support"), "Its support is 50%, as a mean over the 2 tied switchings.");
        user.press("Forbid");
        QVERIFY(user.scene().answer->switching() == first && !user.scene().conditionsUnmet);
    }

    static void theOverviewUsesARootThatTheUserChose() {
        Driver user;
        user.open("((A,B),C);", "((A_1,B_1),C_1);");
        user.showTab("Gene tree");
        const Box name = user.boundsOf("Gene tree", "gene-name", "A_1");
        user.clickOn("Gene tree", Box::around({name.left - 22, name.centre().y}, 1, 1));
        user.showTab("Overview");
        QVERIFY(!user.boundsOf("Overview", "duplications", "1").empty());
    }

    static void aLongOverviewOpensAtItsTop() {
        std::string ladder = "S0";
        for (int i = 1; i < 60; ++i) ladder = concat("(", ladder, ",S", i, ")");
        Driver user;
        user.open(ladder + ";", "((S0_1,S0_2),S1_1);");
        user.showTab("Overview");
        const auto& canvas = user.find<Canvas>("Overview");
        QCOMPARE(canvas.toDrawing({}).y, canvas.drawing()->page.top);
    }

    static void tiedSwitchingsAreSteppedThroughAndJoinedInTheGraph() {
        Driver user;
        user.openExample("ties");
        const Switching first = user.scene().answer->switching();
        user.press("Next");
        QVERIFY(user.scene().answer->switching() != first);
        const EventKey event = clickGraphEvent(user, false);
        QVERIFY(user.scene().answer->switching() == first && user.scene().nodeOf(event) >= 0);
        user.press("Show as tree");
        QVERIFY(user.find<HistoryCanvas>("History").handles().shapes.empty());
    }

    static void theGraphAndTheHistoryAreLinked() {
        Driver user;
        user.openExample("four-histories");
        QCOMPARE(user.textOf("Histories"), "3 optimal histories");
        const EventKey event = clickGraphEvent(user, false);
        QVERIFY(user.study().selection().node >= 0 && user.scene().keys[user.study().selection().node] == event);
        QVERIFY(user.textOf("Support").contains("1 of the 3"));
        user.press("Why?");
        QVERIFY(user.textOf("Alternatives").contains("at the same cost"));
        clickGraphEvent(user, true, Qt::ShiftModifier);
        QCOMPARE(user.textOf("Histories"), "1 optimal history under these conditions");
        user.press("Lift");
        user.press("Forbid");
        QCOMPARE(user.textOf("Histories"), "2 optimal histories under these conditions");
        user.key(Qt::Key_Z, Qt::ControlModifier);
        user.press("Show all");
        QCOMPARE(user.find<GraphView>({}).outline().nodes.size(), 48U);
        user.showTab("Events");
        for (int row = 0; row < user.find<QTableView>("Events").model()->rowCount(); ++row) {
            user.clickRow("Events", row);
            QVERIFY(user.study().selection().node >= 0);
        }
        user.clickOn("History", user.boundsOf("History", "inner-name", "x"));
        QCOMPARE(user.textOf("Support"), "From 0 to 2 over all optimal histories, and 1 on average.");
    }

    static void theGraphMakesRoomUnlessHistoriesDiffer() {
        Driver user;
        user.openExample("globins");
        QVERIFY(user.tryFind<Canvas>("Reconciliation graph") == nullptr);
        const int whole = user.find<Canvas>("History").height();
        user.press("Show its graph");
        QVERIFY(user.find<Canvas>("Reconciliation graph").isCurrent() && user.find<Canvas>("History").height() < whole);
        user.open("((A,B),C);", "(((A,C),B),A);");
        QVERIFY(user.tryFind<Canvas>("Reconciliation graph") == nullptr);
        chooseModel(user, "dtl-undated");
        QVERIFY(user.scene().chosen->choices != "1" && user.find<Canvas>("Reconciliation graph").isCurrent());
        // It stays under a change of cost, or the figure would jump.
        user.type(user.find<QDoubleSpinBox>("Transfer cost"), "20\n");
        QVERIFY(user.scene().chosen->choices == "1" && user.find<Canvas>("Reconciliation graph").isCurrent());
    }

    static void aGeneOfSeveralImportedFamiliesHasRelativesInItsOwn() {
        const AnswerPtr result = reconcile(requestOf("(A,B);", "((A_1,A_2),B_1);", "dl"), {});
        const History history = shownOf(*result).history;
        Driver user;
        user.drop({user.write("both.xml", writeRecPhyloXml(result->network(), {}, {{"a", history}, {"b", history}}))});
        user.settle();
        user.clickOn("History", user.boundsOf("History", "gene-name", "A_1"));
        QCOMPARE(user.textOf("Support"), "In this history it has 1 ortholog, 1 paralog, 0 xenologs.");
    }

    static void historiesAreSteppedThrough() {
        Driver user;
        user.openExample("four-histories");
        user.press("Next history");
        QCOMPARE(user.scene().chosen->index, "0");
        user.press("Previous history");
        QCOMPARE(user.scene().chosen->index, "2");
        user.type(user.find<QLineEdit>("History number"), "2\n");
        QCOMPARE(user.scene().chosen->index, "1");
        user.press("Median");
        QVERIFY(user.scene().chosen->isMedian);
        user.press("Random");
        QVERIFY(!user.scene().chosen->index.empty());
        user.type(user.find<QDoubleSpinBox>("Transfer cost"), "9.5\n");
        QCOMPARE(user.scene().history()->counts().transfers, 0);
    }

    static void theGeneTreeRerootsAndCollapses() {
        Driver user;
        user.openExample("rooting");
        user.showTab("Gene tree");
        QCOMPARE(user.textOf("Cost"), "Cost 7");
        for (int i = 0; i < 5; ++i) QTest::keyClick(&user.find<QSlider>("Collapse threshold"), Qt::Key_PageUp);
        user.settle();
        QCOMPARE(user.textOf("Cost"), "Cost 2");
        const Box name = user.boundsOf("Gene tree", "gene-name", "human1");
        user.clickOn("Gene tree", name);
        QVERIFY(hasText(*user.find<Canvas>("Gene tree").drawing(), "ortholog"));
        user.clickOn("Gene tree", Box::around({name.left - 22, name.centre().y}, 1, 1));
        QVERIFY(user.scene().answer->request().rootSide.size() == 1 && user.scene().answer->score().value > 2);
    }

    static void eachRefusalHasItsCureAndWhatWasOpenStays() {
        Driver user;
        user.open("(Homo,Mus,(Gallus,Danio));", "((Homo_1,Mus_1),(Galus_1,Danio_1));");
        user.press("Choose an outgroup…");
        auto& list = user.find<QListWidget>("Species");
        for (const int row : {2, 3})
            QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(list.item(row)).center());
        QTest::keyClick(&list, Qt::Key_Return);
        user.settle();
        user.press("Match genes…");
        QCOMPARE(user.find<QTableView>("Gene matching").model()->index(0, 2).data(), "unknown; perhaps Gallus");
        user.press("Accept suggestions");
        QCOMPARE(user.textOf("Cost"), "Cost 0");
        user.drop({user.write("broken.nwk", "\n((A,B),C;")});
        user.settle();
        QVERIFY(user.find<QFrame>("Problem").accessibleDescription().startsWith("broken.nwk, line 2"));
        QCOMPARE(user.textOf("Cost"), "Cost 0");
    }

    static void aCureGoesWithTheFilesThatItIsFor() {
        Driver user;
        user.open("(A,B,(C,D));", "(A,B);");
        QVERIFY(user.tryFind<QAbstractButton>("Choose an outgroup…") != nullptr);
        user.window.files().startTyping();
        QVERIFY(user.tryFind<QAbstractButton>("Choose an outgroup…") == nullptr);
    }

    static void aHalfTypedCostIsDroppedWithTheWindow() {
        int edits = 0;
        {
            Driver user;
            user.open(hybridNetwork, threeFamilies);
            auto& box = user.find<QDoubleSpinBox>("Loss cost");
            box.setFocus();
            box.selectAll();
            QTest::keyClicks(&box, "7");
            connect(&box, &QDoubleSpinBox::valueChanged, [&] { ++edits; });
        }
        QCOMPARE(edits, 0);
    }

    static void typingDoesNotFollowIntoTheNextStudy() {
        Driver user;
        user.open("((A,B),C);", "((a1,c1),b1);");
        user.key(Qt::Key_T, Qt::ControlModifier);
        auto& editor = user.find<QPlainTextEdit>("Gene text");
        QTest::keyClick(&editor, Qt::Key_X);
        emit user.study().loaded(); // before the pause after typing ends
        user.settle();
        QCOMPARE(editor.toPlainText(), "((a1,c1),b1);");
    }

    static void treesAreTypedAndPasted() {
        Driver user;
        QGuiApplication::clipboard()->setText("((A,B),C);\n((a1,c1),b1);");
        user.key(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(user.textOf("Cost"), "Cost 5");
        user.key(Qt::Key_T, Qt::ControlModifier);
        auto& editor = user.find<QPlainTextEdit>("Gene text");
        user.type(editor, "((a1,b1) (c1);");
        QTRY_VERIFY(!editor.extraSelections().isEmpty());
        QCOMPARE(editor.extraSelections()[0].cursor.selectionStart(), 9);
        user.type(editor, "((a1,b1),(c1,z2));");
        QTRY_VERIFY(!editor.extraSelections().isEmpty() && editor.extraSelections()[0].cursor.selectedText() == "z2");
        user.type(editor, "((a1,b1),(c1,c2));");
        QTRY_COMPARE(user.textOf("Cost"), "Cost 2");
        QVERIFY(editor.extraSelections().isEmpty());
    }

    static void searchPlayAndPresentationWork() {
        Driver user;
        user.openExample("globins");
        user.type(user.find<QLineEdit>("Search"), "hbd");
        QVERIFY(user.textOf("What happened").startsWith("HBD_Human"));
        auto& canvas = user.find<Canvas>("History");
        const auto originShows = [&] {
            const QPoint at = canvas.toWidget(user.boundsOf("History", "origin").centre()).toPoint();
            return canvas.grab().toImage().pixelColor(at).lightness() < 128;
        };
        user.press("Play");
        QVERIFY(originShows());
        QVERIFY(user.textOf("Current event").contains("starts"));
        user.key(Qt::Key_Right);
        QVERIFY(user.textOf("Current event").contains("is duplicated"));
        user.key(Qt::Key_Escape);
        user.key(Qt::Key_F5);
        QVERIFY(user.window.isFullScreen() && user.tryFind<QLabel>("Cost") == nullptr);
        user.key(Qt::Key_Escape);
        QVERIFY(!user.window.isFullScreen());
    }

    static void theAnalysesAnswer() {
        Driver user;
        user.openExample("find-highways");
        user.showTab("Costs");
        QTest::keyClick(&user.find<Canvas>("Plane of costs"), Qt::Key_Right);
        user.settle();
        QCOMPARE(user.scene().answer->request().settings.costs.duplication, 2'100'000);
        user.showTab("Chance");
        QVERIFY(!user.boundsOf("Shuffle test", "observed").empty());
        user.showTab("Overview");
        user.clickOn("Overview", user.boundsOf("Overview", "transfers_in"));
        QVERIFY(user.find<QTableView>("Families behind the number").model()->rowCount() > 0);
        user.showTab("Highways");
        auto& tree = user.find<Canvas>("Highways");
        const auto at = [&](const char* name) {
            return tree.toWidget(user.boundsOf("Highways", "species-name", name).centre()).toPoint();
        };
        QTest::mousePress(&tree, Qt::LeftButton, {}, at("Bruna"));
        QTest::mouseRelease(&tree, Qt::LeftButton, {}, at("Hirta"));
        user.settle();
        QCOMPARE(user.find<QTableView>("Highway rows").model()->index(1, 0).data(), "Bruna → Hirta");
        QVERIFY(user.find<QTableView>("Families that use the highways").model()->rowCount() > 20);
        user.press("Search");
        user.press("Adopt");
        QVERIFY(user.scene().network().reticulations().size() == 2 && user.scene().answer->model().id == "lgt");
        QVERIFY(user.window.windowTitle().startsWith("Finding highways") && user.study().isModified());
        for (const SpeciesId x : user.scene().network().upwards())
            QVERIFY(!branchName(user.scene().network(), x).starts_with("donor"));
        user.press("Swap arcs");
        QCOMPARE(user.study().state().inputs.speciesOptions.principal.size(), 1U);
    }

    static void modelsThatDoNotFitSayWhy() {
        Driver user;
        user.open(hybridNetwork, threeFamilies);
        const auto& box = user.find<QComboBox>("Model");
        const QModelIndex dated = box.model()->index(box.findData("dtl"), 0);
        QVERIFY(!dated.flags().testFlag(Qt::ItemIsEnabled) && dated.data().toString().contains("needs a tree"));
        chooseModel(user, "lgt");
        QCOMPARE(user.scene().answer->model().id, "lgt");
    }

    static void namesStayTextAndControlsHaveNames() {
        Driver user;
        user.open("(('<b>&\"x\"',B),C);", "(('<b>&\"x\"',B),C);");
        user.clickOn("History", user.boundsOf("History", "gene-name", "<b>&\"x\""));
        QVERIFY(user.textOf("What happened").startsWith("<b>&\"x\""));
        QVERIFY(user.window.minimumSizeHint().width() <= 1280 && user.window.minimumSizeHint().height() <= 680);
        for (const QLabel* label : user.window.findChildren<QLabel*>())
            QVERIFY(label->textFormat() == Qt::PlainText || label->buddy() != nullptr);
        for (const QWidget* control : user.window.findChildren<QWidget*>()) {
            const QWidget* parent = control->parentWidget();
            const bool isPart = parent->inherits("QAbstractSpinBox") || parent->inherits("QTabBar") ||
                                parent->inherits("QToolBar") || parent->inherits("QAbstractItemView") ||
                                control->window() != &user.window;
            if ((control->focusPolicy() & Qt::TabFocus) != 0 && !isPart)
                QVERIFY2(!control->accessibleName().isEmpty(), control->metaObject()->className());
        }
    }
};

RETICULE_SUITE(WindowTest)
#include "window_test.moc"
