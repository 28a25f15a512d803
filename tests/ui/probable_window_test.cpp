#include "tests/support/cases.h"
#include "tests/support/driver.h"
#include "ui/views/graph_view.h"
#include "ui/views/history_canvas.h"

#include <QComboBox>
#include <QRadioButton>
#include <QSettings>
#include <QTableView>
#include <QTest>

#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

bool hasText(const Drawing& drawing, std::string_view part) {
    return std::ranges::any_of(drawing.shapes, [&](const Shape& shape) { return mentions(shape.text, part); });
}

} // namespace

class ProbableWindowTest : public QObject {
    Q_OBJECT

private slots:
    static void init() { QSettings().clear(); }

    static void theCheapestHistoryOwnsUpAndTheProbableOneMendsIt() {
        Driver user;
        user.openExample("probable");
        QVERIFY(user.textOf("Caveats").contains("rest on gene tree edges with under 70% support"));
        QCOMPARE(user.scene().history()->counts().duplications, 3);
        user.press("See what is probable");
        QVERIFY(user.find<QAbstractButton>("Probable").isChecked() && user.textOf("Cost").startsWith("Log-likelihood"));
        QCOMPARE(user.scene().history()->counts().duplications, 1);
        QCOMPARE(user.scene().history()->counts().losses, 0);

        user.showTab("Gene tree");
        QVERIFY(!user.boundsOf("Gene tree", "edge resolved").empty());
        user.clickOn("Gene tree", user.boundsOf("Gene tree", "gene-name", "human_a"));
        QVERIFY(hasText(*user.find<Canvas>("Gene tree").drawing(), "ortholog >99%"));
        user.showTab("Costs");
        QVERIFY(user.find<Canvas>("Plane of costs").accessibleDescription().contains("a probable history has none"));
        user.showTab("Overview");
        QVERIFY(hasText(*user.find<Canvas>("Overview").drawing(), "probability"));
        user.press("Cheapest");
        QCOMPARE(user.scene().history()->counts().duplications, 3);
    }

    static void theTableFollowsTheRareEventsOfEachHistory() {
        Driver user;
        user.open("(((A,B),E),(C,D));", "(((A_1,C_1),E_1),(B_1,D_1));");
        user.study().change("", [](StudyState& state) { state.settings.model = findModel("dtl-undated"); });
        user.settle();
        user.press("Probable");
        user.showTab("Events");
        std::set<int> sizes;
        for (int index = 0; index < 20; ++index) {
            user.study().change("", [&](StudyState& state) { state.history = {std::to_string(index)}; });
            user.settle();
            const int rows = sizeOf(user.scene().answer->events(*user.scene().history()).rows());
            QCOMPARE(user.find<QTableView>("Events").model()->rowCount(), rows);
            sizes.insert(rows);
        }
        QVERIFY(sizes.size() > 1);
    }

    static void ratesAreShownAndFixed() {
        Driver user;
        user.open("((A,B),C);", "((A_1,B_1),(C_1,C_2));");
        user.press("Probable");
        auto& loss = user.find<QDoubleSpinBox>("Loss rate");
        QVERIFY(user.tryFind<QDoubleSpinBox>("Loss cost") == nullptr &&
                std::abs(loss.value() - user.scene().answer->rates()->loss) < 1e-6);
        user.type(loss, "0.5\n");
        QVERIFY(user.scene().answer->rates()->loss == 0.5 && !user.find<QCheckBox>("Estimate").isChecked());
        user.press("Estimate");
        QVERIFY(loss.value() < 0.1);
        QVERIFY(user.window.minimumSizeHint().width() <= 1280 && user.tryFind<QAbstractButton>("Export…") != nullptr);
    }

    static void aToggleShowsItsParentsProbability() {
        Driver user;
        user.open("((A,(B)#H1:::0.8),(#H1:::0.2,C));", "((A_1,C_1),B_1);");
        user.press("Probable");
        QVERIFY(hasText(user.find<HistoryCanvas>("History").handles(), "80%"));
        user.key(Qt::Key_1);
        QVERIFY(hasText(user.find<HistoryCanvas>("History").handles(), "20%"));
    }

    static void theGraphFollowsItsThresholdAndConditionsWork() {
        Driver user;
        user.openExample("four-histories");
        user.press("Probable");
        user.type(user.find<QSpinBox>("Least probability"), "90\n");
        const std::size_t few = user.find<GraphView>({}).outline().nodes.size();
        user.type(user.find<QSpinBox>("Least probability"), "5\n");
        QVERIFY(user.find<GraphView>({}).outline().nodes.size() > few);

        user.clickOn("History", user.boundsOf("History", "transfer"));
        const EventKey event = *user.study().selection().event;
        QVERIFY(user.textOf("Support").startsWith("Its probability is"));
        user.press("Why?");
        QVERIFY(user.find<QRadioButton>({}).accessibleName().contains("%: "));
        user.press("Forbid");
        QVERIFY(user.scene().nodeOf(event) < 0 && user.textOf("Caveats").contains("that meet the conditions"));
    }

    static void anUnsureDonorOfASureRecipientIsToldOf() {
        Driver user;
        user.open("((((A:2,B:2):1,C:3):1,D:4):1,(((E:1,F:1):1,G:2):1,H:3):2);",
                  "((((A_1,E_2),C_1),D_1),(((E_1,F_1),G_1),H_1));");
        auto& model = user.find<QComboBox>("Model");
        while (model.currentText() != "Transfers in a dated tree") QTest::keyClick(&model, Qt::Key_Down);
        user.press("Probable");
        user.clickOn("History", user.boundsOf("History", "transfer"));
        QVERIFY2(user.textOf("Support").contains("these genes came to E by a transfer"),
                 qPrintable(user.textOf("Support")));
    }
};

RETICULE_SUITE(ProbableWindowTest)
#include "probable_window_test.moc"
