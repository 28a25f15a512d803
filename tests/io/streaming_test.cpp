#include "core/base/json.h"
#include "core/io/tree_file.h"
#include "tests/support/cases.h"
#include "ui/render/output_file.h"

#include <QDir>
#include <QTemporaryDir>

#include <nlohmann/json.hpp>

using namespace reticule;
using namespace reticule::test;

class StreamingTest : public QObject {
    Q_OBJECT

private slots:
    static void aPackedTreeKeepsEveryField() {
        const SourceFile file = decode("genes", "(('a #1'x:0.1[&&NHX:S=A],b[Homo sapiens][B]:2:95:0.3)0.9:1e-9,,c);");
        const ParsedTree plain = readTrees(file).trees[0].tree;
        const TreeEntry packed = readTrees(file, Nodes::Packed).trees[0];
        QVERIFY(packed.tree.nodes.empty());
        const auto same = [](const ParsedNode& a, const ParsedNode& b) {
            const auto& [parent, quotedBytes, label, species, length, support, gamma] = a; // breaks if one is added
            return parent == b.parent && quotedBytes == b.quotedBytes && label == b.label && species == b.species &&
                   length == b.length && support == b.support && gamma == b.gamma;
        };
        QVERIFY(std::ranges::equal(packed.unpacked().nodes, plain.nodes, same));
    }

    static void familiesMadeOnDemandAreTheSame() {
        Inputs inputs{decode("species", "((A,B),C);"),
                      {decode("genes", "((A_1,B_1)70,C_1);\n(X_1,(A_1,B_1,C_1));\n(X_1,X_2);\n((A_1;\n")}};
        inputs.matching.pruneUnknown = true;
        const Dataset kept = loadDataset(inputs, {});
        const Dataset lean = loadDataset(inputs, {}, Loading::ForOnePass);
        QVERIFY(lean.matching.byTree.empty());
        QCOMPARE(lean.warnings, kept.warnings);
        QCOMPARE(lean.matchingSummary, kept.matchingSummary);
        for (int i = 0; i < 4; ++i) {
            QCOMPARE(lean.families[i].genes, kept.families[i].genes);
            QCOMPARE(static_cast<bool>(lean.families[i].family), i < 2);
            if (i >= 2) continue;
            QCOMPARE(lean.families[i].family->name, kept.families[i].name);
            QCOMPARE(lean.families[i].family->tree.signatures(), kept.families[i].family->tree.signatures());
            QCOMPARE(lean.families[i].family.get().use_count(), 1);
        }
    }

    static void aRowIsWrittenAsTheLibraryWould() {
        for (const std::string text : {"plain", "a\"b\\c\n\x7f", "é", "\xff"})
            for (const double number : {0.0, -3.0, 1.0 / 3, 1e-7, 5e12, 1e300}) {
                std::string written;
                JsonRow row(written);
                row.addText("text", text);
                row.addNumber("number", number);
                row.close();
                const Json wanted{{"text", text}, {"number", jsonNumber(number)}};
                QCOMPARE(written, wanted.dump(-1, ' ', false, Json::error_handler_t::replace));
            }
    }

    static void aFileIsReplacedOnlyWhenItIsWhole() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("out").toStdString();
        writeBytes(path, "old");
        {
            OutputFile abandoned(path);
            abandoned.write(std::string(1 << 20, 'x'));
        }
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files), QStringList{"out"});

        OutputFile file(path);
        file.write("new ");
        file.write("text");
        QCOMPARE(*readFile(path).text, "old");
        file.commit();
        QCOMPARE(*readFile(path).text, "new text");
    }

    static void aLongTextForAPipeArrivesWhole() {
        std::string sent;
        std::string arrived;
        OutputFile file("-", [&](std::string_view bytes) { arrived += bytes; });
        for (char letter = 'a'; letter <= 'z'; ++letter) {
            const std::string piece(500'001, letter);
            sent += piece;
            file.write(piece);
        }
        QVERIFY(arrived.empty());
        file.commit();
        QVERIFY(arrived == sent);
    }
};

RETICULE_SUITE(StreamingTest)
#include "streaming_test.moc"
