// Lineages laid out for a page or a pane, whole or in part, and what authors add to them.
#include "core/histories/subfamilies.h"
#include "tests/support/cases.h"
#include "tests/support/checklist.h"
#include "ui/render/export.h"
#include "ui/render/figures.h"

#include <QDir>

#include <algorithm>
#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string datedTree = "((A:1,B:1)x:1,C:2)r;";
const std::string twoSubfamilies = "(((A_1,B_1),C_1),((A_2,B_2),C_2));";

Drawing drawingOf(const Request& request, const FigureOptions& options) {
    const AnswerPtr answer = reconcile(request, {});
    return historyFigureOf(*answer, shownOf(*answer), options, {}).drawing;
}

const Shape* textOf(const Drawing& drawing, std::string_view words) {
    const auto found = std::ranges::find_if(
        drawing.shapes, [&](const Shape& shape) { return shape.text.find(words) != std::string::npos; });
    return found == drawing.shapes.end() ? nullptr : &*found;
}

void checkWhole(const Drawing& drawing) {
    checkTextIsClear(drawing);
    checkLineages(drawing);
    if (QTest::currentTestFailed())
        writeFile(QDir::temp().filePath("reticule-room-failure.svg"), encode(drawing, FigureFormat::Svg));
}

} // namespace

class RoomTest : public QObject {
    Q_OBJECT

private slots:
    static void aFigureFitsItsPageAndMeetsTheChecklist() {
        int tight = 0;
        for (const Model& model : models())
            for (int seed = 0; seed < 120 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                const AnswerPtr answer = reconcile(randomRequest(random, model.id, 10, 24, 4), {});
                currentCase() += concat(" seed ", seed);
                const Room paper = Room::ofPaper(random.between(85, 170), random.between(90, 200));
                const FigureOptions options{.rootAtTop = seed % 4 == 1, .supports = seed % 5 == 2, .room = paper};
                const HistoryFigure figure = historyFigureOf(*answer, {answer->samples(1, seed, {})[0]}, options, {});
                const Drawing& drawing = figure.drawing;
                if (figure.isSummary) {
                    CHECK(!drawing.liberties.empty());
                    continue;
                }
                checkWhole(drawing);
                const double scale = std::min(paper.width / drawing.page.width(), paper.height / drawing.page.height());
                CHECK(drawing.smallestText() * scale > 7.95); // 6 pt
                tight += scale < 0.95 ? 1 : 0;
            }
        QVERIFY(tight > 10);
    }

    static void lineagesThatDoNotFitAreStillDrawnWithoutAHeight() {
        for (int seed = 0; seed < 20; ++seed) {
            Random random(seed);
            const Drawing drawing = drawingOf(randomRequest(random, "dl", 20, 80), {.room = Room::ofPaper(40)});
            checkWhole(drawing);
            CHECK(countOf(drawing, "lineage") > 0);
        }
    }

    static void aRenamedAncestorIsNamedInBothForms() {
        const AnswerPtr answer = reconcile(requestOf("((A,B)x,C)r;", twoSubfamilies, "dl"), {});
        const ChosenHistory chosen{answer->samples(1, 0, {})[0]};
        for (const Form form : {Form::Lineages, Form::Summary}) {
            const Drawing drawing =
                historyFigureOf(*answer, chosen, {.form = form, .displayNames = {{"x", "Teleosts"}}}, {}).drawing;
            CHECK_EQUAL(std::ranges::count(drawing.shapes, "Teleosts", &Shape::text), 1);
            CHECK_EQUAL(std::ranges::count(drawing.shapes, "r", &Shape::text), 0);
        }
    }

    static void anAncestorPartsSubfamiliesBeforeALivingSpecies() {
        const Request request = requestOf("(((A,B)x,C)y,D)r;", "((((A_1,B_1),(A_2,B_2)),C_1),(D_1,D_2));", "dl");
        const History history = reconcile(request, {})->samples(1, 0, {})[0];
        const Subfamilies subfamilies(history, *request.species);
        CHECK_EQUAL(history[subfamilies.cuts.at(0)].at, request.species->network.find("x"));
    }

    static void subfamiliesShareOutTheGenesAndEachCanBeDrawn() {
        for (const Model& model : models())
            for (int seed = 0; seed < 60 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                const AnswerPtr answer = reconcile(randomRequest(random, model.id, 7, 16), {});
                currentCase() += concat(" seed ", seed);
                const ChosenHistory chosen{answer->samples(1, seed, {})[0]};
                const Subfamilies subfamilies(chosen.history, *answer->request().species);
                std::multiset<int> drawn;
                for (int k = 1; k <= subfamilies.count(); ++k) {
                    const Drawing drawing = historyFigureOf(*answer, chosen, {.family = {.subfamily = k}}, {}).drawing;
                    checkWhole(drawing);
                    CHECK_EQUAL(countOf(drawing, "gene-name"), subfamilies.members[k - 1].size);
                    for (const Shape& shape : drawing.shapes)
                        if (shape.classes == "gene-name") drawn.insert(chosen.history[shape.item.index].gene);
                }
                CHECK_EQUAL(sizeOf(drawn), sizeOf(*chosen.history.genes));
                CHECK(std::ranges::adjacent_find(drawn) == drawn.end());
            }
    }

    static void everyLineageCanBeDrawnAlone() {
        for (const Model& model : models())
            for (int seed = 0; seed < 25 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                const AnswerPtr answer = reconcile(randomRequest(random, model.id, 7, 10), {});
                currentCase() += concat(" seed ", seed);
                const ChosenHistory chosen{answer->samples(1, seed, {})[0]};
                const std::vector<Signature> below = chosen.history.signatures();
                const std::vector<int> genes = chosen.history.geneCounts();
                for (int node = 0; node < chosen.history.size(); ++node) {
                    if (genes[node] == 0) continue;
                    const Drawing drawing =
                        historyFigureOf(*answer, chosen, {.family = {.part = below[node]}}, {}).drawing;
                    checkWhole(drawing);
                    CHECK_EQUAL(countOf(drawing, "gene-name"), genes[node]);
                }
            }
    }

    static void aSubfamilyThatIsNotThereIsRefused() {
        const Request request = requestOf(datedTree, twoSubfamilies, "dl");
        QVERIFY(mentions(refusalOf([&] { drawingOf(request, {.family = {.subfamily = 3}}); }), "2 subfamilies"));
    }

    static void greyscaleTellsSubfamiliesApartByTheirLines() {
        const Drawing drawing =
            drawingOf(requestOf(datedTree, twoSubfamilies, "dl"), {.colourSubfamilies = true, .greyscale = true});
        std::set<Dash> dashes;
        for (const Shape& shape : drawing.shapes)
            if (shape.classes == "lineage") dashes.insert(shape.style.dash);
        QCOMPARE(sizeOf(dashes), 2);
    }

    static void theLegendListsOnlyWhatIsDrawn() {
        const Drawing drawing = drawingOf(requestOf(datedTree, "((A,B),C);", "dl"), {});
        QVERIFY(textOf(drawing, "Speciation (2)") != nullptr);
        QVERIFY(textOf(drawing, "Duplication (") == nullptr && textOf(drawing, "Loss (") == nullptr);
    }

    static void namesThatRepeatTheirSpeciesCanBeLeftOut() {
        const Drawing drawing = drawingOf(requestOf(datedTree, "((A_1,B_fliA),C);", "dl"), {.repeatedNames = false});
        QCOMPARE(countOf(drawing, "gene-name"), 1);
        QVERIFY(textOf(drawing, "B_fliA") != nullptr);
    }

    static void linearTimePutsEveryForkAtItsDate() {
        const std::string crowded = "(((A:1,B:1):0.001,C:1.001):2.999,D:4);";
        for (const char* model : {"dl", "dtl"}) {
            const Drawing drawing =
                drawingOf(requestOf(crowded, "(((A,B),C),D);", model), {.linearTime = true, .timeUnit = "Myr"});
            std::vector<double> x;
            for (const Shape& shape : drawing.shapes)
                if (shape.classes == "speciation") x.push_back(shape.at.x);
            const double today = textOf(drawing, "0")->at.x;
            QCOMPARE(sizeOf(x), 3);
            QVERIFY(std::abs((today - x[1]) / (today - x[0]) - 1.001 / 4) < 1e-6);
            QVERIFY(std::abs((today - x[2]) / (today - x[0]) - 1.0 / 4) < 1e-6);
            QCOMPARE(textOf(drawing, "Time before")->text, "Time before present, Myr");
        }
    }

    static void numbersStayUprightWithTheRootAtTheTop() {
        int supports = 0;
        for (int seed = 0; seed < 10; ++seed) {
            Random random(seed);
            const Drawing drawing =
                drawingOf(randomRequest(random, "dtl", 8, 12), {.rootAtTop = true, .supports = true});
            supports += countOf(drawing, "support");
            for (const Shape& shape : drawing.shapes)
                if (shape.form == Shape::Text && parseNumber(shape.text)) QVERIFY(!shape.turned);
        }
        QVERIFY(supports > 0);
    }

    static void aShortcutIntoItsOwnCladeNeedsNoDetour() {
        const Drawing drawing =
            drawingOf(requestOf("((((A,(B)#H1:::0.7),C),#H1:::0.3),D);", "(((A,B),C),D);", "dl-switching"), {});
        for (const Shape& shape : drawing.shapes)
            if (shape.classes == "arc" || shape.classes == "arc off") QVERIFY(shape.bounds.width() < 40);
        QVERIFY(textOf(drawing, "H1 γ 0.7") != nullptr);
    }
};

RETICULE_SUITE(RoomTest)
#include "room_test.moc"
