// The checklist of a finished figure, on seeded random input.
#include "core/layout/analyses/highway_figure.h"
#include "core/layout/analyses/plain_tree.h"
#include "core/layout/graph/graph_outline.h"
#include "tests/support/cases.h"
#include "tests/support/checklist.h"
#include "ui/render/export.h"
#include "ui/render/figures.h"
#include "ui/render/graphviz.h"
#include "ui/render/painter.h"

#include <QDir>
#include <QImage>
#include <QXmlStreamReader>

#include <algorithm>
#include <set>
#include <span>

using namespace reticule;
using namespace reticule::test;

namespace {

void checkFigure(const AnswerPtr& result, const ChosenHistory& chosen, const FigureOptions& options) {
    const Drawing drawing = historyFigureOf(*result, chosen, options, {}).drawing;
    checkTextIsClear(drawing);
    checkLineages(drawing);
    if (QTest::currentTestFailed())
        writeFile(QDir::temp().filePath("reticule-layout-failure.svg"), encode(drawing, FigureFormat::Svg));
    CHECK(drawing.bounds().width() > 0.9 * drawing.page.width() &&
          drawing.bounds().height() > 0.9 * drawing.page.height());
    if (!options.folded.empty()) return;
    CHECK((EventCounts{countOf(drawing, "speciation"), countOf(drawing, "duplication"), countOf(drawing, "transfer"),
                       countOf(drawing, "conversion"), countOf(drawing, "loss"),
                       countOf(drawing, "coalescence")} == chosen.history.counts()));
    CHECK_EQUAL(countOf(drawing, "gene-name"), options.geneNames ? sizeOf(*chosen.history.genes) : 0);
}

/// All that follows a box happens, and one of what follows an "or". So the marked nodes are one such walk.
void checkChoices(const GraphOutline& outline, const AnswerPtr& result) {
    const std::vector<GraphNode>& nodes = outline.nodes;
    std::vector<int> marked(nodes.size());
    for (const GraphEdge& edge : outline.edges) {
        marked[edge.from] += edge.shown ? 1 : 0;
        if (nodes[edge.from].shown && nodes[edge.from].kind != GraphNode::Choice)
            CHECK(edge.shown && nodes[edge.to].shown);
    }
    for (int i = 0; i < sizeOf(nodes); ++i)
        if (nodes[i].kind == GraphNode::Choice) CHECK(nodes[i].shown == (marked[i] > 0));
    if (result->count() != "1") CHECK(std::ranges::count(nodes, GraphNode::Choice, &GraphNode::kind) > 0);
}

std::vector<std::string> speciesOrderOf(const Drawing& drawing) {
    std::vector<std::string> names;
    for (const Shape& shape : drawing.shapes)
        if (shape.classes == "species-name") names.push_back(shape.text);
    return names;
}

FigureOptions randomOptions(Random& random, const Network& network) {
    FigureOptions options;
    for (bool* flag :
         {&options.rootAtTop, &options.asTree, &options.hideEmpty, &options.innerLabels, &options.supports})
        *flag = random.chance(0.3);
    options.colourSubfamilies = random.chance(0.3);
    options.geneNames = random.chance(0.8);
    options.geneSize = random.between(8, 16);
    options.speciesSize = random.between(8, 24);
    while (random.chance(0.3)) options.folded.insert(network[SpeciesId{random.below(network.size())}].name);
    return options;
}

} // namespace

class LayoutTest : public QObject {
    Q_OBJECT

private slots:
    static void everyFigureMeetsTheChecklist() {
        for (const Model& model : models())
            for (int seed = 0; seed < 400 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                const AnswerPtr result = reconcile(randomRequest(random, model.id, 10, 18, 6), {});
                const ChosenHistory chosen{result->samples(1, seed, {})[0]};
                const FigureOptions options =
                    seed % 2 == 0 ? FigureOptions() : randomOptions(random, result->network());
                currentCase() += concat(" seed ", seed);
                checkFigure(result, chosen, options);
            }
    }

    /// Small families leave most of the species empty.
    static void hiddenAndFoldedCladesMeetTheChecklist() {
        for (const Model& model : models())
            for (int seed = 0; seed < 400 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                const AnswerPtr result = reconcile(randomRequest(random, model.id, 9, 6, 4), {});
                FigureOptions options = randomOptions(random, result->network());
                options.hideEmpty = true;
                currentCase() += concat(" seed ", seed);
                checkFigure(result, {result->samples(1, seed, {})[0]}, options);
            }
    }

    static void aTransferMayPassThroughAHiddenClade() {
        const AnswerPtr result =
            reconcile(requestOf("((S8:4,((S6:1,S5:1):1,S2:2):2):2,((S3:4,(S4:3,S1:3):1):1,S7:5):1);",
                                "((((S8_3,S8_4),S2_5,S4_2),(S8_1,S8_6)),S7_7);", "dtl"),
                      {});
        for (const History& history : result->samples(100, 1, {})) checkFigure(result, {history}, {.hideEmpty = true});
    }

    static void arrowsPointBackInTimeOnlyIfTheHistorySaysSo() {
        for (const char* model : {"dtl", "dtl-undated", "lgt"})
            for (int seed = 0; seed < 60; ++seed) {
                Random random(seed);
                const AnswerPtr result = reconcile(randomRequest(random, model, 12, 50), {});
                const ChosenHistory chosen = shownOf(*result);
                const Drawing drawing = historyFigureOf(*result, chosen, {}, {}).drawing;
                for (const Shape& shape : drawing.shapes)
                    if (shape.classes == "arrow")
                        CHECK(shape.paths.back().back().x >= shape.paths[0][0].x - 0.01 ||
                              chosen.timeConsistent == false);
            }
    }

    static void twoHighwaysNeverShareALine() {
        const Dataset data = datasetOf("((((A,#LGT1),(B,#LGT2)),(C)#LGT1),(D)#LGT2);", "(A,B);");
        const FigureOptions options{.rotated = std::set<std::string>()};
        const PlainTree tree(*data.species, options, 20, true);
        const auto& hybrids = tree.network.reticulations();
        QVERIFY(std::abs(tree.at[hybrids[0]].x - tree.at[hybrids[1]].x) > 5);
    }

    static void theHighwaysOfARowAreUpright() {
        for (int seed = 0; seed < 100; ++seed) {
            Random random(seed);
            const auto tree = randomRequest(random, "dtl", 14, 1).species;
            const auto anyBranch = [&] { return SpeciesId{random.below(tree->network.size())}; };
            HighwayRow row{HighwayNetwork(tree)};
            for (int tries = 0; tries < 8; ++tries)
                if (const auto ways = row.network.with({anyBranch(), anyBranch()}); !ways.empty())
                    row.network = ways[0];
            const Drawing drawing = drawHighways(*tree, row, {}, {}, measureIn());
            for (const Shape& shape : drawing.shapes)
                if (shape.classes == "highway") CHECK(std::abs(shape.paths[0][0].x - shape.paths[0][1].x) < 0.01);
        }
    }

    static void speciesKeepTheirOrderUnderAToggle() {
        for (int seed = 0; seed < 30; ++seed) {
            Random random(seed);
            Request request = randomRequest(random, "dl-switching", 12, 20, 5);
            const auto order = [&] {
                const AnswerPtr result = reconcile(request, {});
                return speciesOrderOf(historyFigureOf(*result, shownOf(*result), {}, {}).drawing);
            };
            const std::vector<std::string> before = order();
            const Network& network = request.species->network;
            for (const SpeciesId hybrid : network.reticulations())
                request.pins[network[hybrid].name] = network[network[hybrid].arcs[1].parent].name;
            CHECK(order() == before);
        }
    }

    static void thePaletteHasContrastInEveryTheme() {
        std::vector<Ink> inks{Ink::Text, Ink::Muted, Ink::Duplication, Ink::Transfer, Ink::Conversion};
        for (int i = 0; i < familyInks; ++i) inks.push_back(familyInk(i));
        for (const Theme theme : {Theme{}, Theme{true}, Theme{false, true}})
            for (const Ink ground : {Ink::Paper, Ink::Tube, Ink::Band})
                for (const Ink ink : inks) {
                    const auto [low, high] =
                        std::minmax({luminanceOf(rgbOf(ink, theme)), luminanceOf(rgbOf(ground, theme))});
                    QVERIFY2((high + 0.05) / (low + 0.05) >= 4.5,
                             concat("ink ", static_cast<int>(ink), " on ", static_cast<int>(ground)).c_str());
                }
    }

    static void theGraphHoldsEveryEventAndMarksTheHistory() {
        for (const char* model : tableModels)
            for (int seed = 0; seed < 150; ++seed) {
                Random random(seed);
                Request request = randomRequest(random, model, 7, 12, 3, 3);
                request.settings.root = seed % 2 == 0 ? RootChoice::Best : RootChoice::Keep;
                const AnswerPtr result = reconcile(request, {});
                const History history = result->samples(1, seed, {})[0];
                const std::vector<EventKey> keys = keysOf(history);
                const HistoryGraph graph = result->graph({mostJoinedSwitchings}, {});
                const GraphOutline compact = compactGraph(graph, result->network(), history, {});
                for (const HistoryGraph::Part& each : graph.parts)
                    for (const SupportedEvent& event : each.histories->events()) {
                        const int node = compact.find(event.key);
                        CHECK(node >= 0 || event.key.move == Move::Leaf);
                        if (node >= 0) CHECK(compact.nodes[node].shown == (std::ranges::count(keys, event.key) > 0));
                    }
                checkChoices(compact, result);
                const GraphOutline whole = wholeGraph(graph, result->network(), history, {}, 1'000'000);
                CHECK_EQUAL(sizeOf(whole.nodes), result->graph({}, {}).parts[0].histories->graph().size() +
                                                     sizeOf(result->graph({}, {}).parts[0].histories->graph().events));
                std::set<EventKey> marked;
                for (const GraphNode& node : whole.nodes)
                    if (node.shown && node.key.move != Move::Pass) marked.insert(node.key);
                std::set<EventKey> expected(keys.begin(), keys.end());
                std::erase_if(expected, [](const EventKey& key) { return key.move == Move::Pass; });
                CHECK(marked == expected);
                const GraphOutline part = wholeGraph(graph, result->network(), history, keys[0], 5);
                CHECK_EQUAL(sizeOf(part.nodes) + part.hidden, sizeOf(whole.nodes));
            }
    }

    static void tiedRootsAreAChoiceInTheGraph() {
        const AnswerPtr result = reconcile(requestOf("(A,B);", "(A_1,A_2,A_3);", "dl"), {});
        const GraphOutline outline =
            compactGraph(result->graph({}, {}), result->network(), shownOf(*result).history, {});
        QCOMPARE(std::ranges::count(outline.nodes, GraphNode::Choice, &GraphNode::kind), 1);
        QCOMPARE(std::ranges::count(outline.nodes, "Root beside", &GraphNode::title), 3);
    }

    static void oddNamesStayTextInFigures() {
        const AnswerPtr result = reconcile(requestOf(R"((('<b>&"x"','back\N'),'Ærø 鱼');)",
                                                     R"(((('<b>&"x"','Ærø 鱼'),'back\N'),'Ærø 鱼');)", "dtl-undated"),
                                           {});
        const ChosenHistory chosen = shownOf(*result);
        for (const Drawing& drawing : {historyFigureOf(*result, chosen, {.title = "<i>\x01"}, {}).drawing,
                                       compactGraphOf(*result, chosen, 0.2, {}, {})}) {
            QXmlStreamReader xml(encode(drawing, FigureFormat::Svg));
            QString text;
            while (!xml.atEnd()) text += xml.readNext() == QXmlStreamReader::Characters ? xml.text().toString() : "";
            QVERIFY(!xml.hasError() && text.contains("<b>&\"x\"") && text.contains("Ærø 鱼"));
            QVERIFY(encode(drawing, FigureFormat::Pdf).startsWith("%PDF"));
            QCOMPARE(QImage::fromData(encode(drawing, FigureFormat::Png, 25.4)).width(), 300);
        }
    }

    static void aLayoutCanBeCancelledAndItsChildMayDie() {
        const GraphSkeleton skeleton{{{50, 20}, {50, 20}}, {{0, 1}}};
        const GraphPlacement placed = placeGraph(skeleton, {});
        QVERIFY(placed.centres[0].y + 20 < placed.centres[1].y && placed.splines[0].size() >= 4);
        for (const QStringList& command :
             {QStringList{"sh", "-c", "kill -KILL $$"}, {"sh", "-c", "echo 1"}, {"no-such-program"}})
            QVERIFY(mentions(refusalOf([&] { placeGraph(skeleton, {}, command); }), "DOT or SIF"));
        const std::stop_source stop;
        // Without being killed, this child would outlast the test's time-out.
        QVERIFY_THROWS_EXCEPTION(
            Cancelled,
            placeGraph(skeleton, {stop.get_token(), {}, [&](double, const std::string&) { stop.request_stop(); }},
                       {"sleep", "100000"}));
    }
};

RETICULE_SUITE(LayoutTest)
#include "layout_test.moc"
