// Species trees that other programs put in recPhyloXML: with repeated names, several at once, and beside free life.
#include "core/io/recphyloxml.h"
#include "tests/support/driver.h"

#include <QRegularExpression>

#include <algorithm>

using namespace reticule;
using namespace reticule::test;

namespace {

std::string node(const std::string& name, const std::string& children = "") {
    return concat("<clade><name>", name, "</name>", children, "</clade>");
}

std::string eventAt(const std::string& kind, const std::string& place, const std::string& children = "") {
    return concat("<clade><name>g</name><eventsRec><", kind, " speciesLocation='", place, "'/></eventsRec>", children,
                  "</clade>");
}

std::string leaf(const std::string& place) { return eventAt("leaf", place); }

/// The same clade, after a transfer.
std::string arriving(const std::string& place, std::string clade) {
    const std::string_view events = "<eventsRec>";
    return clade.insert(clade.find(events) + events.size(), concat("<transferBack destinationSpecies='", place, "'/>"));
}

std::string fileOf(const std::vector<std::string>& speciesTrees, const std::string& genes) {
    std::string text = "<recPhylo>";
    for (const std::string& tree : speciesTrees) text += concat("<spTree><phylogeny>", tree, "</phylogeny></spTree>");
    return concat(text, "<recGeneTree><phylogeny>", genes, "</phylogeny></recGeneTree></recPhylo>");
}

Reconciliations read(const std::string& text) { return readRecPhyloXml(decode("in.xml", text)); }

const std::string ab = node("x", node("A") + node("B"));
const std::string cd = node("y", node("C") + node("D"));
const std::string bySupports = node("1", node("1", node("A") + node("B")) + node("1", node("C") + node("D")));
const std::string inBoth =
    eventAt("speciation", "1",
            eventAt("speciation", "1", leaf("A") + leaf("B")) + eventAt("speciation", "1", leaf("C") + leaf("D")));
const std::string betweenTrees =
    eventAt("speciation", "x",
            leaf("A") + eventAt("branchingOut", "B",
                                leaf("B") + arriving("y", eventAt("speciation", "y", leaf("C") + leaf("D")))));
const std::string leavingTheHost = eventAt(
    "speciation", "x", leaf("A") + eventAt("speciation", "FREE_LIVING", leaf("FREE_LIVING") + leaf("FREE_LIVING")));

} // namespace

class RecPhyloXmlTest : public QObject {
    Q_OBJECT

private slots:
    static void repeatedAncestorNamesGiveTheSameHistoryOrARefusal() {
        int refused = 0;
        for (int seed = 0; seed < 300; ++seed) {
            Random random(seed);
            const AnswerPtr result =
                reconcile(randomRequest(random, seed % 2 == 0 ? "dtl" : "dtl-undated", 10, 14), {});
            const Network& tree = result->network();
            const std::string named = writeRecPhyloXml(tree, {}, {{"", shownOf(*result).history}});
            QString text = QString::fromStdString(named);
            for (const SpeciesId x : tree.upwards())
                if (!tree.isLeaf(x))
                    text.replace(QRegularExpression(QString("([\">])%1([\"<])").arg(tree[x].name.c_str())),
                                 random.below(4) == 0 ? "\\1s95\\2" : "\\1s100\\2");
            History got;
            if (const std::string refusal = refusalOf([&] { got = read(text.toStdString()).families[0].history; });
                !refusal.empty()) {
                CHECK(mentions(refusal, " or in "));
                ++refused;
                continue;
            }
            const History wanted = read(named).families[0].history;
            CHECK(std::ranges::equal(got.nodes, wanted.nodes, {}, &HistoryNode::at, &HistoryNode::at));
        }
        QVERIFY(refused < 15);
    }

    static void aDonorThatFitsTwoAncestorsIsRefusedWithBoth() {
        const std::string genes = eventAt("branchingOut", "1", eventAt("loss", "1") + arriving("A", leaf("A")));
        QVERIFY(mentions(refusalOf([&] { read(fileOf({bySupports}, genes)); }), " or in "));
    }

    static void treesWithTheSameNamesInAnotherShapeDoNotOpenTogether() {
        const std::string other = node("1", node("1", node("A") + node("C")) + node("1", node("B") + node("D")));
        const SourceFile first = decode("a.xml", fileOf({bySupports}, leaf("A")));
        const SourceFile second = decode("b.xml", fileOf({other}, leaf("A")));
        QVERIFY(mentions(refusalOf([&] { joinRecPhyloXml({first, second}); }), "Its species tree is not"));
    }

    static void severalSpeciesTreesShareOneFigure() {
        const SourceFile file = decode("in.xml", fileOf({ab, cd}, betweenTrees));
        const Reconciliations both = readRecPhyloXml(joinRecPhyloXml({file, file}));
        QCOMPARE(sizeOf(both.species->network.leaves()), 4);
        QVERIFY((both.families[1].history.counts() == EventCounts{.speciations = 2, .transfers = 1}));

        const std::string withB = node("y", node("B") + node("C"));
        const Reconciliations twice = read(fileOf({ab, withB}, eventAt("speciation", "y", leaf("B") + leaf("C"))));
        QCOMPARE(twice.species->network[(*twice.families[0].history.genes)[0].species].name, "B (tree 2)");
    }

    static void pastedFilesKeepTheirOneSpeciesTree() {
        const Reconciliations pasted = read(fileOf({ab}, leaf("A")) + fileOf({ab}, leaf("B")));
        QVERIFY(pasted.families.size() == 2 && pasted.species->network.size() == 3 && pasted.species->warnings.empty());
    }

    static void freeLivingLineagesHaveABranch() {
        const Reconciliations left = read(fileOf({ab}, leavingTheHost));
        QVERIFY(left.species->network[left.families[0].history.genes->back().species].unsampled);
        QCOMPARE(left.families[0].history.counts().transfers, 1);
        const std::string entering =
            eventAt("speciation", "FREE_LIVING",
                    leaf("A") + eventAt("branchingOut", "FREE_LIVING",
                                        arriving("B", leaf("B")) + eventAt("loss", "FREE_LIVING")));
        QCOMPARE(read(fileOf({ab}, entering)).families[0].history.counts().transfers, 2);
    }

    static void theWindowOpensThemByDrop() {
        const std::vector<std::pair<std::string, std::string>> cases{
            {fileOf({bySupports}, inBoth), "share a name"},
            {fileOf({ab, cd}, betweenTrees), "2 species trees"},
            {fileOf({ab}, leavingTheHost), "FREE_LIVING"}};
        for (const auto& [text, warning] : cases) {
            Driver user;
            user.drop({user.write("in.xml", text)});
            user.settle();
            QVERIFY(user.scene().chosen && !user.scene().problem);
            QVERIFY(mentions(joined(user.scene().data->warnings, " "), warning));
        }
    }
};

RETICULE_SUITE(RecPhyloXmlTest)
#include "recphyloxml_test.moc"
