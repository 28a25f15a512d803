#include "core/analyses/event_trust.h"
#include "core/io/recphyloxml.h"
#include "core/io/tables.h"
#include "core/models/reconcile.h"
#include "tests/support/cases.h"
#include "tests/support/driver.h"

#include <QComboBox>
#include <QListWidget>
#include <QProcess>
#include <QSettings>
#include <QTableView>
#include <QTest>

using namespace reticule;
using namespace reticule::test;

namespace {

constexpr int nearbyColumn = 5;
constexpr int overlapColumn = 6;
constexpr const char* fourSpecies = "((A,B)AB,(C,D)CD)R;";
constexpr const char* oneTransfer = "(((A_1,D_2),B_1),(C_1,D_1));";

/// The events of the optimal histories at each nearby cost, as the manual has them.
std::vector<std::set<EventKey>> eventsAround(const Request& request) {
    const std::vector<Cost> tenths{5, 7, 10, 14, 20};
    const Costs own = request.settings.costs;
    std::vector<std::set<EventKey>> all;
    for (const Cost duplication : tenths) {
        for (const Cost transfer : request.settings.model->hasTransfers() ? tenths : std::vector<Cost>{10}) {
            Request moved = request;
            moved.settings.costs = {own.duplication * duplication, own.transfer * transfer, own.loss * 10};
            const AnswerPtr answer = reconcile(moved, {});
            const History shown = shownOf(*answer).history;
            const EventList list = answer->events(shown);
            std::set<EventKey>& events = all.emplace_back();
            for (const EventList::Row& row : list.rows()) events.insert(row.key);
        }
    }
    return all;
}

SpeciesOverlap plainOverlap(const History& history, int node) {
    std::map<SpeciesId, std::set<int>> copies;
    for (const int child : history[node].children)
        for (const GeneId gene : history.genesBelow(child)) copies[(*history.genes)[gene].species].insert(child);
    const auto shared = std::ranges::count_if(copies, [](const auto& each) { return each.second.size() == 2; });
    return {static_cast<int>(shared), sizeOf(copies)};
}

QString cellOf(Driver& user, const QString& event, int column) {
    const QAbstractItemModel& rows = *user.find<QTableView>("Events").model();
    for (int row = 0; row < rows.rowCount(); ++row)
        if (rows.index(row, 0).data() == event) return rows.index(row, column).data().toString();
    return "no such event";
}

void chooseExport(Driver& user, const QString& title) {
    user.key(Qt::Key_E, Qt::ControlModifier);
    auto& list = user.find<QListWidget>("What to export");
    QListWidgetItem* item = list.findItems(title, Qt::MatchExactly).at(0);
    list.scrollToItem(item);
    QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(item).center());
    user.settle();
}

QByteArray saved(Driver& user) {
    user.press("Save");
    user.chooseFile("table.tsv");
    return user.read("table.tsv");
}

} // namespace

class TrustTest : public QObject {
    Q_OBJECT

private slots:
    static void init() { QSettings().clear(); }

    static void sharesAgreeWithReconcilingAtEachCost() {
        Random random(14);
        int fragile = 0;
        for (const char* model : tableModels) {
            for (int round = 0; round < 25; ++round) {
                const Request request = randomRequest(random, model, 6, 7, 2, 3);
                const AnswerPtr answer = reconcile(request, {});
                const NearbyCosts nearby = nearbyCostsOf(*answer, {}).value_or(NearbyCosts());
                const std::vector<std::set<EventKey>> around = eventsAround(request);
                CHECK_EQUAL(nearby.tried, sizeOf(around));
                const History shown = shownOf(*answer).history;
                const EventList list = answer->events(shown);
                for (const EventList::Row& row : list.rows()) {
                    const auto count =
                        std::ranges::count_if(around, [&](const auto& at) { return at.contains(row.key); });
                    CHECK_EQUAL(nearby.countOf(row.key), count);
                    CHECK(count > 0);
                    fragile += count < nearby.tried ? 1 : 0;
                }
            }
        }
        QVERIFY(fragile > 0);
    }

    static void overlapsAgreeWithEveryHistoryThatHasTheDuplication() {
        Random random(15);
        int hidden = 0;
        for (const char* model : tableModels) {
            for (int round = 0; round < 60; ++round) {
                Request request = randomRequest(random, model, 5, 8, 2, 2 + round % 3);
                if (round % 2 == 0) request.settings.root = RootChoice::Best;
                const AnswerPtr answer = reconcile(request, {});
                const History shown = shownOf(*answer).history;
                const EventList list = answer->events(shown);
                const auto overlaps = speciesOverlapsOf(*answer, shown, list);
                const std::vector<History> others = answer->samples(10, 1, {});
                for (std::size_t i = 0; i < overlaps.size(); ++i) {
                    const EventList::Row& row = list.rows()[i];
                    const SpeciesOverlap found = overlaps[i].value_or(SpeciesOverlap());
                    const auto agrees = [&](const History& history, int node) {
                        const SpeciesOverlap plain = plainOverlap(history, node);
                        return plain.shared == found.shared && plain.all == found.all;
                    };
                    if (row.key.move != Move::Duplication) CHECK(found.all == 0);
                    else if (row.node >= 0) CHECK(agrees(shown, row.node));
                    if (row.node >= 0 || found.all == 0) continue;
                    ++hidden;
                    for (const History& other : others) {
                        const std::vector<EventKey> keys = keysOf(other);
                        const int node = static_cast<int>(std::ranges::find(keys, row.key) - keys.begin());
                        CHECK(node == other.size() || agrees(other, node));
                    }
                }
            }
        }
        QVERIFY(hidden > 0);
    }

    static void whatIsNotKnownHasNoShare() {
        Request request = requestOf(fourSpecies, oneTransfer, "dtl-undated");
        request.settings.method = Method::Probability;
        QVERIFY(!nearbyCostsOf(*reconcile(request, {}), {}));
        QVERIFY(
            !nearbyCostsOf(*reconcile(requestOf(fourSpecies, oneTransfer, "conversion", costsOf(1, 1, 1)), {}), {}));

        std::string star = "(A_0";
        for (int gene = 1; gene < 40; ++gene) star += concat(',', "ABCD"[gene % 4], '_', gene);
        const AnswerPtr uncounted = reconcile(requestOf(fourSpecies, "(" + star + "),A_99);", "dl"), {});
        QVERIFY(!uncounted->count() && !nearbyCostsOf(*uncounted, {}));
        QVERIFY(nearbyEventsRows(*uncounted, shownOf(*uncounted).history, {}).ends_with("\t\n"));
    }

    static void theTableAndItsExportHaveBothFigures() {
        Driver user;
        user.open(fourSpecies, "((A_1,B_1),((A_2,B_2),C_2));");
        user.showTab("Events");
        QCOMPARE(cellOf(user, "duplication", nearbyColumn), "100%");
        QCOMPARE(cellOf(user, "duplication", overlapColumn), "67%");
        QCOMPARE(cellOf(user, "speciation", overlapColumn), "");

        chooseExport(user, "Events");
        QTest::keyClick(&user.find<QComboBox>("Format"), Qt::Key_Down);
        user.settle();
        const QByteArray table = saved(user);
        QVERIFY(table.contains("\ttransferred_genes\tspecies_overlap\tnearby_costs\n"));
        QVERIFY(table.contains("\t0.6667\t1\n"));

        user.press("Probable");
        QVERIFY(user.find<QTableView>("Events").isColumnHidden(nearbyColumn));
    }

    static void importedResultsHaveAnOverviewAndTheirDonors() {
        const AnswerPtr answer = reconcile(requestOf(fourSpecies, oneTransfer, "dtl-undated"), {});
        const History history = shownOf(*answer).history;
        Driver user;
        user.drop({user.write("two.xml", writeRecPhyloXml(answer->network(), {}, {{"a", history}, {"b", history}}))});
        user.settle();
        user.showTab("Events");
        QVERIFY(user.find<QTableView>("Events").isColumnHidden(nearbyColumn));
        user.showTab("Overview");
        QVERIFY(user.find<Canvas>("Overview").drawing() != nullptr);
        chooseExport(user, "Donors and recipients");
        QCOMPARE(saved(user), "donor\tdescription\tD\nA\tA\t2\n");

        const SourceFile stray{"genes", std::make_shared<const std::string>(oneTransfer)};
        user.study().change("", [&](StudyState& state) { state.inputs.genes = {stray}; });
        user.showTab("Highways");
        QVERIFY(user.find<Canvas>("Highways").accessibleDescription().startsWith("Highways need gene trees"));
    }

    static void theCommandLineWritesBothTables() {
        const Driver user;
        const QStringList input{"--species", user.write("s.nwk", fourSpecies), "--genes",
                                user.write("g.nwk", oneTransfer)};
        const auto run = [&](const QString& command, const QString& model, const QString& flag) {
            QProcess process;
            process.start(RETICULE_PROGRAM, QStringList{command, "--model", model, flag, "-"} + input);
            process.waitForFinished();
            return process.exitCode() == 0 ? process.readAllStandardOutput() : process.readAllStandardError();
        };
        QCOMPARE(run("overview", "dtl-undated", "--transfers"), "donor\tdescription\tD\nA\tA\t1\n");
        QVERIFY(run("overview", "dl", "--transfers").contains("no transfers"));
        QVERIFY(run("reconcile", "dl", "--events").contains("\ttransferred_genes\tspecies_overlap\n"));
        QVERIFY(run("reconcile", "dtl-undated", "--events-nearby").contains("\tnearby_costs\n"));
        QVERIFY(run("reconcile", "conversion", "--events-nearby").contains("no costs to vary"));
    }
};

RETICULE_SUITE(TrustTest)
#include "trust_test.moc"
