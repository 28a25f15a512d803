// What other programs really write.
#include "core/models/reconcile.h"
#include "tests/support/driver.h"
#include "ui/study/study_file.h"

#include <QDir>
#include <QFile>
#include <QProcess>

#include <algorithm>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string four = "((A,B),(C,D));";
const std::string five = "((((A,B),C),D),E);";

Inputs inputsOf(const std::string& species, const std::string& genes) {
    currentCase() = concat(species, " | ", genes);
    return {decode("species", species), {decode("genes", genes)}};
}

/// The cost of each family under the default model, or why it was refused.
std::string costsIn(const Inputs& inputs, Settings settings = {}) {
    std::vector<std::string> costs;
    const std::string refusal = refusalOf([&] {
        const Dataset data = loadDataset(inputs, {});
        if (settings.model == nullptr) settings.model = &defaultModel(*data.species);
        for (const FamilyEntry& entry : data.families)
            costs.push_back(entry.refusal ? entry.refusal->withFlags()
                                          : formatCost(costOf({data.species, entry.family, settings}, {}).cost));
    });
    return refusal + joined(costs, " ");
}

std::string costsIn(const std::string& species, const std::string& genes, double collapse = 0) {
    return costsIn(inputsOf(species, genes), {.collapse = collapse});
}

std::string warningsOf(const Inputs& inputs) { return joined(loadDataset(inputs, {}).warnings, " "); }

std::string namesIn(const Inputs& inputs) {
    std::vector<std::string> names;
    for (const FamilyEntry& entry : loadDataset(inputs, {}).families) names.push_back(entry.name);
    return joined(names, " ");
}

SourceFile inFolder(const std::string& name, const std::string& text) {
    SourceFile file = decode("folder/" + name, text);
    file.inFolder = true;
    return file;
}

std::string leaf(const std::string& name, const std::string& taxonomy = "") {
    return concat("<clade><name>", name, "</name><taxonomy>", taxonomy, "</taxonomy></clade>");
}
std::string fork(const std::string& left, const std::string& right) {
    return concat("<clade>", left, right, "</clade>");
}
std::string phyloXml(const std::string& rooted, const std::string& clade) {
    return concat("<phyloxml><phylogeny rooted='", rooted, "'>", clade, "</phylogeny></phyloxml>");
}

/// A gzip member around the stream that Qt makes, which has a length, a header and a checksum of its own.
std::string gzipped(const std::string& text) {
    const QByteArray stream = qCompress(QByteArray::fromStdString(text));
    std::uint32_t crc = ~0U;
    for (const char byte : text) {
        crc ^= static_cast<unsigned char>(byte);
        for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) * 0xEDB88320U);
    }
    std::string out = std::string("\x1F\x8B\x08\0\0\0\0\0\0\x03", 10) + stream.mid(6).chopped(4).toStdString();
    for (const std::uint32_t word : {~crc, static_cast<std::uint32_t>(text.size())})
        for (unsigned shift = 0; shift < 32; shift += 8) out += static_cast<char>(word >> shift);
    return out;
}

QString run(const Driver& user, const QString& arguments, const QByteArray& input = {}) {
    QProcess process;
    process.setWorkingDirectory(user.folder.path());
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start(RETICULE_PROGRAM, QProcess::splitCommand(arguments));
    process.write(input);
    process.closeWriteChannel();
    process.waitForFinished(-1);
    return process.readAll() + QString("Status %1").arg(process.exitCode());
}

const std::string jane =
    "#NEXUS\nBEGIN HOST; TREE * Host = ((A,B),C); ENDBLOCK;\nBEGIN PARASITE; TREE P = ((p1,p2),p3); "
    "ENDBLOCK;\nBEGIN DISTRIBUTION; RANGE p1: A, p2 : B,\np3:C; END;";
const std::string notung = "((a[&&NHX:S=A],c[&&NHX:S=C])n1,b[&&NHX:S=B])n2;\n[&&NOTUNG-SPECIES-TREE((A,B)x,C)r]\n";
const std::string ranger = four + "\n[&U]((A_1,(C_1,D_1)),B_1);\n";

} // namespace

class ProgramsTest : public QObject {
    Q_OBJECT

private slots:
    static void namesMatchAcrossSpellings() {
        for (const auto& [species, genes] : std::vector<std::pair<std::string, std::string>>{
                 {"((Alba,B),(C,Alba_var.nana));", "((Alba_g1,B_g1),(C_g1,Alba_var_nana_g1));"},
                 {"((A_v3.1,B.pep),C);", "((A_v3_1_g1,B_pep_g1),C_g1);"},
                 {"((A.1,A_1),C);", "((A.1_g,A_1_g),C_g);"},
                 {"((Iso\u00EBtes,K\u201312),C);", "((Isoe\u0308tes_1,K-12_1),C_1);"},
                 {"((A_x_ott1,'B (genus in Z) ott22')mrcaott1ott2,C_ott3);", "((A_x_g1,B_g1),C_g1);"},
                 {"((HUMAN*,MOUSE*),CHICK*);", "((g_HUMAN,g_MOUSE),g_CHICK);"},
                 {"((A_x,B_y),C);", "((XP_1.1 kinase [A x]:1,XP_2.1 kinase [B y]:1):1,XP_3 [C]:1);"},
                 {"(HUMAN,MOUSE);",
                  phyloXml("true", fork(leaf("p", "<code>HUMAN</code><scientific_name>Homo</scientific_name>"),
                                        leaf("q", "<code>MOUSE</code>")))},
                 {phyloXml("true", fork(leaf("Homo", "<code>HUMAN</code>"), leaf("Mus"))), "(p_HUMAN,q_Mus);"}})
            CHECK_EQUAL(costsIn(species, genes), "0");
        CHECK(mentions(costsIn("((A.1,A_1),(A,C));", "(A-1_g,C_g);"), "no known species"));
    }

    static void supportsAreFoundWhereverTheyStand() {
        for (const std::string weak : {"[&label=12]:1", "[&label=\"99/12\"]:1", "[&height={1,2},posterior=0.12]",
                                       "'12.0:g__Alba'", ":0", ":1e-6", "1\n2:1"})
            CHECK_EQUAL(costsIn(five, "((((A,C)" + weak + ",B):1,D):1,E);", 70), "0");
        CHECK_EQUAL(costsIn(five, "((((A,C):0,B):1,D):1,E);"), "5");
        CHECK_EQUAL(costsIn(four, "((A,C):0.05[&&NHX:B=0.05],(B,D):0.08[&&NHX:B=0.08]);", 70), "6");
        CHECK_EQUAL(costsIn(five, "((((A,C):1[&&NHX:B=1],B):1[&&NHX:B=90],D),E);", 70), "0");

        const auto caveatsOf = [](const std::string& genes) {
            Request request = requestOf(five, genes, "dl");
            request.settings.collapse = 70;
            const auto answer = reconcile(request, {});
            return joined(answer->account(shownOf(*answer)).warnings(), " ");
        };
        CHECK(mentions(caveatsOf("((((A,C):1,B)99:1,D)99:1,E);"), "1 edge with no support was kept"));
        CHECK_EQUAL(caveatsOf("((((A,C)80:1,B)99:1,D):1,E);"), "");
    }

    static void aSupportNeverDescribesABranch() {
        for (const std::string label :
             {"'[q1=0.6;pp1=1.0]'", "95/100", "<1>", "mrcaott1ott2", "'B(0.1,0.2)'", "'95:'"}) {
            const Network tree = simulate::speciesOf("((A,B)" + label + ",C);").network;
            QCOMPARE(branchName(tree, tree.parent(tree.find("A"))), "ancestor of A and B");
        }
        const Network tree = simulate::speciesOf("((A,B)'95:Alba',C);").network;
        QCOMPARE(branchName(tree, tree.parent(tree.find("A"))), "Alba");
    }

    static void hybridsAreReadAsBppAndGrampaWriteThem() {
        const auto hybridsIn = [](const std::string& species) {
            return sizeOf(loadDataset(inputsOf(species, "(A,B);"), {}).species->network.reticulations());
        };
        CHECK_EQUAL(costsIn("((A,(H[&phi=0.2],B)S)R,((C)H[&phi=0.8],D)X);", "((A,(C,B)),D);"), "0");
        CHECK_EQUAL(hybridsIn("((A,(C)H)S,(H,B)T)R;"), 1);
        CHECK_EQUAL(hybridsIn("((A,Y[&phi=0.3])X,(B,X[&phi=0.1])Y)R;"), 2);
        CHECK_EQUAL(hybridsIn("((A)A,B);"), 0);
        const Settings whole{findModel("dl")};
        CHECK_EQUAL(costsIn(inputsOf("((A,H+)<1>,(B,H*)<2>)<3>", "((1_A,1_H),(1_B,2_H));"), whole), "0");
        const std::string clades = "((A,(X+,Y+)),(B,(Y*,X*)));";
        CHECK_EQUAL(hybridsIn(clades), 1);
        CHECK_EQUAL(costsIn(inputsOf(clades, "((A,(X,Y)),(B,(X,Y)));"), whole), "0");
        CHECK(mentions(warningsOf(inputsOf(clades, "(A,B);")), "multi-labelled"));
        CHECK(mentions(costsIn("((A,H),(B,H));", "(A,B);"), "twice"));
        CHECK_EQUAL(costsIn("((A,H#H1),(B,H#H1));", "((A,H),B);"), "0");
        for (const char* paml : {"4 1\n((A #1, B), (C, D) #1);", "((A:1 #1,B:1),(C,D) $2);"})
            CHECK_EQUAL(costsIn(paml, "((B,C),D);"), "6");
        CHECK_EQUAL(hybridsIn("((A,(C) #1),(#1,B));"), 1);
    }

    static void marksOfRootingCountExceptInOldStudies() {
        const std::string ladder = "(A,(B,(C,D)));";
        for (const std::string& genes :
             {"[&U] " + ladder, "#NEXUS\nbegin trees; tree t = [&u]" + ladder + " end;",
              phyloXml("false", fork(leaf("A"), fork(leaf("B"), fork(leaf("C"), leaf("D")))))}) {
            CHECK_EQUAL(costsIn(four, genes), "0");
            std::string study = writeStudy({inputsOf(four, genes)});
            study.replace(study.find_first_of("0123456789", study.find("reticule_study")), 1, "1");
            const StudyState old = readStudy(decode("old", study));
            CHECK_EQUAL(costsIn(old.inputs), "5");
            CHECK_EQUAL(costsIn(readStudy(decode("saved again", writeStudy(old))).inputs), "5");
        }
    }

    static void anArbitrarySpeciesRootIsDoubted() {
        Inputs inputs = inputsOf("(A,(B,(C,(D,E)1:2.1)0.98:0.4):0.0);", five);
        CHECK(mentions(warningsOf(inputs), "ASTRAL"));
        inputs.speciesOptions.outgroup = {"E"};
        CHECK_EQUAL(warningsOf(inputs) + costsIn(inputs), "0");
        CHECK_EQUAL(warningsOf(inputsOf(five, five)), "");
        CHECK(mentions(warningsOf(inputsOf("[&U]" + five, five)), "unrooted"));
    }

    static void aBuildersFolderGivesOneFamilyForEachAlignment() {
        const std::string best = "(A_1,C_1,(B_1,D_1));";
        const std::string other = "(A_1,B_1,(C_1,D_1));";
        Inputs inputs =
            withFiles({}, {inFolder("f.fa", ">A_1\nACGT"), inFolder("f.fa.bionj", other), inFolder("f.fa.log", "Done"),
                           inFolder("f.fa.treefile", best), inFolder("f.fa.ufboot", other + other),
                           inFolder("g.raxml.bestTree", other), inFolder("g.raxml.bootstraps", other + other),
                           inFolder("g.raxml.support", best), decode("s", four)});
        CHECK_EQUAL(namesIn(inputs), "f.fa g");
        CHECK_EQUAL(costsIn(inputs), "6 6");
        CHECK_EQUAL(costsIn(readStudy(decode("saved", writeStudy({inputs}))).inputs), "6 6");
        inputs.replicates = true;
        CHECK_EQUAL(costsIn(inputs), "0 0");
    }

    static void anIdNamesItsFamily() {
        CHECK_EQUAL(namesIn(inputsOf(four, "OG1: (A,B);\nOG7\t(A,C);\n>OG9\n(A,D);\n\"x\",\"(A,B);\"")),
                    "OG1 OG7 OG9 x");
        CHECK_EQUAL(namesIn(inputsOf(four, "tree (A,B);\ntree (A,C);")), "Family 1 Family 2");
    }

    static void oneFileMayHoldSpeciesAndGenes() {
        const std::string rangerResult = "Species Tree: \n((A,B)n2,C)n1;\n\nGene Tree: \n(A_1,B_1)m1;\n";
        for (const auto& [text, cost] : {std::pair(jane, "0"), {notung, "5"}, {ranger, "0"}, {rangerResult, "0"}}) {
            CHECK_EQUAL(costsIn(text, text), cost);
            Driver user;
            user.drop({user.write("one", text)});
            user.settle();
            CHECK(user.scene().answer && user.scene().data->families.size() == 1);
        }
        CHECK(mentions(costsIn(four, "#ALEml\nS:\t" + four + "\n1 reconciled G-s:\n(A_1,B_1).4;"), "result of ALE"));
    }

    static void proseAndWrappedNumbersDoNoHarm() {
        for (const std::string prose :
             {"Check of gradient (step (size 0.1) tiny, ignored) passed\n",
              "Built by likelihood (GTR, 100 bootstraps);\n", "(as in the paper, figure 2)\n"})
            CHECK_EQUAL(costsIn(four, concat(prose, "tree dated = ", four)), "0");
        CHECK_EQUAL(costsIn(inputsOf("((A:1.\n50,B:1.5):1e\n-1,C:1.6);", "((A,B),C);"), {findModel("dtl")}), "0");
    }

    static void eachFamilyMayHaveItsOwnMap() {
        const std::string genes = "((p,q),(r,s));";
        const std::vector maps{inFolder("f1.link", "p A\nq B\nr C\ns D"), inFolder("f2_map.txt", "p A\nq C\nr B\ns D")};
        std::vector files{decode("species", four), inFolder("f1.nwk", genes), inFolder("f2.nwk", genes)};
        CHECK_EQUAL(costsIn(withFiles(withFiles({}, files), maps)), "0 6");
        std::ranges::copy(maps, std::back_inserter(files));
        Inputs inputs = withFiles({}, files);
        CHECK_EQUAL(costsIn(readStudy(decode("saved", writeStudy({inputs}))).inputs), "0 6");
        for (SourceFile& map : inputs.maps) map.name += "/other";
        CHECK(mentions(costsIn(inputs), "Name each map after its family"));
    }

    static void absentSpeciesArePrunedOnRequest() {
        Inputs inputs = inputsOf("(((A,E,F),(B,(G)#H1)),((C,#H1),D));", four);
        inputs.pruneSpecies = true;
        CHECK_EQUAL(costsIn(inputs), "0");
        CHECK(mentions(warningsOf(inputs), "Pruned 3 species"));
        Driver user;
        user.open("(((A,E),B),(C,D));", four);
        user.showTab("Genes");
        user.press("Prune species");
        QCOMPARE(user.scene().answer->score().text, "0");
    }

    static void gzipStandardInputAndOddNamesAreRead() {
        CHECK_EQUAL(costsIn(four, gzipped("(A,B);\n") + gzipped("(A,C);\n")), "0 2");
        CHECK_EQUAL(namesIn({decode("s", four), {decode("caf\xE9.nwk.gz", gzipped(four))}}), "caf\u00E9");
        const Driver user;
        const QString text =
            run(user, "reconcile --species - --genes - --collapse 0.7 --outgroup \"C, D\"", ranger.c_str());
        QVERIFY2(text.contains("as 70%") && text.endsWith("Status 0"), qPrintable(text));
    }

    static void eachCureWorks() {
        struct Case {
            std::string species, genes;
            QString flags, offered, cure, button;
        };
        for (const Case& each : std::vector<Case>{
                 {"((4,98),(14,1));", "((4_1_0,98_1_0),(14_4_0,1_98_0));", "", "--name-rule starts", "",
                  "It starts with its species"},
                 {four, "((A,B),Z);", "", "--prune-unknown", "", "Prune unknown genes"},
                 {"(A,B,(C,D));", four, "", "--outgroup A,B", "", ""},
                 {four, "(p,q);", "", "--map", "--map map", ""},
                 {four, four, "--model dtl", "--model dtl-undated", "", ""},
                 {"((A,B)1,(C,D)2);", four, "--model dtl", "--dates ranks", "--model dtl --dates ranks", ""},
                 {"((A,(B)#H1),((#H1,C),D));", four, "--model dtl", "--model dl", "", ""},
                 {four, four, "--model conversion --dup 2 --loss 3", "--dup and --loss",
                  "--model conversion --dup 3 --loss 3", ""}}) {
            Driver user;
            user.write("map", "p A\nq B");
            const QStringList files{user.write("species", each.species), user.write("genes", each.genes)};
            const QString command = "reconcile --species species --genes genes ";
            const QString refused = run(user, command + each.flags);
            QVERIFY2(refused.contains(each.offered) && refused.endsWith("Status 1"), qPrintable(refused));
            const QString cured = run(user, command + (each.cure.isEmpty() ? each.offered : each.cure));
            QVERIFY2(cured.endsWith("Status 0"), qPrintable(cured));
            if (each.button.isEmpty()) continue;
            user.drop(files);
            user.settle();
            user.press(each.button);
            QVERIFY(user.scene().answer);
        }
        CHECK(!mentions(costsIn(four, "(p,q);"), "--prune-unknown"));
        CHECK(!mentions(misfit(*findModel("dtl"), simulate::speciesOf(four))->withFlags(), "--dates"));
    }
};

RETICULE_SUITE(ProgramsTest)
#include "programs_test.moc"
