// Seeded round trips through each writer and its reader.
#include "core/io/graph_writer.h"
#include "core/io/newick_writer.h"
#include "core/io/result_json.h"
#include "core/io/tables.h"
#include "core/phylo/displayed_tree.h"
#include "tests/reference/validator.h"
#include "tests/support/cases.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRegularExpression>

#include <algorithm>
#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::vector<std::string> oddNames{"<b>&\"x\"", "=1+1", "../x", "Ærø 鱼", "back\\N", "it's (a,b):#1;"};

/// A family with one gene in each oddly named species, named alike.
AnswerPtr oddResult() {
    std::string tree = "Z";
    for (const std::string& name : oddNames)
        tree = concat('(', tree, ",'", QString::fromStdString(name).replace("'", "''").toStdString(), "')");
    return reconcile(requestOf(tree, tree, "dl"), {});
}

int occurrences(const std::string& text, const char* part) {
    return static_cast<int>(QByteArray::fromStdString(text).count(part));
}

std::string recPhyloXml(const std::string& clades) {
    return "<recPhylo><spTree><phylogeny><clade><name>r</name><clade><name>x</name><clade><name>A</name></"
           "clade><clade><name>B</name></clade></clade><clade><name>C</name></clade></clade></phylogeny></spTree>"
           "<recGeneTree><phylogeny>" +
           clades + "</phylogeny></recGeneTree></recPhylo>";
}

/// Events as "kind place", such as "leaf A".
std::string clade(const std::vector<std::string>& events, const std::string& children = "") {
    std::string out = "<clade><eventsRec>";
    for (const std::string& event : events)
        out += concat('<', event.substr(0, event.find(' ')),
                      event.starts_with("transferBack") ? " destinationSpecies='" : " speciesLocation='",
                      event.substr(event.find(' ') + 1), "'/>");
    return concat(out, "</eventsRec>", children, "</clade>");
}

} // namespace

class WritingTest : public QObject {
    Q_OBJECT

private slots:
    static void aNetworkSurvivesExtendedNewick() {
        for (int seed = 0; seed < 200; ++seed) {
            Random random(seed);
            const Network network = randomRequest(random, "lgt", 10, 1, 8).species->network;
            const Network again = simulate::speciesOf(writeNetwork(network)).network;
            CHECK_EQUAL(again.size(), network.size());
            for (const SpeciesId x : network.upwards()) {
                const auto parentsOf = [&](const Network& of) {
                    std::set<std::pair<bool, std::string>> parents;
                    for (const Arc& arc : of[of.find(network[x].name)].arcs)
                        parents.emplace(parents.empty(), of[arc.parent].name);
                    return parents;
                };
                CHECK(parentsOf(again) == parentsOf(network));
            }
        }
    }

    static void aResolvedTreeAndItsDisplayedTreeCostTheSameAgain() {
        for (int seed = 0; seed < 100; ++seed) {
            Random random(seed);
            Request request = randomRequest(random, "dl-switching", 8, 12, 4, 4);
            request.settings.root = RootChoice::Best;
            const AnswerPtr result = reconcile(request, {});
            const History history = shownOf(*result).history;
            for (const std::string& genes : {writeGeneTree(history, request.family->tree),
                                             writeNhx(history, request.family->tree, result->network())})
                CHECK_EQUAL(costOf(requestOf(writeNetwork(displayedTree(result->network(), result->switching()).tree),
                                             genes, "dl", request.settings.costs),
                                   {})
                                .cost,
                            costOf(request, {}).cost);
        }
    }

    static void aGeneTreeKeepsItsSupportsAndLengths() {
        const AnswerPtr result =
            reconcile(requestOf("((A,B),(C,D));", "(A_1:1,B_1:2,((C_1:3,B_2:1)70:1,D_1:4)90:6);", "dtl-undated"), {});
        const std::string nhx = writeNhx(shownOf(*result).history, result->request().family->tree, result->network());
        for (const char* part : {"B_2:1[&&NHX:S=B:H=Y@C@B]", ")70:1[&&NHX:S=C:D=N]", ")90:3["})
            QVERIFY2(mentions(nhx, part), nhx.c_str());
    }

    static void namesWithEqualsSignsOrBackslashesAreQuoted() {
        const AnswerPtr result = reconcile(requestOf("(A,B);", R"(('A_len=300','B_x\y');)", "dl"), {});
        const std::string text = writeGeneTree(shownOf(*result).history, {});
        QVERIFY2(mentions(text, "'A_len=300'") && mentions(text, R"('B_x\y')"), text.c_str());
    }

    static void nhxHasANodeForEachTransfer() {
        int lost = 0;
        for (const char* model : {"dtl", "dtl-undated", "lgt", "lgt-switching"})
            for (int seed = 0; seed < 100; ++seed) {
                Random random(seed);
                const Request request = randomRequest(random, model, 8, 14);
                const History history = reconcile(request, {})->samples(1, seed, {})[0];
                const std::string text = writeNhx(history, request.family->tree, request.species->network);
                const int leaves = occurrences(text, "*LOST");
                CHECK_EQUAL(occurrences(text, ":H=Y@"), history.counts().transfers);
                CHECK_EQUAL(occurrences(text, "("), sizeOf(*history.genes) + leaves - 1);
                const Request again = requestOf(writeNetwork(request.species->network), text, "dl");
                CHECK_EQUAL(again.family->tree.size(), request.family->tree.size());
                lost += leaves;
            }
        QVERIFY(lost > 20);
    }

    static void aTransferLossKeepsTheLengthOfItsEdge() {
        const Request request =
            requestOf("((C:3,D:3):2,(F:4,((B:1,E:1):1,A:2):2):1);", "(A_2:1,(F_0:2,B_1:3):4);", "dtl");
        const AnswerPtr result = reconcile(request, {});
        const std::string text = writeNhx(shownOf(*result).history, request.family->tree, result->network());
        QVERIFY2(mentions(text, "*LOST:0[&&NHX:S=") && mentions(text, "B_1:3["), text.c_str());
    }

    static void everyModelsEventsSurviveRecPhyloXml() {
        int crossings = 0;
        int replacements = 0;
        for (const Model& model : models())
            for (int seed = 0; seed < (model.switching ? 600 : 100) && model.hasCosts(); ++seed) {
                Random random(seed);
                const Model& twin =
                    model.needs == Needs::Network && !model.switching ? *findModel("dtl-undated") : model;
                // Without a switching, only a history in a tree can be written.
                Request request = randomRequest(random, twin.id, 8, 14);
                request.settings.model = &model;
                if (seed % 10 == 0 && model.hasProbabilities) request.settings.method = Method::Probability;
                const AnswerPtr result = reconcile(request, {});
                const History history = shownOf(*result).history;
                const std::string text =
                    writeRecPhyloXml(result->network(), result->switching(), {{"one", history}, {"two", history}});
                const Reconciliations read = readRecPhyloXml(decode("out.xml", text));
                CHECK_EQUAL(read.families[1].name, "two");
                const History& again = read.families[0].history;

                // The three things that the format cannot hold, and that are told.
                EventCounts expected = history.counts();
                const int conversions = std::exchange(expected.conversions, 0);
                const auto whole = static_cast<int>(std::ranges::count_if(history.nodes, [](const HistoryNode& node) {
                    return node.event == Event::Transfer && node.children[1] < 0;
                }));
                const auto replacing =
                    static_cast<int>(std::ranges::count_if(history.nodes, [&](const HistoryNode& node) {
                        return node.parent >= 0 && history[node.parent].event == Event::Transfer && !node.transferred &&
                               node.event != Event::Loss && node.at != history[node.parent].at;
                    }));
                CHECK(model.transfers == Transfers::AlongArcs || whole + replacing == 0);
                expected.duplications += conversions;
                expected.speciations += replacing;
                expected.losses += conversions + whole + replacing;
                replacements += replacing;
                crossings += whole;
                CHECK(again.counts() == expected);
                CHECK_EQUAL(recPhyloXmlChanges(history).empty(), conversions + whole + replacing == 0);
                CHECK_EQUAL(again.genes->size(), history.genes->size());
                // The reader makes a pass for each species node that a file skips.
                CHECK_EQUAL(std::ranges::count(again.nodes, Event::Pass, &HistoryNode::event), 0);
                CHECK_EQUAL(occurrences(text, "<transferBack"), occurrences(text, "<branchingOut"));
                CHECK(!QString::fromStdString(text).contains(QRegularExpression("<leaf[^>]*timeSlice")));
            }
        QVERIFY(crossings > 0 && replacements > 0);
        QVERIFY(
            mentions(refusalOf([] { writeRecPhyloXml(simulate::speciesOf("((A,(B)#H1),(#H1,C));").network, {}, {}); }),
                     "cannot hold"));
    }

    static void otherProgramsDialectsAreRead() {
        const auto countsOf = [](const std::string& clades) {
            return readRecPhyloXml(decode("in.xml", recPhyloXml(clades))).families[0].history.counts();
        };
        QVERIFY((countsOf(clade({"speciationLoss r", "speciationLoss x", "leaf A"})) == EventCounts{2, 0, 0, 0, 2}));
        QVERIFY((countsOf(clade({"speciation r"},
                                clade({"loss "}) + clade({"speciationOutLoss C", "transferBack A", "leaf A"}))) ==
                 EventCounts{1, 0, 1, 0, 2}));
        const std::string unsampled =
            clade({"speciationOut A"},
                  clade({"leaf A"}) + clade({"bifurcationOut "},
                                            clade({"transferBack B", "leaf B"}) + clade({"transferBack C", "leaf C"})));
        QCOMPARE(countsOf(unsampled).transfers, 3);
        QVERIFY(std::ranges::any_of(readRecPhyloXml(decode("in.xml", recPhyloXml(unsampled))).species->network.nodes(),
                                    &SpeciesNode::unsampled));
        QVERIFY(mentions(refusalOf([&] { countsOf(clade({"leaf Q"})); }), "“Q”"));
        QVERIFY(mentions(refusalOf([&] { countsOf(clade({"duplication A"}, clade({"leaf A"}) + clade({"leaf C"}))); }),
                         "no transfer"));
        QVERIFY(mentions(refusalOf([&] {
                             countsOf(clade({"duplication A"}, clade({"leaf A"}) + clade({"loss ", "leaf A"})));
                         }),
                         "no event can follow"));
    }

    static void theFilesOfOneRunOpenTogether() {
        const SourceFile first = decode("run/one.xml", recPhyloXml(clade({"leaf A"})));
        const SourceFile second = decode("run/two.xml", recPhyloXml(clade({"speciationLoss x", "leaf B"})));
        const Dataset data = loadDataset(withFiles({}, {first, decode("run/counts.txt", "S:1"), second}), {});
        QCOMPARE(sizeOf(data.families), 2);
        QVERIFY(data.families[1].name == "two" && data.families[1].imported->counts().losses == 1);
        const AnswerPtr other = reconcile(requestOf("((A,C),B);", "(A,B);", "dl"), {});
        const SourceFile third =
            decode("three.xml", writeRecPhyloXml(other->network(), {}, {{"", shownOf(*other).history}}));
        QVERIFY(refusalOf([&] { withFiles({}, {first, third}); }).starts_with("three.xml: Its species tree is not"));
    }

    static void oddNamesStayText() {
        const AnswerPtr result = oddResult();
        const ChosenHistory chosen = shownOf(*result);
        const Network viaNewick = simulate::speciesOf(writeGeneTree(chosen.history, {})).network;
        const Reconciliations viaXml =
            readRecPhyloXml(decode("out.xml", writeRecPhyloXml(result->network(), {}, {{"", chosen.history}})));
        std::set<std::string> inJson;
        for (const auto node : QJsonDocument::fromJson(familyJson(*result, chosen, {}).c_str())["history"].toArray())
            inJson.insert(node.toObject()["gene"].toString().toStdString());
        for (const std::string& name : oddNames)
            QVERIFY2(viaNewick.find(name) != noSpecies && viaXml.species->network.find(name) != noSpecies &&
                         inJson.contains(name),
                     name.c_str());
        QCOMPARE(tsvRow({"=1+1", "-x", "@y", "a\tb", "say \"x\"", "Ærø"}),
                 "'=1+1\t'-x\t'@y\ta b\t\"say \"\"x\"\"\"\tÆrø\n");
        const std::string dot = writeDot(result->graph({}, {}).parts[0].histories->graph(), result->network());
        QVERIFY(mentions(dot, "\"<b>&amp;\\\"x\\\"\\n") && mentions(dot, "\"back\\\\N\\n"));
    }

    static void theSifHasAUniqueNameForEachNode() {
        for (int seed = 0; seed < 20; ++seed) {
            Random random(seed);
            const AnswerPtr result = reconcile(randomRequest(random, "dtl", 10, 20), {});
            const Graph& graph = result->graph({}, {}).parts[0].histories->graph();
            std::set<std::string> names;
            for (const std::string& line : splitAt(writeSif(graph, result->network()), "\n")) {
                const std::vector<std::string> cells = splitAt(line, "\t");
                CHECK_EQUAL(cells.size(), 3U);
                names.insert({cells[0], cells[2]});
            }
            CHECK_EQUAL(sizeOf(names), graph.size() + sizeOf(graph.events));
        }
    }

    static void numbersReadWell() {
        QCOMPARE(readable("4608"), "4,608");
        QCOMPARE(readable("544916835296870400"), "5.4 × 10¹⁷");
        QCOMPARE(readable("9990000000"), "1.0 × 10¹⁰");
        QCOMPARE(percentage(0.9996, false), ">99%");
        QCOMPARE(formatCost(parseCost("0.1").value_or(0) + parseCost("0.2").value_or(0)), "0.3");
        for (const char* bad : {"0", "-1", "x", "1e9", "0.0000001", "nan"}) QVERIFY(!parseCost(bad));
    }
};

RETICULE_SUITE(WritingTest)
#include "writing_test.moc"
