// Parasites with several hosts: their maps, their least cost, and their words.
#include "core/analyses/shuffle_test.h"
#include "core/histories/spread.h"
#include "core/models/reconcile.h"
#include "core/phylo/parasites.h"
#include "tests/reference/rules.h"
#include "tests/support/checklist.h"
#include "tests/support/driver.h"
#include "ui/study/study_file.h"

#include <QCheckBox>
#include <QProcess>

#include <algorithm>
#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string fourHosts = "((Alba,Brio),(Cora,Dune));";
const std::string threeParasites = "((p1,p2),p3);";
const std::string twoRows = "p1:Alba\np2:Brio\np3:Cora\np3:Dune\n";
const std::string jane = "#NEXUS\nBEGIN HOST;\nTREE H = " + fourHosts +
                         "\nENDBLOCK;\nBEGIN PARASITE;\nTREE P = " + threeParasites +
                         "\nENDBLOCK;\nBEGIN DISTRIBUTION;\nRANGE p1: Alba, p2: Brio, p3: Cora Dune;\nEND;\n";

Inputs inputsOf(const std::string& hosts, const std::string& parasites, const std::string& map) {
    return {.species = decode("hosts", hosts),
            .genes = {decode("parasites", parasites)},
            .maps = {decode("map", map)},
            .cophylogeny = true};
}

std::string linksOf(const Inputs& inputs) {
    const Dataset data = loadDataset(inputs, {});
    if (const auto& refusal = data.families[0].refusal) throw Refusal(*refusal);
    std::vector<std::string> links;
    for (const Gene& tip : *data.families[0].family->genes)
        links.push_back(concat(tip.name, ':', data.species->network[tip.species].name));
    return joined(links, " ");
}

/// Up to seven tips, of parasites with one to three hosts each. Every edge is weak.
Request randomParasites(Random& random, const Model& model) {
    const bool isNetwork = model.needs == Needs::Network;
    const std::string tree = simulate::speciesTree(random, 5);
    const std::string hosts = isNetwork ? simulate::withReticulations(random, tree, 1) : tree;
    const std::array shapes{"(p0,p1);", "((p0,p1)10,p2);", "(p0,p1,p2);", "((p0,p1)10,(p2,p3)10);", "(p0);"};
    const std::string parasites = shapes[random.seed() % shapes.size()];
    std::string map;
    int spare = 3;
    for (int parasite = 0; parasite < 4; ++parasite) {
        std::vector<int> order{1, 2, 3, 4, 5};
        random.shuffle(order);
        const int further = std::min(spare, static_cast<int>(random.seed() % 3));
        spare -= further;
        for (int i = 0; i <= further; ++i) map += concat('p', parasite, "\tS", order[i], '\n');
    }
    currentCase() = concat(model.id, ' ', hosts, ' ', parasites, ' ', map);
    const Dataset data = loadDataset(inputsOf(hosts, parasites, map), {});
    return {data.species, data.families[0].family, {.model = &model, .costs = model.tied({})}};
}

bool keepsEachParasiteWhole(const GeneTree& tree, const std::vector<Gene>& genes) {
    std::map<int, Signature> tips;
    for (int gene = 0; gene < sizeOf(genes); ++gene) tips[genes[gene].parasite] ^= signatureOf(GeneId{gene});
    const std::vector<Signature> clades = tree.signatures();
    return std::ranges::all_of(tips, [&](const auto& each) { return std::ranges::count(clades, each.second) > 0; });
}

bool says(const Drawing& drawing, std::string_view words) {
    return std::ranges::any_of(drawing.shapes, [&](const Shape& shape) { return mentions(shape.text, words); });
}

} // namespace

class HostsTest : public QObject {
    Q_OBJECT

private slots:
    static void linksComeAsListsAndMatrices() {
        for (const std::string& map : std::vector<std::string>{
                 twoRows, twoRows + "p3:cora\n", "p1:Alba\np2:Brio\np3:Cora;Dune\n",
                 "p1: Alba\np2: Brio\np3: Cora, Dune\n", "p1: Alba\np2: Brio\np3: Cora Dune\n",
                 "p1\tAlba\tPeru\np2\tBrio\tChad\np3\tCora,Dune\tIran\n", "p1,Alba\np2,Brio\np3,Cora,Dune\n",
                 "host parasite\nAlba p1\nBrio p2\nCora p3\nDune p3\n", "Alba:p1\nBrio:p2\nCora;Dune:p3\n",
                 "p1 Alba\np2 Brio\np* Cora\np* Dune\n",
                 "host,p1,p2,p3\nAlba,1,0,0\nBrio,0,1,0\nCora,0,0,1\nDune,0,0,1\n",
                 ",Alba,Brio,Cora,Dune\np1,1,0,0,0\np2,0,1,0,0\np3,0,0,1,1\n",
                 "\"p1\" \"p2\" \"p3\"\n\"Alba\" 1 0 0\n\"Brio\" 0 1 0\n\"Cora\" 0 0 1\n\"Dune\" 0 0 1\n",
                 "\tAlba\tBrio\tCora\tDune\tEcho\np1\t1\t\t\t\t\np2\t\t12\t\t\t\np3\t\t\t1.0\t1\t\n"}) {
            currentCase() = map;
            CHECK_EQUAL(linksOf(inputsOf(fourHosts, threeParasites, map)), "p1:Alba p2:Brio p3:Cora p3:Dune");
        }
    }

    static void aListOfNumberedSpeciesIsNoMatrix() {
        QCOMPARE(linksOf(inputsOf("((0,1),2);", threeParasites, "p1,1\np2,1\np3,0\n")), "p1:1 p2:1 p3:0");
    }

    static void badLinksAreRefusedWithTheirCure() {
        const auto refusal = [](const std::string& map, bool cophylogeny) {
            Inputs inputs = inputsOf(fourHosts, threeParasites, map);
            inputs.cophylogeny = cophylogeny;
            return refusalOf([&] { linksOf(inputs); });
        };
        const std::string matrix = "x,p1,p2,p3\nAlba,1,0,0\nBrio,0,1,0\nCora,0,0,1\n";
        for (const std::string& map : {twoRows, matrix + "Dune,0,0,1\n", std::string("p3:Cora;Dune\n")})
            QVERIFY(mentions(refusal(map, false), "--cophylogeny"));
        QCOMPARE(refusal(matrix, false), "");
        QVERIFY(mentions(refusal(matrix + "Dune,0,NA,1\n", true), "line 5"));
        QVERIFY(mentions(refusal(matrix + "Dune,0,0,1,1\n", true), "more numbers"));
        QVERIFY(mentions(refusal(twoRows + "p3:Dunes\n", true), "Dunes"));

        Inputs inputs = inputsOf(fourHosts, threeParasites, twoRows + "p3:Dunes\n");
        inputs.matching.pruneUnknown = true;
        QCOMPARE(linksOf(inputs), "p1:Alba p2:Brio p3:Cora p3:Dune");
        inputs.replicates = true;
        QVERIFY(mentions(refusalOf([&] { linksOf(inputs); }), "several hosts"));
    }

    static void theCostIsTheLeastOfAllTreesThatKeepParasitesWhole() {
        for (const Model& model : models())
            for (int seed = 0; seed < 30; ++seed) {
                Random random(seed);
                Request request = randomParasites(random, model);
                const bool anyRoot = seed % 2 == 0;
                request.settings.root = anyRoot ? RootChoice::Best : RootChoice::Keep;
                const std::vector<Gene>& genes = *request.family->genes;
                Cost least = impossible;
                for (const GeneTree& tree : reference::allBinaryTrees(request.family->tree, anyRoot)) {
                    if (!keepsEachParasiteWhole(tree, genes)) continue;
                    Request one = request;
                    one.family = std::make_shared<const Family>("", request.family->genes, tree);
                    one.settings.root = RootChoice::Keep;
                    least = std::min(least, costOf(one, {}).cost);
                }
                const CostOnly found = costOf(request, {});
                CHECK(found.exact ? found.cost == least : found.cost >= least);
                const History history = shownOf(*reconcile(request, {})).history;
                const Spread spread(history);
                int joins = 0;
                for (int i = 0; i < history.size(); ++i) joins += spread.joinsAt(i) ? 1 : 0;
                CHECK_EQUAL(joins, sizeOf(genes) - writtenLeaves(genes));
            }
    }

    static void noSettingPartsAParasite() {
        for (int seed = 0; seed < 120; ++seed) {
            Random random(seed);
            Request request = randomParasites(random, *findModel(seed % 8 < 4 ? "dtl-undated" : "dl"));
            const std::vector<Gene>& genes = *request.family->genes;
            request.settings.root = seed % 3 == 0 ? RootChoice::Keep : RootChoice::Best;
            if (seed % 4 == 0) request.settings.collapse = 101;
            if (seed % 4 == 1) request.settings.geneOutgroup = {request.species->network[genes[0].species].name};
            if (seed % 4 > 1) request.settings.method = Method::Probability;
            for (const History& history : reconcile(request, {})->samples(20, 1, {}))
                CHECK(keepsEachParasiteWhole(embeddedTree(history).tree, genes));
            if (seed % 4 < 2) CHECK_EQUAL(sizeOf(shuffleTest(request, 3, 1, 1, {}).shuffled), 3);
        }
    }

    static void aGeneralistIsNotRootedWithin() {
        Random random(1);
        std::string map = "p1 S1\np2 S2\n";
        for (int host = 1; host <= 14; ++host) map += concat("p3 S", host, '\n');
        const Dataset data = loadDataset(inputsOf(simulate::speciesTree(random, 14), "(p1,p2,p3);", map), {});
        for (const char* model : {"dl", "dtl-undated"}) {
            const AnswerPtr answer = reconcile({data.species, data.families[0].family, {findModel(model)}}, {});
            QVERIFY(keepsEachParasiteWhole(embeddedTree(shownOf(*answer).history).tree, *answer->family().genes));
        }
    }

    static void theWindowOffersTheSwitchAndSpeaksOfHosts() {
        Driver user;
        user.drop({user.write("lice.nwk", threeParasites), user.write("hosts.nwk", "((Alba,transfer),(Cora,Dune));"),
                   user.write("links.txt", "p1:Alba\np2:transfer\np3:Cora;Dune;Alba\n")});
        user.settle();
        user.press("Read as parasites and hosts");
        user.settle();
        user.press("Use “Host switches in an undated tree”");
        user.settle();

        const Drawing drawing = user.scene().figure->drawing;
        QVERIFY(says(drawing, "Host switch (1)") && says(drawing, "Cospeciation") && !says(drawing, "Transfer"));
        QVERIFY(std::ranges::count(drawing.shapes, "transfer", &Shape::text) == 1); // a host's name is left alone
        QCOMPARE(countOf(drawing, "spread"), 2);
        QCOMPARE(countOf(drawing, "transfer"), 1);
        for (const Shape& shape : drawing.shapes) QVERIFY(shape.classes != "gene-name" || shape.font.italic);
        checkTextIsClear(drawing);
        user.clickOn("History", user.boundsOf("History", "transfer"));
        QCOMPARE(user.textOf("Selection"), "Host switch");
        QVERIFY(user.textOf("What happened").contains("the spread of p3"));

        user.showTab("Gene tree");
        user.settle();
        QCOMPARE(std::ranges::count(user.find<Canvas>("Gene tree").drawing()->shapes, "p3", &Shape::text), 1);
        user.showTab("Genes");
        QVERIFY(user.find<QCheckBox>("Parasites and hosts").isChecked());
        QVERIFY(readStudy(decode("study", writeStudy(user.study().state()))).inputs.cophylogeny);
    }

    static void janesFileTurnsItOn() {
        Driver user;
        const QString path = user.write("jane.nex", jane);
        user.drop({path});
        user.settle();
        QCOMPARE(countOf(user.scene().figure->drawing, "spread"), 1);

        QProcess process;
        process.start(RETICULE_PROGRAM, {"reconcile", "--species", path, "--genes", path, "--json", "-"});
        process.waitForFinished(-1);
        QCOMPARE(process.exitCode(), 0);
        QVERIFY(process.readAllStandardOutput().contains("\"spread\""));
    }
};

RETICULE_SUITE(HostsTest)
#include "hosts_test.moc"
