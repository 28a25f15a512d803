// What a class gets: the numbers in the examples' notes, and the interactive page.
#include "tests/support/driver.h"
#include "ui/render/html_page.h"
#include "ui/window/start_page.h"

#include <QProcess>
#include <QUrl>

#include <algorithm>

#ifdef __linux__
#include <unistd.h>
#endif

using namespace reticule;
using namespace reticule::test;

namespace {

/// "Cost, duplications, losses, histories" of an example after an edit.
template <class Edit> std::string factsOf(const QString& example, const Edit& edit) {
    StudyState state = readExample(examplePaths().filter(example).at(0));
    edit(state);
    const Scene scene = buildScene(state, {}, {});
    const EventCounts counts = scene.history()->counts();
    return concat(scene.answer->score().text, ' ', counts.duplications, ' ', counts.losses, ' ',
                  scene.answer->count().value_or("-"));
}

Scene sceneOf(const QString& example) { return buildScene(readExample(examplePaths().filter(example).at(0)), {}, {}); }

int genesIn(const Scene& scene, std::string_view species) {
    return static_cast<int>(std::ranges::count_if(*scene.history()->genes, [&](const Gene& gene) {
        return mentions(folded(scene.network()[gene.species].name), species);
    }));
}

std::string factsOf(const QString& example) {
    return factsOf(example, [](StudyState&) {});
}

/// The page after a script has worked it, as Chromium has it.
QString inBrowser(const Driver& user, std::string page, const std::string& script) {
    page.insert(page.rfind("</body>"), concat("<script>", script, "</script>"));
    QStringList arguments{"--headless",
                          "--disable-gpu",
                          "--disable-quic",
                          "--no-first-run",
                          "--disable-background-networking",
                          "--disable-component-update",
                          "--disable-sync",
                          "--user-data-dir=" + user.folder.filePath("profile"),
                          "--dump-dom",
                          QUrl::fromLocalFile(user.write("page.html", page)).toString()};
#ifdef __linux__
    if (geteuid() == 0) arguments << "--no-sandbox"; // it will not start as root otherwise
#endif
    QProcess browser;
    browser.start("chromium", arguments);
    browser.waitForFinished(-1);
    const QString dom = browser.readAllStandardOutput();
    return dom.left(dom.indexOf("<script"));
}

} // namespace

class LessonsTest : public QObject {
    Q_OBJECT

private slots:
    static void theNumbersInTheNotesAreThoseOnTheScreen() {
        const auto byDuplication = [](StudyState& state) { state.settings.model = findModel("dl"); };
        QVERIFY(examplePaths().front().contains("first-lesson"));
        CHECK_EQUAL(factsOf("first-lesson"), "2 1 0 1");
        CHECK_EQUAL(factsOf("four-histories"), "6 0 0 3");
        CHECK_EQUAL(factsOf("conversion"), "3 1 0 -");
        CHECK_EQUAL(factsOf("conversion", byDuplication), "8 3 2 1");
        CHECK(factsOf("polytomy").starts_with("5 "));
        CHECK_EQUAL(factsOf("rooting"), "7 2 3 1");
        CHECK_EQUAL(factsOf("rooting", [](StudyState& state) { state.settings.collapse = 42; }), "2 1 0 1");
        CHECK(mentions(factsOf("probable"), " 3 "));
        CHECK_EQUAL(factsOf("sorting"), "1 0 0 1");
        CHECK_EQUAL(factsOf("sorting", byDuplication), "5 1 3 1");
        for (const int family : {0, 1})
            CHECK_EQUAL(factsOf("uncertain-species", [=](StudyState& state) { state.family = family; }), "2 1 0 1");
    }

    static void theNotesCountTheirInputsRightly() {
        const Scene first = sceneOf("first-lesson");
        QVERIFY(first.network().leaves().size() == 3);
        QVERIFY(genesIn(first, "human") == 2 && genesIn(first, "mouse") == 2 && genesIn(first, "chicken") == 1);
        QVERIFY(sceneOf("sorting").data->families.size() == 3);
        QVERIFY(sceneOf("find-highways").data->families.size() == 120);
        QVERIFY(sceneOf("uncertain-species").network().leaves().size() == 4 + 1); // and the outgroup
        QCOMPARE(sceneOf("polytomy").answer->family().tree.widestFork(), 8);
        QCOMPARE(genesIn(sceneOf("both-parents"), "aestivum"), 3);
        QCOMPARE(std::ranges::count_if(*sceneOf("hosts").history()->genes,
                                       [](const Gene& tip) { return tip.name.ends_with('9'); }),
                 2);
        QVERIFY(sceneOf("four-histories").answer->graph({}, {}).parts[0].histories->graph().roots.size() == 4);

        const Scene globins = sceneOf("globins");
        const auto isOldDuplication = [&](const HistoryNode& node) {
            return node.event == Event::Duplication && node.at == globins.network().root();
        };
        QCOMPARE(std::ranges::count_if(globins.history()->nodes, isOldDuplication), 2);
        const EventCounts converted = sceneOf("conversion").history()->counts();
        QCOMPARE(converted.duplications + converted.conversions + converted.losses, 3);

        const Scene probable = sceneOf("probable");
        for (const double support : {48, 55})
            QCOMPARE(std::ranges::count(probable.answer->family().tree.nodes, support, &GeneNode::support), 1);
        CHECK(mentions(factsOf("probable", [](StudyState& state) { state.settings.method = Method::Probability; }),
                       " 1 0 "));
    }

    static void theGeneTreeStandsBesideTheHistoryAndSharesItsSelection() {
        Driver user;
        user.openExample("first-lesson");
        user.press("With gene tree");
        user.clickOn("Gene tree", user.boundsOf("Gene tree", "duplication"));
        QCOMPARE(user.textOf("Selection"), "Duplication");
        QVERIFY(user.tryFind<Canvas>("History") != nullptr);
    }

    static void aClickInThePageFlipsAToggleAndNamesStayText() {
        const Driver user;
        const AnswerPtr answer =
            reconcile(requestOf("((A,(B)#H1),(#H1,C));", "(('A_</script><b>',B),C);", "dl-switching"), {});
        const std::string page = htmlPageOf(answer, shownOf(*answer), {}, {});
        const std::string click = "document.querySelector('.toggle').click();";
        const QString flipped = inBrowser(user, page, click);
        QVERIFY2(flipped.contains(">Cost 5<") && flipped.contains("&lt;/script&gt;&lt;b&gt;</text>"),
                 qPrintable(flipped.right(400)));
        QVERIFY(inBrowser(user, page, click + click + "document.querySelector('.spot').onmouseenter();")
                    .contains(">Cost 0<"));
    }

    static void thePageStepsThroughTiedHistories() {
        const Driver user;
        QCOMPARE(QProcess::execute(RETICULE_PROGRAM,
                                   {"reconcile", "--model", "dtl", "--species",
                                    user.write("s", "((A:2,B:2):1,(C:1,D:1):2);"), "--genes",
                                    user.write("g", "((A,D),(B,C));"), "--html", user.folder.filePath("out.html")}),
                 0);
        const QString stepped =
            inBrowser(user, user.read("out.html").toStdString(), "document.getElementById('next').click();");
        QVERIFY2(stepped.contains(">2 of 3<") && stepped.contains("is a gene of"), qPrintable(stepped.right(400)));
    }
};

RETICULE_SUITE(LessonsTest)
#include "lessons_test.moc"
