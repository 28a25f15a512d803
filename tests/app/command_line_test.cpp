#include "tests/support/cases.h"

#include <QByteArray>
#include <QDir>
#include <QFile>
#include <QIODevice>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QJsonValue>
#include <QProcess>
#include <QProcessEnvironment>
#include <QTemporaryDir>

#include <functional>

using namespace reticule;
using namespace reticule::test;

class CommandLineTest : public QObject {
    Q_OBJECT

    struct Done {
        int status;
        QByteArray out;
        QByteArray err;
        QJsonDocument json() const { return QJsonDocument::fromJson(out); }
    };

    /// With no display.
    Done start(const QString& program, const QStringList& arguments) const {
        QProcess process;
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) environment.remove(name);
        process.setProcessEnvironment(environment);
        process.setWorkingDirectory(folder_.path());
        process.start(program, arguments);
        process.waitForFinished(-1);
        return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1, process.readAllStandardOutput(),
                process.readAllStandardError()};
    }

    Done run(const QString& arguments) const { return start(RETICULE_PROGRAM, QProcess::splitCommand(arguments)); }

    /// In the script, `reconcile` is that subcommand on the tree and its genes.
    Done runInShell(const QString& script) const {
        return start("sh", {"-c", "reconcile() { \"$0\" reconcile" + tree_ + "\"$@\"; }; " + script, RETICULE_PROGRAM});
    }

    void write(const QString& name, const std::string& text) const {
        QFile file(folder_.filePath(name));
        QVERIFY(file.open(QIODevice::WriteOnly) && file.write(text.c_str()) >= 0);
    }

    QByteArray read(const QString& name) const {
        QFile file(folder_.filePath(name));
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    }

    QTemporaryDir folder_;
    const QString network_ = " --species network --genes genes ";
    const QString tree_ = " --species tree --genes genes ";

private slots:
    void initTestCase() {
        write("network", "((A,(B)h#H1)p,(h#H1,C)q)r;");
        write("tree", "((A:1,B:1)x:1,C:2)r;");
        write("genes", "((A_1,B_1),C_1);\n(A_1,(B_1,C_1));\n((A_1,A_2),C_1);\n");
    }

    void manyFamiliesStreamInOrderOnAnyThreads() {
        std::string genes;
        for (int i = 0; i < 700; ++i) genes += i % 50 == 0 ? "(X_1,A_1);\n" : concat("((A_", i, ",C_1),(B_1,C_2));\n");
        write("many", genes);
        const QString command =
            "reconcile --species tree --genes many --root best --json - --gene-tree - --recphyloxml xml";
        const Done alone = run(command + " --jobs 1");
        const QByteArray xml = read("xml");
        QCOMPARE(alone.status, 1);
        QCOMPARE(run(command + " --jobs 5").out, alone.out);
        QCOMPARE(read("xml"), xml);
        QCOMPARE(xml.count("<recGeneTree>"), 686);
        // Two outputs to one stream do not mix.
        const QByteArray json = run("reconcile --species tree --genes many --root best --json -").out;
        QVERIFY(alone.out.contains(json));
        QCOMPARE(QJsonDocument::fromJson(json)["families"][699]["name"], "Family 700");
    }

    void graphvizIsNotLoadedAtTheStart() {
        const Done loaded = start("env", {"LD_TRACE_LOADED_OBJECTS=1", RETICULE_PROGRAM});
        QVERIFY(!loaded.out.contains("libgvc") && !loaded.out.contains("libcgraph"));
    }

    // These keys are a promise to the programs that read them.
    void theJsonHasItsKeys() {
        const Done done = run("reconcile" + network_ + "--family 2 --switch h=p --samples 2 --json -");
        QCOMPARE(done.status, 0);
        QCOMPARE(done.json()["format"], 1);
        const QJsonValue family = done.json()["families"][0];
        QCOMPARE(family["cost"], 5);
        QCOMPARE(family["exact"], true);
        QCOMPARE(family["histories"], "1");
        QCOMPARE(family["optimal_switchings"], "1");
        QCOMPARE(family["switching"]["h"], "p");
        QCOMPARE(family["samples"].toArray().size(), 2);
        QCOMPARE(family["history"][0],
                 (QJsonObject{{"parent", QJsonValue::Null}, {"event", "duplication"}, {"at", "r"}, {"support", 1}}));
        QVERIFY(family["graph"]["mappings"].toInt() > 0 && done.err.contains("starts with its species"));
        const QJsonValue inspected = run("inspect network --json -").json()["trees"][0];
        QVERIFY(inspected["reticulations"] == 1 && inspected["leaves"].toArray().size() == 3 &&
                inspected["hybrids"][0]["parents"][1]["name"] == "q");
    }

    void theOutputDoesNotDependOnJobs() {
        Random random(1);
        const std::string species = simulate::speciesTree(random, 12);
        std::string genes;
        for (int i = 0; i < 40; ++i) genes += simulate::randomFamily(random, simulate::speciesOf(species).network, 15);
        write("big-tree", species);
        write("many", genes);
        const QString command =
            "reconcile --species big-tree --genes many --model dtl --samples 3 --json - --events - --jobs ";
        const Done one = run(command + "1");
        QVERIFY(one.status == 0 && one.out.size() > 100'000);
        QCOMPARE(run(command + "5").out, one.out);
    }

    void oneBadFamilyDoesNotStopTheOthers() {
        write("mixed", "(A_1,B_1);\n(A_1,Zebra_1);\n(A_1,C_1);");
        const Done done = run("reconcile --species tree --genes mixed --json -");
        QCOMPARE(done.status, 1);
        QVERIFY(done.json()["families"][1]["error"].toString().contains("Zebra_1") &&
                done.json()["families"][2]["cost"] == 1);
        QCOMPARE(run("reconcile --species tree --genes mixed --prune-unknown").status, 0);
        const Done skipped = run("reconcile" + tree_ + "--gene-outgroup B");
        QVERIFY(skipped.status == 0 && skipped.err.contains("Skipped 1 family"));
    }

    void exitStatusesTellRefusalFromWrongUsage() {
        for (const QString& usage :
             {"reconcile" + tree_ + "--loss 0", "reconcile" + tree_ + "--model dlt", "reconcile" + tree_ + "--family x",
              "highways" + tree_, QString("reconcile"), QString("reconsile"), QString("draw genes")})
            QCOMPARE(run(usage).status, 2);
        for (const QString& refused :
             {QString("inspect absent"), "reconcile" + network_ + "--model dtl", "reconcile" + tree_ + "--family 9",
              "reconcile" + tree_ + "--json absent/out.json", QString("genes")})
            QCOMPARE(run(refused).status, 1);
        for (const char* command : {"reconcile", "inspect", "draw", "highways", "overview", "costs", "shuffle"})
            QVERIFY(run(QString(command) + " --help").out.contains("Example:"));
    }

    void everyOutputIsWritten() {
        QCOMPARE(run("reconcile" + network_ +
                     "--svg f{family}.svg --pdf f.pdf --png f.png --graph g.svg --displayed-tree d.nwk --nhx f.nhx "
                     "--gene-tree f.nwk --recphyloxml f{family}.xml --events e.tsv --orthologs o.tsv")
                     .status,
                 0);
        QVERIFY(read("f3.svg").contains("<g id=\"history\">") && read("f3.svg").count("class=\"duplication\"") == 1);
        QVERIFY(read("f.pdf").startsWith("%PDF") && read("f.png").startsWith("\x89PNG") &&
                read("g.svg").contains("<g id=\"legend\">"));
        QVERIFY(read("d.nwk").startsWith("((A,B)p,C)r;\n(A,(B,C)q)r;\n") && read("f.nhx").contains("D=Y") &&
                read("f.nwk").count(';') == 3);
        QVERIFY(read("e.tsv").contains("Family 3\tduplication\tA\t") &&
                read("o.tsv").contains("Family 3\tA_1\tA\tA_2\tA\tparalog\n"));
        QCOMPARE(run("draw f3.xml --svg again.svg").status, 0);
        QCOMPARE(read("again.svg").count("class=\"loss\""), 1);
    }

#ifdef Q_OS_LINUX
    void aPipeIsWrittenInPlace() {
        for (const QString name : {"pipe", "link"}) {
            const Done done = runInShell("rm -f pipe link; mkfifo pipe; ln -s pipe link; timeout 60 cat pipe & "
                                         "reconcile --json " +
                                         name + "; wait; test -p pipe && test -L link");
            QVERIFY(done.status == 0 && done.out.contains("\"cost\""));
        }
        QVERIFY(runInShell("reconcile --json /dev/fd/3 3>&1 | cat").out.contains("\"cost\""));
    }

    void anOpenDescriptorIsAppendedTo() {
        for (const QString command :
             {"reconcile --gene-tree /dev/fd/2 2>> log", "reconcile --gene-tree /proc/self/fd/3 3<> log",
              "ln -sf /dev/fd/3 third; reconcile --gene-tree third 3>> log",
              "exec 3>> log; reconcile --gene-tree /proc/$$/fd/3; test $? = 0"}) {
            write("log", "earlier\n");
            QCOMPARE(runInShell(command).status, 0);
            QVERIFY2(read("log").startsWith("earlier\n") && read("log").count(';') == 3, qPrintable(command));
        }
        runInShell("{ reconcile --gene-tree /dev/fd/3; echo later >&3; } 3> log");
        QVERIFY(read("log").endsWith(";\nlater\n") && read("log").count(';') == 3);
        QVERIFY(runInShell("reconcile --json /dev/fd/3 3< log").err.contains("open for writing"));
    }

    void anOutputKeepsANameThatIsNotUtf8() {
        QCOMPARE(runInShell(R"sh(f=$(printf 'caf\351'); reconcile --json "$f" && test -s "$f" && rm "$f")sh").status,
                 0);
    }
#endif

    void aFigureIsOfTheFirstFamilyThatIsNotSkipped() {
        write("late", "(A_1,(A_2,C_1));\n(A_3,(B_1,C_2));\n(A_4,(B_2,C_3));");
        const QString draw = "reconcile --species tree --genes late --gene-outgroup B --svg - ";
        for (const char* jobs : {"--jobs 1", "--jobs 3"}) {
            const Done done = run(draw + jobs);
            QVERIFY(done.status == 0 && done.out.count("<svg") == 1 && done.out.contains(">B_1<") &&
                    done.err.contains("family 2"));
        }
        const Done none = run(draw + "--family 1");
        QVERIFY(none.status == 1 && none.err.contains("nothing to write for --svg"));
    }

    void whatAFormatCannotHoldIsTold() {
        write("ghost", "(((B)#LGT1,(#LGT2)#LGT3),(C,((A)#LGT2,(#LGT1,#LGT3))));");
        write("crossing", "((((B_1,B_2),A_0),B_4),C_3);");
        for (const QString path : {"t1.xml", "t{family}.xml"}) {
            QVERIFY(
                run("reconcile --species ghost --genes crossing --recphyloxml " + path).err.contains("a loss there"));
            QVERIFY(read("t1.xml").contains("<branchingOut"));
        }
    }

    void numbersAreDecimalAndFinite() {
        std::string genes;
        for (int i = 1; i <= 10; ++i) genes += concat("(A_", i, ",B_", i, ");\n");
        write("ten", genes);
        QCOMPARE(run("reconcile --species tree --genes ten --recphyloxml ten.xml").status, 0);
        QVERIFY(run("draw ten.xml --family 010 --svg -").out.contains(">A_10<"));
        const QString shuffle = "shuffle" + tree_ + "--json - ";
        const QJsonDocument shuffled = run(shuffle + "--shuffles 010 --seed 010").json();
        QCOMPARE(shuffled["shuffled"].toArray().size(), 10);
        QCOMPARE(shuffled, run(shuffle + "--shuffles 10 --seed 10").json());

        for (const QString flag : {"--width", "--height", "--collapse", "--time-limit", "--line-weight", "--jobs",
                                   "--least-probability", "--samples", "--seed", "--subfamily", "--family", "--dup"})
            for (const QString value : {" nan", " inf", " 0x10"}) {
                const Done done = run("reconcile" + tree_ + flag + value);
                QVERIFY2(done.status == 2 && done.err.contains(flag.toUtf8()), qPrintable(flag + value));
            }
    }

    void drawTakesSeveralFilesOrTheirFolder() {
        QDir(folder_.path()).mkdir("run");
        QCOMPARE(run("reconcile" + tree_ + "--recphyloxml run/{family}.xml --events run/events.tsv").status, 0);
        QCOMPARE(run("draw run/1.xml run/2.xml --svg -").out.count("class=\"gene-name"), 6);
        const Done all = run("draw run --svg -");
        QVERIFY(all.out.count("class=\"gene-name") == 9 && all.err.contains("events.tsv"));
        QVERIFY(run("draw run --family 3 --svg -").out.contains(">A_2<"));
        QCOMPARE(run("draw tree genes --svg -").status, 1);
    }

    void aFolderNamesItsFamiliesAfterItsFiles() {
        QDir(folder_.path()).mkdir("trees");
        write("trees/og10.nwk", "(A_1,C_1);");
        write("trees/og9.nwk", "(A_1,B_1);");
        write("trees/notes.txt", "Nothing here");
        const Done done = run("reconcile --species tree --genes trees --json -");
        QVERIFY(done.json()["families"][0]["name"] == "og10" && done.json()["families"][1]["name"] == "og9" &&
                done.err.contains("notes.txt"));
    }

    void aFigureKeepsToItsPaper() {
        const QString draw = "reconcile" + tree_ + "--svg paper.svg ";
        QVERIFY(!run(draw + "--width 85").err.contains("Warning"));
        QVERIFY(read("paper.svg").contains("width=\"85mm\""));
        QCOMPARE(run(draw + "--height 200").status, 0);
        QVERIFY(read("paper.svg").contains("width=\"170mm\""));
        QVERIFY(run(draw + "--height 10").err.contains("--form summary"));
        QVERIFY(read("paper.svg").contains("height=\"10mm\""));
    }

    void aFigureHasItsFormAndItsWords() {
        const QString draw = "reconcile" + tree_ + "--family 3 --svg form.svg ";
        QCOMPARE(run(draw + "--form summary --caption Mine").status, 0);
        QVERIFY(read("form.svg").contains("id=\"summary\"") && read("form.svg").contains(">Mine<"));
        QCOMPARE(run(draw + "--subfamily 99").status, 1);
        QCOMPARE(run(draw + "--form other").status, 2);
        QCOMPARE(run(draw + "--line-weight 0").status, 2);
    }

    void missingFontsAndShrunkPagesAreTold() {
        const QString draw = "reconcile" + tree_ + "--pdf fonts.pdf ";
        QVERIFY(run(draw + "--font Nonesuch").err.contains("\"Nonesuch\" is not installed"));
        // No common font has the Khitan small script.
        QVERIFY(run(draw + "--title \U00018B00").err.contains("No installed font has"));

        // Thousands of genes, in a tree too shallow to be wide.
        const std::function<std::string(int, int)> clade = [&](int first, int size) {
            if (size == 1) return concat("A_", first);
            return concat('(', clade(first, size / 2), ',', clade(first + size / 2, size / 2), ')');
        };
        write("many", clade(0, 4096) + ';');
        const Done tall = run("reconcile --species tree --genes many --gene-tree-figure tall.pdf --width 300");
        QVERIFY(tall.err.contains("The PDF is only"));
    }

    void theTableHasARowForEachFamily() {
        const QList<QByteArray> rows = run("reconcile" + network_ + "--table -").out.split('\n');
        QCOMPARE(rows.size(), 5);
        QCOMPARE(rows[0], "family\tcost\th_parent\th_margin\tgenes\tduplications\tlosses\tnote");
        QVERIFY(rows[1].split('\t')[2] != rows[2].split('\t')[2] && rows[1].split('\t')[3] == "5");
        QVERIFY(rows[3].contains("\teither\t0\t3\t1\t"));

        const QByteArray weighed = run("reconcile" + network_ + "--method probability --table -").out;
        QVERIFY(weighed.contains("log_likelihood\th_parent\th_probability") && weighed.contains("\t-"));
        write("both", "((A_1,B_1),(B_2,C_1));\n(A_1,Zebra_1);\n");
        const Done whole = run("reconcile --species network --genes both --model dl --table -");
        QVERIFY(whole.status == 1 && whole.out.contains("\tboth\t") && whole.out.contains("Zebra_1"));
    }

    void oneGeneGivesItsFamilyAndItsPairs() {
        write("named", "((x_A,y_B),z_C);\n((u_A,v_B),u_C);\n");
        const QString start = "reconcile --species tree --genes named --orthologs - ";
        const QByteArray pairs = run(start + "--gene v").out;
        QVERIFY(pairs.count('\n') == 3 && pairs.count("Family 2\tv_B\t") == 2);
        QVERIFY(run(start + "--gene u").err.contains("whole name"));
        QCOMPARE(run(start + "--gene w").status, 1);
        QCOMPARE(run(start + "--family \"Family 2\"").out.count("Family 2"), 3);
    }

    void theAnalysesHaveCommandLineForms() {
        const QJsonValue rows =
            run("highways" + tree_ + "--candidate C,B --transfer 1,3 --network best.enwk --svg h.svg --json -")
                .json()["rows"];
        QVERIFY(rows.toArray().size() == 6 && rows[1]["highways"][0][0] == "C" &&
                rows[1]["lgt"].toDouble() < rows[0]["lgt"].toDouble());
        QVERIFY(read("best.enwk").contains("#LGT1") && read("h.svg").contains("class=\"highway\""));
        QVERIFY(run("overview" + network_ + "--svg o.svg --tsv -").out.contains("p: 1, q: 1\t1\n") &&
                read("o.svg").contains("class=\"votes\""));
        QVERIFY(
            run("costs" + tree_ + "--model dtl --family 2 --json - --svg c.svg").json()["regions"].toArray().size() >
                1 &&
            read("c.svg").contains("class=\"region\""));
        QCOMPARE(run("shuffle" + tree_ + "--shuffles 9 --json - --svg s.svg").json()["shuffled"].toArray().size(), 9);
    }
};

RETICULE_SUITE(CommandLineTest)
#include "command_line_test.moc"
