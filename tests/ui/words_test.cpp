// Names of branches, parents and families, which a reader must not be able to misread.
#include "core/histories/wording.h"
#include "tests/support/driver.h"
#include "tests/support/simulate.h"

#include <QMouseEvent>
#include <QTableView>

#include <algorithm>
#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string mammals = "((Human,Chimp),Mouse);";

void hover(QWidget& widget, QPoint at) {
    QMouseEvent move(QEvent::MouseMove, at, widget.mapToGlobal(at), Qt::NoButton, {}, {});
    QCoreApplication::sendEvent(&widget, &move);
}

} // namespace

class WordsTest : public QObject {
    Q_OBJECT

private slots:
    static void anAncestorIsCalledOneAndCountsItsSpecies() {
        const Network tree = simulate::speciesOf("((Human,Chimp),(Mouse,Rat)Rodents);").network;
        QCOMPARE(placeName(tree, tree.root()), "the ancestor of Human and Rat (4 species)");
        QCOMPARE(placeName(tree, tree.parent(tree.find("Human"))), "the ancestor of Human and Chimp");
        QCOMPARE(placeName(tree, tree.parent(tree.find("Rat"))), "Rodents");
    }

    static void theParentsOfAHybridAreNamedApartAndNeverAfterIt() {
        for (int seed = 0; seed < 300; ++seed) {
            Random random(seed);
            currentCase() = simulate::withReticulations(random, simulate::speciesTree(random, 8), 5);
            const Network network = simulate::speciesOf(currentCase()).network;
            for (const SpeciesId hybrid : network.reticulations()) {
                std::vector<bool> descends(network.size());
                descends[hybrid] = true;
                for (const SpeciesId x : network.downwards())
                    for (const SpeciesId child : network[x].children) descends[child] = descends[child] || descends[x];
                std::set<std::string> names;
                for (const Arc& arc : network[hybrid].arcs) {
                    const std::string name = parentName(network, hybrid, arc.parent);
                    CHECK(names.insert(name).second);
                    for (const SpeciesId leaf : network.leaves())
                        CHECK(!descends[leaf] || name.find(network[leaf].name) == std::string::npos);
                }
            }
        }
    }

    static void aLitLineageKeepsItsColour() {
        Driver user;
        user.open(mammals, "((Human_1,Mouse_1),(Human_2,Mouse_2));");
        auto& canvas = user.find<Canvas>("History");
        const QPoint mark = canvas.toWidget(user.boundsOf("History", "duplication").centre()).toPoint();
        const QImage plain = canvas.grab().toImage();
        canvas.setAttribute(Qt::WA_UnderMouse);
        hover(canvas, mark);
        const QImage lit = canvas.grab().toImage();
        QVERIFY(lit != plain);
        QCOMPARE(lit.pixelColor(mark), plain.pixelColor(mark));
    }

    static void aHoveredNameLightsItsBranch() {
        Driver user;
        user.open(mammals, "((Human_1,Mouse_1),Chimp_1);");
        user.clickOn("History", user.boundsOf("History", "duplication"));
        QVERIFY(user.textOf("What happened").contains("in the ancestor of Human and Mouse (3 species)."));
        user.showTab("Events");
        auto& canvas = user.find<Canvas>("History");
        QEvent leave(QEvent::Leave);
        QCoreApplication::sendEvent(&canvas, &leave);
        canvas.setAttribute(Qt::WA_UnderMouse, false);
        const QImage plain = canvas.grab().toImage();
        auto& table = user.find<QTableView>("Events");
        const QModelIndex cell = table.model()->index(0, 1);
        hover(*table.viewport(), table.visualRect(cell).center());
        QCOMPARE(branchName(user.scene().network(), user.study().hover().species),
                 cell.data().toString().toStdString());
        QVERIFY(canvas.grab().toImage() != plain);
    }

    static void theFigureAndTheResultNameTheirFamily() {
        Driver user;
        user.open(mammals, "((Human,Chimp),Mouse);\n((Human,Mouse),Chimp);");
        user.key(Qt::Key_Down, Qt::AltModifier);
        user.settle();
        const std::string name = user.scene().data->families[1].name;
        QCOMPARE(user.textOf("Family shown").toStdString(), name);
        QVERIFY(std::ranges::any_of(user.scene().figure->drawing.shapes,
                                    [&](const Shape& shape) { return shape.text.starts_with(name); }));
    }

    static void aClickOnAShaftSelectsItsTransfer() {
        Driver user;
        user.open("(((A:1,B:1):1,C:2):1,(D:2,E:2):1);", "((((A,E),B),C),D);");
        user.study().change("Model", [](StudyState& state) { state.settings.model = findModel("dtl"); });
        user.settle();
        user.clickOn("History", user.boundsOf("History", "arrow"));
        QCOMPARE(user.textOf("Selection"), "Transfer");
    }
};

RETICULE_SUITE(WordsTest)
#include "words_test.moc"
