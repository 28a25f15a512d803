// The History view on a laptop's screen.
#include "tests/support/checklist.h"
#include "tests/support/driver.h"
#include "tests/support/simulate.h"
#include "ui/window/start_page.h"

#include <QFileInfo>

#include <algorithm>
#include <array>

using namespace reticule;
using namespace reticule::test;

namespace {

constexpr std::array screens{QSize(1280, 720), QSize(1440, 900)};

void checkLegible(Driver& user) {
    for (const QSize screen : screens) {
        user.window.resize(screen);
        user.showTab("History");
        user.settle();
        const auto& canvas = user.find<Canvas>("History");
        const Drawing& drawing = *canvas.drawing();
        const double width = drawing.page.width() * canvas.zoom();
        CHECK(user.window.size() == screen);
        CHECK(drawing.smallestText() * canvas.zoom() >= 10);
        CHECK(width <= canvas.width());
        CHECK(width >= 0.85 * canvas.width() || drawing.page.height() * canvas.zoom() >= 0.85 * canvas.height());
        checkTextIsClear(drawing);
    }
}

void openSimulated(Driver& user, int species, int genes) {
    Random random(genes);
    const std::string tree = simulate::speciesTree(random, species);
    currentCase() = concat(genes, " simulated genes in ", species, " species");
    user.open(tree, simulate::evolvedFamily(random, simulate::speciesOf(tree),
                                            {.duplication = genes > 2 * species ? 0.4 : 0.05}, genes, genes * 3 / 2));
}

} // namespace

class LegibilityTest : public QObject {
    Q_OBJECT

private slots:
    static void everyExampleIsLegible() {
        for (const QString& path : examplePaths()) {
            Driver user;
            currentCase() = path.toStdString();
            user.openExample(QFileInfo(path).completeBaseName());
            checkLegible(user);
        }
    }

    static void familiesOfEverySizeAreLegible() {
        for (const auto& [species, genes] : {std::pair(8, 10), {20, 25}, {10, 50}, {80, 100}, {20, 200}, {40, 500}}) {
            Driver user;
            openSimulated(user, species, genes);
            checkLegible(user);
        }
    }

    static void aLargeFamilyOpensAsItsSummaryAndAColumnLeadsToItsLineages() {
        Driver user;
        openSimulated(user, 40, 500);
        QVERIFY(user.scene().figure->isSummary);
        user.clickOn("History", user.scene().figure->drawing.boundsOf({Item::Cell, 0}));
        user.settle();
        QVERIFY(user.scene().figure->isPart && !user.scene().figure->isSummary);
        user.press("Whole family");
        QVERIFY(user.scene().figure->isSummary);
        user.press("Lineages");
        QVERIFY(!user.scene().figure->isSummary);
    }

    static void aDoubleClickDrawsOneLineage() {
        Driver user;
        user.open("((A,B),C);", "(((A_1,B_1),C_1),((A_2,B_2),C_2));");
        auto& canvas = user.find<Canvas>("History");
        const Box name = user.boundsOf("History", "gene-name", "C_1");
        QTest::mouseDClick(&canvas, Qt::LeftButton, {}, canvas.toWidget({name.left - 20, name.centre().y}).toPoint());
        user.settle();
        QCOMPARE(countOf(*canvas.drawing(), "gene-name"), 1);
        user.press("Whole family");
        QCOMPARE(countOf(*canvas.drawing(), "gene-name"), 6);
        user.press("Summary");
        QVERIFY(user.scene().figure->isSummary);
    }
};

RETICULE_SUITE(LegibilityTest)
#include "legibility_test.moc"
