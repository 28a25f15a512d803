// The summary and the analyses' figures, laid out for a room, on seeded random input.
#include "core/histories/branch_means.h"
#include "core/histories/subfamilies.h"
#include "core/layout/analyses/cost_figures.h"
#include "core/layout/analyses/highway_figure.h"
#include "core/layout/analyses/overview_figure.h"
#include "core/layout/gene_tree_figure.h"
#include "core/layout/summary/summary_figure.h"
#include "core/models/reconcile.h"
#include "tests/support/cases.h"
#include "ui/render/painter.h"

#include <algorithm>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::array rooms{Room::ofPaper(170, 230), Room::ofPaper(120, 150), Room{760, 480, true}};

void checkTextIsClear(const Drawing& drawing) {
    for (const Shape& text : drawing.shapes) {
        if (text.form != Shape::Text) continue;
        CHECK(text.font.size >= Room::leastText);
        for (const Shape& other : drawing.shapes) {
            const bool isMark = other.form == Shape::Circle || other.item.kind == Item::Node;
            const bool isOwnBadge = other.form == Shape::Circle && other.at == text.at;
            if (&other != &text && (other.form == Shape::Text || isMark) && !isOwnBadge)
                QVERIFY2(!text.bounds.grown(-0.4).meets(other.bounds),
                         concat(text.text, " touches ", other.text, other.classes, " in ", currentCase()).c_str());
        }
    }
}

void checkFits(const Drawing& drawing, const Room& room) {
    checkTextIsClear(drawing);
    const double scale = room.width / drawing.zoom / drawing.page.width();
    CHECK(drawing.room == room.at(drawing.zoom));
    QVERIFY2(scale < 1.1 && scale >= (room.onScreen ? 0.999 : Room::leastScale),
             concat("A scale of ", scale, " in ", currentCase()).c_str());
    CHECK(room.onScreen || scale * drawing.page.height() <= room.height + 1);
}

/// Of the numbers in the texts of a class, whatever their signs.
int sumOf(const Drawing& drawing, std::string_view classes) {
    int sum = 0;
    for (const Shape& shape : drawing.shapes)
        if (shape.classes == classes) sum += std::stoi(shape.text.substr(shape.text.find_first_of("0123456789")));
    return sum;
}

int countOf(const Drawing& drawing, std::string_view classes) {
    return static_cast<int>(std::ranges::count(drawing.shapes, classes, &Shape::classes));
}

HistoryFigure summaryOf(const Request& request, const Answer& answer, const History& history,
                        const FigureOptions& options) {
    return drawSummary({*request.species, history, answer.switching()}, options, measureIn());
}

} // namespace

class SummaryTest : public QObject {
    Q_OBJECT

private slots:
    static void itsNumbersAreThoseOfTheHistory() {
        for (int seed = 0; seed < 120; ++seed) {
            Random random(seed);
            const Request request = randomRequest(random, tableModels[seed % tableModels.size()], 10, 30);
            const AnswerPtr answer = reconcile(request, {});
            const History history = shownOf(*answer).history;
            const Drawing drawing = summaryOf(request, *answer, history, {.hideEmpty = random.chance(0.5)}).drawing;
            BranchMeans means;
            means.add(history);
            CHECK_EQUAL(sumOf(drawing, "duplications"), history.counts().duplications);
            CHECK_EQUAL(sumOf(drawing, "transfers_in"), history.counts().transfers);
            CHECK_EQUAL(sumOf(drawing, "losses"), history.counts().losses);
            CHECK_EQUAL(sumOf(drawing, "subfamily-copies") + countOf(drawing, "one-copy"), sizeOf(*history.genes));
            CHECK_EQUAL(countOf(drawing, "subfamily"), Subfamilies(history, *request.species).count());
            for (const Shape& shape : drawing.shapes)
                if (shape.classes == "copies")
                    CHECK_EQUAL(shape.text, decimal(means.at(SpeciesId{shape.item.index}, Measure::Copies)));
        }
    }

    static void itFitsItsRoom() {
        for (int seed = 0; seed < 120; ++seed) {
            Random random(seed);
            const Request request = randomRequest(random, tableModels[seed % tableModels.size()], 16, 60);
            const AnswerPtr answer = reconcile(request, {});
            const History history = shownOf(*answer).history;
            for (const Room& room : rooms)
                checkFits(summaryOf(request, *answer, history, {.room = room}).drawing, room);
        }
    }

    static void subfamiliesWithNoRoomArePooled() {
        std::string genes = "(A_0,B_0)";
        for (int i = 1; i < 60; ++i) genes = concat('(', genes, ",(A_", i, ",B_", i, "))");
        const Request request = requestOf("(A,B);", genes + ";", "dl");
        const AnswerPtr answer = reconcile(request, {});
        const Drawing drawing = summaryOf(request, *answer, shownOf(*answer).history, {.room = rooms[0]}).drawing;
        checkFits(drawing, rooms[0]);
        CHECK_EQUAL(sizeOf(drawing.liberties), 1);
        CHECK_EQUAL(sumOf(drawing, "subfamily-copies") + countOf(drawing, "one-copy"), 120);
    }

    static void theOverviewNamesItsRowsAndDrawsItsTransfers() {
        const Request request = requestOf("((A,B),((C,D),E));", "(A,B);", "dtl-undated");
        const Network& network = request.species->network;
        Overview overview{.families = 1};
        overview.branches.resize(network.size());
        for (auto& tallies : overview.branches) tallies.fill({2, {{0, 2}}});
        overview.transfers[{network.find("A"), network.find("D")}] = {2, {{0, 2}}};
        for (const Room& room : rooms) {
            const Drawing drawing =
                drawOverview(overview, *request.species, request.settings, {.room = room}, measureIn()).drawing;
            checkFits(drawing, room);
            CHECK_EQUAL(countOf(drawing, "ancestor-name"), 4);
            CHECK_EQUAL(countOf(drawing, "transfer-arrow"), 1);
            CHECK_EQUAL(countOf(drawing, "scale"), sizeOf(measureIds));
        }
    }

    static void theOtherFiguresFitTheirRooms() {
        for (int seed = 0; seed < 10; ++seed) {
            Random random(seed);
            const Request request = randomRequest(random, "dtl", 12, 25);
            const AnswerPtr answer = reconcile(request, {});
            const ChosenHistory chosen = shownOf(*answer);
            const CostMap map = mapCosts(request, costLimitFor({}), {});
            const ShuffleTest test = shuffleTest(request, 20, seed, 1, {});
            const HighwayRow row{HighwayNetwork(request.species)};
            const Settings settings{.model = request.settings.model};
            for (const Room& room : rooms) {
                checkFits(drawGeneTree({*answer, chosen}, {.room = room}, measureIn()), room);
                checkFits(drawCostMap(map, settings, {}, "", measureIn(), room), room);
                checkFits(drawShuffleTest(test, request.settings, measureIn(), room), room);
                checkFits(drawHighways(*request.species, row, {}, {.room = room}, measureIn()), room);
            }
        }
    }
};

RETICULE_SUITE(SummaryTest)
#include "summary_test.moc"
