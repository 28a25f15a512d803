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
    for (const FamilyEntry& entry : data.families) batch.families.push_back(entry.family);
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
            for (const auto& [model, mean] : {std::pair("lgt", row.lgt), {"lgt-switching", row.lgtSwitching}}) {
                const Batch saved = batchOf(writeNetwork(row.network.network(), "LGT"), genes, model);
                Cost sum = 0;
                for (int i = 0; i < sizeOf(saved.families); ++i) sum += costOf(saved.requestFor(i), {}).cost;
                QVERIFY(isTimeConsistent(saved.species->network));
                QCOMPARE(static_cast<double>(sum) / unitCost / sizeOf(saved.families), mean);
            }
    }

    static void aRegionsCountsPriceToWhatADirectRunGives() {
        for (const Model& model : models())
            for (int seed = 0; seed < 12 && model.hasTable(); ++seed) {
                Random random(seed);
                Request request = randomRequest(random, model.id, 8, 16);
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
                    const Result direct = reconcile(request, {});
                    CHECK_EQUAL(region->priceAt(costs), direct.cost);
                    if (!model.switching) CHECK_EQUAL(region->events.size(), direct.histories->events().size());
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
