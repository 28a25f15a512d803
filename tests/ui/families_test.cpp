#include "tests/support/cases.h"
#include "tests/support/driver.h"
#include "ui/views/row_model.h"

#include <QClipboard>
#include <QHeaderView>
#include <QListWidget>
#include <QSettings>
#include <QTableView>
#include <QTest>
#include <algorithm>

using namespace reticule;
using namespace reticule::test;

namespace {

constexpr const char* hybridNetwork = "((A,(B)h#H1)p,(h#H1,C)q)r;";

void clickHeader(Driver& user, int column) {
    const QHeaderView& header = *user.find<QTableView>("Families").horizontalHeader();
    QTest::mouseClick(header.viewport(), Qt::LeftButton, {}, {header.sectionViewportPosition(column) + 15, 8});
    user.settle();
}

/// What Export copies for the item whose title starts so.
QString exported(Driver& user, const QString& title) {
    user.key(Qt::Key_E, Qt::ControlModifier);
    auto& list = user.find<QListWidget>("What to export");
    const QListWidgetItem* item = list.findItems(title, Qt::MatchStartsWith).at(0);
    list.scrollToItem(item);
    QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(item).center());
    user.settle();
    user.press("Copy");
    return QGuiApplication::clipboard()->text();
}

/// The last letter of each row's first cell.
QString orderOf(const QString& tsv) {
    QString order;
    for (const QString& row : tsv.split('\n', Qt::SkipEmptyParts).mid(1)) order += row.section('\t', 0, 0).back();
    return order;
}

} // namespace

class FamiliesTest : public QObject {
    Q_OBJECT

private slots:
    static void init() { QSettings().clear(); }

    static void aLongTableMakesEachCellOnce() {
        constexpr int rows = 20'000;
        QTableView table;
        table.setSelectionBehavior(QAbstractItemView::SelectRows);
        auto* model = new RowModel(&table, {"Name", "Cost"});
        std::vector<double> costs(rows);
        for (int row = 0; row < rows; ++row) costs[row] = row * 7919 % rows;
        int made = 0;
        model->setRows(rows, [&](int row, int column) -> RowModel::Cell {
            ++made;
            return column == 0 ? RowModel::Cell{QString("Family %1").arg(row)} : RowModel::Cell{"", costs[row]};
        });
        model->showCurrent(15);
        table.sortByColumn(1, Qt::DescendingOrder);
        QCOMPARE(costs[model->rowOf(model->index(0, 0))], rows - 1.0);
        for (const char* text : {"f", "fAMILY", "family 1"}) model->setFilter(text);
        QCOMPARE(model->rowCount(), 11'111);
        costs[12] = rows;
        model->someRowsChanged({12});
        QCOMPARE(model->rowOf(model->index(0, 0)), 12);
        QCOMPARE(model->rowOf(table.currentIndex()), 15);
        QVERIFY(made < 4 * rows);
    }

    static void aParentThatRestsOnLossesAloneSaysSo() {
        Driver user;
        user.open("(((A,(B)#h),(#h,C)),D);", "(A_1,D_1);\n((A_1,B_1),D_1);\n");
        const auto isEmptyHybrid = [](const Caveat& caveat) { return caveat.kind->id == "empty-hybrid"; };
        QVERIFY(std::ranges::any_of(user.scene().account.caveats, isEmptyHybrid));
        const QStringList rows = exported(user, "Families").split('\n');
        QVERIFY2(rows[1].endsWith("no gene below h") && !rows[2].contains("no gene"), qPrintable(rows.join('\n')));
    }

    static void oneClickRanksTheFamiliesByParent() {
        Driver user;
        user.open(hybridNetwork, "(A_1,(B_1,C_1));\n((A_1,B_1),C_1);\n(A_1,C_1);\n"
                                 "(((A_1,B_1),C_1),((A_2,B_2),C_2));\n");
        auto& table = user.find<QTableView>("Families");
        user.window.resize(1280, 720);
        user.settle();
        user.press("Width of the families");
        QVERIFY(table.columnViewportPosition(4) < table.viewport()->width());
        user.press("Width of the families");
        QVERIFY(user.find<QLabel>("Cost").visibleRegion().boundingRect().width() > 0);
        user.press("Width of the families");
        clickHeader(user, 2);
        user.clickRow("Families", 0);
        QCOMPARE(user.scene().state.family, 3);
        user.key(Qt::Key_C, Qt::ControlModifier);
        const QString copied = QGuiApplication::clipboard()->text();
        QVERIFY(copied.startsWith("Family\tCost\th parent\th margin\tGenes\tDuplications\tLosses"));
        QCOMPARE(orderOf(copied), "4231");
        QCOMPARE(orderOf(exported(user, "Families")), "4231");

        user.type(user.find<QLineEdit>("Filter families"), "either");
        QCOMPARE(orderOf(exported(user, "Families")), "3");
        user.open("((A,B),C);", "((A_1,C_1),B_1);\n(A_1,B_1);\n");
        QVERIFY(user.find<QLineEdit>("Filter families").text().isEmpty());
        QCOMPARE(table.horizontalHeader()->sortIndicatorSection(), -1);
        QCOMPARE(table.model()->rowCount(), 2);
    }

    static void anyTableCopiesItsRowsAsText() {
        Driver user;
        user.open("((A,B),C);", "(('=x_A','=y_A'),z_C);");
        user.showTab("Events");
        user.clickRow("Events", 0);
        user.key(Qt::Key_C, Qt::ControlModifier);
        const QString copied = QGuiApplication::clipboard()->text();
        QVERIFY(copied.startsWith("Event\t") && copied.contains("\t'=x_A") && !copied.contains("\t="));
    }

    static void aGeneIsFoundInAnyFamilyAndItsRelativesAreExported() {
        Driver user;
        user.open("((A,B),C);", "((cat1_A,cat2_B),cat3_C);\n((dog1_A,dog2_B),dog3_C);\n((cow1_A,cow2_B),cow3_C);\n");
        auto& search = user.find<QLineEdit>("Search");
        user.type(search, "cat9\n");
        QVERIFY(user.study().selection() == Focus() && user.scene().state.family == 0);
        QCOMPARE(user.textOf("Found"), "Not in any family");

        user.type(search, "cow2");
        QVERIFY(user.study().selection() == Focus() && user.textOf("Found").contains("Family 3"));
        user.key(Qt::Key_Return);
        QCOMPARE(user.scene().state.family, 2);
        QTRY_VERIFY(user.study().selection().node >= 0);
        const QString pairs = exported(user, "Relatives of cow2_B");
        QVERIFY(pairs.count('\n') == 3 && pairs.count("Family 3\tcow2_B\t") == 2);
    }
};

RETICULE_SUITE(FamiliesTest)
#include "families_test.moc"
