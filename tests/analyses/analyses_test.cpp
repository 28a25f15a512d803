#include "core/analyses/cost_regions.h"
#include "core/analyses/highways.h"
#include "core/analyses/overview.h"
#include "core/analyses/shuffle_test.h"
#include "core/io/newick_writer.h"
#include "core/layout/analyses/cost_figures.h"
#include "tests/support/cases.h"

#include <algorithm>
#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

Batch batchOf(const std::string& species, const std::string& genes, const char* model) {
    const Dataset data = datasetOf(species, genes);
    Batch batch{data.species, {}, {findModel(model)}};
    for (const FamilyEntry& entry : data.families) batch.members.push_back({entry.family});
    return batch;
}

const char* const bareTree = "(((A,B),C),((D,E),(F,G)));";

std::string plantedFamilies() {
    Random random(1);
    const Species planted = simulate::speciesOf("((((A,#LGT1),B),(C)#LGT2),(((D)#LGT1,E),((F,G),#LGT2)));");
    std::string genes;
    for (int i = 0; i < 150; ++i) genes += simulate::evolvedFamily(random, planted, {0.02, 0.35, 0.03}, 4, 30);
    return genes;
}

} // namespace

class AnalysesTest : public QObject {
    Q_OBJECT

private slots:
    static void theSearchFindsPlantedHighways() {
        const Batch batch = batchOf(bareTree, plantedFamilies(), "lgt");
        const auto branch = [&](const char* name) { return findBranch(*batch.species, name); };
        const std::vector<HighwayRow> rows = HighwayScorer(batch, {}).search(2, {});
        QCOMPARE(rows.size(), 21U);
        const std::vector<Highway>& found = rows[11].network.highways();
        QVERIFY((std::set(found.begin(), found.end()) ==
                 std::set<Highway>{{branch("A"), branch("D")}, {branch("F+G"), branch("C")}}));
    }

    static void aRowCostsWhatItsSavedNetworkDoes() {
        const std::string genes = plantedFamilies();
        const Batch batch = batchOf(bareTree, genes, "lgt");
        const auto branch = [&](const char* name) { return findBranch(*batch.species, name); };
        const std::vector<HighwayRow> rows = HighwayScorer(batch, {}).table(
            {{branch("A"), branch("D")}, {branch("A+B"), branch("E")}, {branch("B"), branch("D+E")}}, 2, {});
        // The last two cannot both be: B starts after A+B ends, and D+E ends before E starts.
        QCOMPARE(rows.size(), 1U + 6 + 8);
        for (const HighwayRow& row : rows)
            for (const auto& [model, mean] : {std::pair("lgt", row.onNetwork), {"lgt-switching", row.onSwitching}}) {
                const Batch saved = batchOf(writeNetwork(row.network.network(), "LGT"), genes, model);
                Cost sum = 0;
                for (int i = 0; i < sizeOf(saved.members); ++i) sum += costOf(saved.requestFor(i), {}).cost;
                QVERIFY(isTimeConsistent(saved.species->network));
                QCOMPARE(static_cast<double>(sum) / unitCost / sizeOf(saved.members), mean);
            }
    }

    static void noHighwayIsListedTwice() {
        const Batch batch = batchOf("((A,B),(C,D));", "((A_1,(B_1,C_1)),D_1);", "lgt");
        const Highway highway{findBranch(*batch.species, "B"), findBranch(*batch.species, "C")};
        const HighwayScorer scorer(batch, {});
        std::vector<HighwayRow> rows = scorer.table({highway, highway, {highway.recipient, highway.donor}}, 1, {});
        QCOMPARE(rows.size(), 3U);
        addNewRows(rows, scorer.search(1, {}));
        QCOMPARE(std::ranges::count(rows, std::vector{highway},
                                    [](const HighwayRow& row) { return row.network.highways(); }),
                 1);
    }

    static void costsTooLargeToAddUpAreRefused() {
        std::string ladder = std::string(19'999, '(') + "S0";
        for (int i = 1; i < 20'000; ++i) ladder += concat(",S", i, ')');
        for (const auto& [model, loss] : {std::pair("dl", 1e5), {"dl", 99'999.999999}, {"conversion", 1e5}}) {
            const Request request = requestOf(ladder, ladder, model, costsOf(1e5, 1e5, loss));
            QCOMPARE(costOf(request, {}).cost, 0);
            QVERIFY(mentions(refusalOf([&] { shuffleTest(request, 1, 1, 1, {}); }), "too large to be added up"));
        }
    }

    static void aRegionsCountsPriceToWhatADirectRunGives() {
        for (const char* model : tableModels)
            for (int seed = 0; seed < 12; ++seed) {
                Random random(seed);
                Request request = randomRequest(random, model, 8, 16);
                const CostMap map = mapCosts(request, 6, {});
                for (int trial = 0; trial < 15; ++trial) {
                    const Costs costs = request.settings.costs = {random.between(100'000, 6'000'000),
                                                                  random.between(100'000, 6'000'000), unitCost};
                    const auto region = std::ranges::find_if(map.regions, [&](const CostRegion& each) {
                        Path polygon;
                        std::ranges::transform(each.corners, std::back_inserter(polygon), relativeToLoss);
                        return encloses({polygon}, relativeToLoss(costs));
                    });
                    CHECK(region != map.regions.end());
                    const AnswerPtr direct = reconcile(request, {});
                    const ChosenHistory shown = shownOf(*direct);
                    CHECK_EQUAL(region->priceAt(costs), costOf(request, {}).cost);
                    CHECK_EQUAL(region->events.size(), direct->events(shown.history).rows().size());
                }
            }
    }

    static void theOverviewSumsSupportsAndPreferences() {
        const Batch batch =
            batchOf("((A,(B)h#H1)p,(h#H1,C)q)r;",
                    "((A_1,B_1),C_1); (A_1,(B_1,C_1)); ((A_1,B_1),(C_1,C_2)); (A_1,C_1); (Z_1,A_1);", "dl-switching");
        const Network& network = batch.species->network;
        const Overview overview = overviewOf(batch, {});
        QCOMPARE(overview.families, 4);
        QCOMPARE(overview.failed, 1);
        QCOMPARE(overview.at(network.find("r"), Measure::Origins).total, 4.0);
        QCOMPARE(overview.at(network.find("C"), Measure::Copies).total, 5.0);
        QVERIFY((overview.at(network.find("C"), Measure::Duplications).families == std::vector{std::pair(2, 1.0)}));
        const std::vector<Tally>& votes = overview.votes[network.find("h")];
        QVERIFY(votes[0].total == 2 && votes[1].total == 1 && votes[2].total == 1);
    }

    static void theShuffleTestFollowsItsSeedAndSeesSignal() {
        Random random(2);
        const std::string tree = simulate::speciesTree(random, 15);
        const Request request =
            requestOf(tree, simulate::evolvedFamily(random, simulate::speciesOf(tree), {}, 12, 30), "dtl");
        const ShuffleTest test = shuffleTest(request, 99, 1, 1, {});
        QCOMPARE(test.pValue(), 0.01);
        QVERIFY(test.shuffled == shuffleTest(request, 99, 1, 3, {}).shuffled);
        QVERIFY(test.shuffled != shuffleTest(request, 99, 2, 1, {}).shuffled);
        QCOMPARE(shuffleTest(requestOf(tree, "(S1_1,S2_1);", "dl"), 20, 1, 1, {}).pValue(), 1.0);
    }
};

RETICULE_SUITE(AnalysesTest)
#include "analyses_test.moc"
