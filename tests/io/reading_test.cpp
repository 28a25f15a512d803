#include "tests/support/cases.h"

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string fourSpecies = "((A,B),(C,D));";
const std::string sixGenes = "(((A_1,C_2),B_3),(D_4,(A_5,B_6)));"; // costs 9
const std::string unnamedGenes = "(((g1,g2),g3),(g4,(g5,g6)));";

/// The cost of each family under dl, or why it was refused.
std::string outcomeOf(const Inputs& inputs, const char* model = "dl") {
    std::vector<std::string> costs;
    const std::string refusal = refusalOf([&] {
        const Dataset data = loadDataset(inputs, {});
        for (const FamilyEntry& entry : data.families)
            costs.push_back(entry.refusal
                                ? entry.refusal->withFlags()
                                : formatCost(costOf({data.species, entry.family, {findModel(model)}}, {}).cost));
    });
    return refusal + joined(costs, " ");
}

std::string outcomeOf(const std::string& species, const std::string& genes, const std::string& map = "",
                      const char* model = "dl") {
    currentCase() = shortened(concat(species, " | ", genes, " | ", map), 400);
    std::string outcome;
    return refusalOf([&] {
               outcome = outcomeOf({decode("species.nwk", species),
                                    {decode("genes.nwk", genes)},
                                    map.empty() ? std::vector<SourceFile>() : std::vector{decode("map.txt", map)}},
                                   model);
           }) +
           outcome;
}

std::string utf16(std::u16string_view text, bool bigEndian) {
    std::string bytes;
    for (const char16_t unit : text)
        bytes += {static_cast<char>(bigEndian ? unit >> 8U : unit), static_cast<char>(bigEndian ? unit : unit >> 8U)};
    return bytes;
}

} // namespace

class ReadingTest : public QObject {
    Q_OBJECT

private slots:
    static void aSpeciesTreeReadsTheSameHoweverItIsSaved() {
        for (const char* species :
             {"((A,B),(C,D))", "\xEF\xBB\xBF((A,B),(C,D));", "(\r\n (A, B),\r (C, D)\r\n);\r\n",
              "My tree (from my thesis, 2020)\n\n((A,B),(C,D));", "(draft)\n((A,B),(C,D));",
              "[a [nested] comment]((('A')x:1e-3,B:-1)100,(\"C\",D[&x={1,2}]:[c]2)100)root:0;",
              "\"((A,B),(C,D));\",,\n", "tree1 = ((A,B),(C,D));", "4 1\n((A,B),(C,D));\n//\n",
              "Inferred Network #1:\n((A,B),(C,D));\nTotal log probability: -1\nVisualize in Dendroscope : "
              "((A,C),(B,D));",
              "#NEXUS\nbegin data; matrix A 5'AC; end;\nBEGIN TREES; Translate 1 A, 2 'B', 3 C, 4 D; tree * t = [&R] "
              "((1,2),(3,4)); END;",
              "#nexus\nbegin taxa; taxlabels A B C D; end; begin networks; network n = ((1,2),(3,4)); end;",
              "<p:phyloxml "
              "xmlns:p='x'><p:phylogeny><p:clade><p:clade><p:clade><p:name>A</p:name></"
              "p:clade><p:clade><p:taxonomy><p:code>B</p:code></p:taxonomy></p:clade></p:clade>"
              "<p:clade><p:clade><p:name>C</p:name></p:clade><p:clade><p:name>D</p:name></p:clade></p:clade></"
              "p:clade></p:phylogeny></p:phyloxml>"})
            CHECK_EQUAL(outcomeOf(species, sixGenes), "9");
        for (const std::string& species : {utf16(u"\uFEFF(Zoé,Ø);", false), utf16(u"\uFEFF(Zoé,Ø);", true),
                                           utf16(u"(Zoé,Ø);", false), std::string("(Zo\xE9,\xD8);")})
            CHECK_EQUAL(outcomeOf(species, "(ZOÉ_1,ø_1);"), "0");
    }

    static void aFileHoldsManyTreesAndABrokenOneKeepsItsPlace() {
        CHECK_EQUAL(outcomeOf(fourSpecies, "(A,B)\n(A,C)\nA_1;\n(A,B);(A,D);"), "0 2 0 0 2");
        for (const char* broken : {"((A,B),C;", "((A,B),C\n", "(A,B)),C);", "A,B),C);", "(A:x,B);", "('A,B);"}) {
            const std::string outcome = outcomeOf(fourSpecies, concat("(A,B);\n", broken, "\n(A,C);"));
            CHECK(outcome.starts_with("0 genes.nwk, line ") && outcome.ends_with(". 2"));
        }
    }

    static void genesFindTheirSpeciesByName() {
        for (const char* genes :
             {"(((p1_A,p2_C),p3_B),(p4_D,(p5_A,p6_B)));", "(((A|1,C|2),B|3),(D|4,(A|5,B|6)));",
              "(((A,C),B),(D,(A,B)));", "(((a1,c1),b1),(d,(a2,b2)));", "(((x.A.1,x.C.2),x.B.3),(x.D.4,(x.A.5,x.B.6)));",
              "(((A_#1,C_#1),B_#_3),(D_4,(A_5,B_6)));",
              "(((g[&&NHX:S=A],g[&&NHX:S=C]),B_3),((D_4,C*LOST[&&NHX:S=C]),(A_5,B_6)));"})
            CHECK_EQUAL(outcomeOf(fourSpecies, genes), "9");
        CHECK_EQUAL(outcomeOf("(('Canis lupus',Canis),(Canis_lupus_dingo,Felis));",
                              "(((canis_lupus_1,Canis lupus dingo 2),Canis_3),(Felis_4,(Canis_lupus_5,Canis_6)));"),
                    "9");
        CHECK_EQUAL(outcomeOf({decode("s", fourSpecies),
                               {decode("g", "((B_xAy,A_xBy),D_xCy);")},
                               {},
                               {},
                               0,
                               {},
                               {NameRule::Pattern, "*_x{species}y"}}),
                    "1");
        CHECK_EQUAL(outcomeOf({decode("s", fourSpecies),
                               {decode("g", "((A_1,odd),Z_1);")},
                               {},
                               {},
                               0,
                               {},
                               {.assigned = {{"odd", "B"}}, .pruneUnknown = true}}),
                    "0");
    }

    static void genesFindTheirSpeciesByAMap() {
        for (const char* map : {"g1\tA\ng2\tC\ng3\tB\ng4\tD\ng5\tA\ng6\tB", "A g1\nC g2\nB g3\nD g4\nA g5\nB g6\n",
                                "My genes\n\nGene;Species\r\n\"g1\";\"A\"\r\ng2; C\ng3;B\n;\ng4;D\ng5;A\ng6;B\n",
                                "A:g1;g5\nB:g3;g6\nC:g2\nD:g4\n", "1,g1,A\n2,g2,C\n3,g3,B\n4,g4,D\n5,g5,A\n6,g6,B\n",
                                "g*:B\ng1:A\ng2:C\ng4:D\n*g5*:A\n"})
            CHECK_EQUAL(outcomeOf(fourSpecies, unnamedGenes, map), "9");
    }

    static void networksComeInManyDialects() {
        const std::string genes = "((A_1,B_2),(B_3,C_4));";
        for (const char* network : {"((A,B#H1),(B#H1,C));", "((A,#H1),(B#H1,C));", "((A,(B)#1),(#1,C));",
                                    "((A,#R),((B)#R,C));", "((A,('B')'x y'#LGT1),('x y'#LGT1,C));"})
            CHECK_EQUAL(outcomeOf(network, genes), "0");
        for (const auto& [network, cost] : {std::pair("((A,#H1),((B)#H1,C));", "4"),
                                            {"((A,(B)#H1),(#H1,C));", "0"},
                                            {"((A,(B)#H1:1::0.1),(#H1:1::0.9,C));", "4"},
                                            {"((A,(B)#H1),(#H1:::0.9,C));", "4"},
                                            {"((A,(B)#H1),(##H1,C));", "4"}})
            CHECK_EQUAL(outcomeOf(network, "((A_1,B_2),C_3);", "", "lgt"), cost);
        const Network three = simulate::speciesOf("(((A,(B)#H1),(#H1,C)),(#H1,D));").network;
        QVERIFY(three.reticulations().size() == 1 && three[three.reticulations()[0]].arcs.size() == 3);
    }

    static void anOutgroupRootsASemiDirectedNetwork() {
        const auto rootedOn = [](const std::vector<std::string>& outgroup) {
            return outcomeOf({decode("s", "(A,((B,E)#H1,(C,O)),(#H1,D));"),
                              {decode("g", "(O,(C,((B,E),(A,D))));")},
                              {},
                              {},
                              0,
                              {outgroup}},
                             "dl-switching");
        };
        CHECK_EQUAL(rootedOn({"O"}), "0");
        CHECK(mentions(rootedOn({"B"}), "below a reticulation"));
        CHECK(mentions(rootedOn({"A", "C"}), "not set apart"));
        CHECK(mentions(rootedOn({"Q"}), "“Q”"));
    }

    static void datesShareSlicesButAParentIsAlwaysOlder() {
        QCOMPARE(simulate::speciesOf("((A:1,B:1):1,(C:1.0001,D:1):1);").slices.value_or(TimeSlices()).count(), 3);
        QCOMPARE(simulate::speciesOf("(((A:1,B:1):0,C:1):1,D:2);").slices.value_or(TimeSlices()).count(), 4);
        CHECK_EQUAL(
            outcomeOf(
                {decode("s", "((A,B)2,(C,D)1)3;"), {decode("g", "((A,D),(B,C));")}, {}, {}, 0, {.datesAreRanks = true}},
                "dtl"),
            "6");
    }

    static void aRefusalNamesThePlaceTheCauseAndTheCure() {
        struct Case {
            std::string species, genes, map;
            std::vector<std::string_view> words;
            const char* model = "dl";
        };
        for (const Case& each :
             std::vector<Case>{{"\n((A,B),(C,D);", sixGenes, "", {"species.nwk, line 2", "bracket"}},
                               {fourSpecies, "(('A_1,B_2),C_3);", "", {"genes.nwk, line 1, column 3", "quote"}},
                               {fourSpecies, " ", "", {"genes.nwk", "empty"}},
                               {fourSpecies, ">A\nACGT\n", "", {"FASTA"}},
                               {"\x1F\x8B\x08", sixGenes, "", {"gzip", "cut short"}},
                               {"(Homo,Mus);",
                                "(Homo_1,Hommo_2);",
                                "",
                                {"Hommo_2", "nearest name is “Homo”", "--map", "--prune-unknown"}},
                               {fourSpecies, "((A_B,B_C),C_A);", "", {"A_B", "two ways"}},
                               {"((A,Dodo),(B,Dodo));", sixGenes, "", {"Dodo", "twice"}},
                               {"(A,B,(C,D));", sixGenes, "", {"--outgroup"}},

                               {"((A,(B,(C,#H1))#H1),D);", sixGenes, "", {"cycle"}},
                               {"((A,B),(C,(D,#H7)));", sixGenes, "", {"#H7", "once"}},
                               {"((A,),C);", sixGenes, "", {"no name"}},
                               {fourSpecies, sixGenes, "", {"no dates", "dtl-undated"}, "dtl"},
                               {"((A:1,B:5):1,(C:2,D:9):1);", sixGenes, "", {"not dates"}, "dtl"},
                               {"((A,(B)#H1),(#H1,C));", "(A,B);", "", {"lgt"}, "conversion"},
                               {fourSpecies, unnamedGenes, "g1 A\ng1 B\n", {"map.txt, line 2", "both"}},
                               {fourSpecies, "(A_1,B_1);", "A_1 Zebra\nB_1 B\n", {"“Zebra”"}},
                               {"<phyloxml>\n<a></b>", sixGenes, "", {"line 2", "XML"}}}) {
            const std::string outcome = outcomeOf(each.species, each.genes, each.map, each.model);
            for (const std::string_view word : each.words) QVERIFY2(mentions(outcome, word), outcome.c_str());
        }
    }

    static void hugeInputIsRefusedBriefly() {
        std::string leaves = "(";
        std::string nested;
        for (int i = 0; i < 300'000; ++i) leaves += "A,";
        for (int i = 0; i < 1'000'000; ++i) nested += "<clade>";
        for (const std::string& genes :
             {leaves + "A);", std::string(5'000'000, '('), "(A,B[" + std::string(5'000'000, 'x'), nested}) {
            const std::string outcome = outcomeOf(fourSpecies, genes);
            CHECK(outcome.starts_with("genes.nwk") && outcome.size() < 250);
        }
    }

    static void leavesHaveTheNamesThatTheStandardsGiveThem() {
        for (const char* text :
             {"#NEXUS begin taxa; taxlabels A B C; end; begin trees; translate x A; tree * t=((x,2),C); end;",
              "((:1[&&NHX:GN=A],:1[&&NHX:GN=B]),C[&&NHX:GN=other]);"}) {
            const TreeFile file = readTrees(decode("trees", text));
            std::string labels;
            for (const ParsedNode& node : file.trees[0].tree.nodes) labels += node.label;
            CHECK_EQUAL(labels, "ABC");
        }
    }

    static void droppedFilesFindTheirRoles() {
        const SourceFile species = decode("x", fourSpecies);
        const SourceFile genes = decode("y", sixGenes);
        const SourceFile map = decode("z", "A_1\tA\n");
        const Inputs expected{species, {genes}};
        QVERIFY(withFiles({}, {genes, species}) == expected);
        QVERIFY(withFiles({}, {species, genes}) == expected);
        QVERIFY(withFiles(withFiles({}, {genes}), {species}) == expected);
        QVERIFY(withFiles(withFiles({}, {species}), {genes}) == expected);
        QVERIFY((withFiles({}, {map, genes, species}) == Inputs{species, {genes}, {map}}));
        QVERIFY(mentions(refusalOf([&] { withFiles({}, {map}); }), "open it with the trees"));
        const SourceFile network = decode("n", "((A,(B)#H1),((#H1,C),D));");
        QVERIFY((withFiles(expected, {network}) == Inputs{network, {genes}}));
        const SourceFile other = decode("dir/other.nwk", "(A_1,B_1);");
        QVERIFY((withFiles(expected, {other}) == Inputs{species, {other}}));
        QCOMPARE(loadDataset(withFiles({}, {genes, species, other}), {}).families[1].name, "other");
    }
};

RETICULE_SUITE(ReadingTest)
#include "reading_test.moc"
