#include "core/models/parsimony/prices.h"
#include "tests/reference/rules.h"
#include "tests/reference/validator.h"
#include "tests/support/cases.h"

#include <map>
#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

std::map<Switching, Cost> costOfEach(const Request& request, const Switching& pins) {
    std::map<Switching, Cost> costs;
    for (const Switching& switching : reference::allSwitchings(request.species->network, pins))
        costs[switching] =
            reference::plainTable(request, request.family->tree, reference::sitesOf(request, switching)).first;
    return costs;
}

void checkSearch(const Request& request) {
    const Network& network = request.species->network;
    const Switching pins = pinnedSwitching(network, request.pins);
    const Optimum result = optimumOf(request);
    const std::map<Switching, Cost> costs = costOfEach(request, {});
    const auto cheapest = [&](const Switching& under) {
        std::pair<Cost, int> best{impossible, 0};
        for (const Switching& switching : reference::allSwitchings(network, under))
            if (const Cost cost = costs.at(switching); cost <= best.first)
                best = {cost, cost < best.first ? 1 : best.second + 1};
        return best;
    };
    const auto [cost, ties] = cheapest(pins);
    CHECK_EQUAL(result.cost, cost);
    CHECK_EQUAL(costOf(request, {}).cost, cost);
    CHECK_EQUAL(result.ties->count(), std::to_string(ties));
    CHECK_EQUAL(reference::faultOf(result.histories->median(), result), "");
    std::set<Switching> stepped;
    for (int k = 0; k < ties; ++k)
        CHECK(costs.at(*stepped.insert(result.ties->at(network, std::to_string(k))).first) == cost);
    CHECK_EQUAL(sizeOf(stepped), ties);
    for (const ParentStanding& price : flipPrices(result, {})) {
        Switching flipped = pins;
        flipped[price.hybrid] = price.parent;
        CHECK_EQUAL(cost + price.margin, cheapest(flipped).first);
    }
}

} // namespace

class SwitchingTest : public QObject {
    Q_OBJECT

private slots:
    static void theSearchAgreesWithTryingEverySwitching() {
        for (const char* model : {"dl-switching", "lgt-switching"})
            for (int seed = 0; seed < 250 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                Request request = randomRequest(random, model, 9, 10, 8);
                const Network& network = request.species->network;
                for (const SpeciesId hybrid : network.reticulations())
                    if (random.chance(0.15))
                        request.pins[network[hybrid].name] = network[network[hybrid].arcs[random.below(2)].parent].name;
                checkSearch(request);
            }
    }

    static void blocksAreSearchedApartOnlyWhereThatIsExact() {
        for (const char* model : {"dl-switching", "lgt-switching"})
            for (int seed = 0; seed < 60 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                const std::string network = simulate::blocksNetwork(random, 3, 3, 2);
                checkSearch(requestOf(network, simulate::randomFamily(random, simulate::speciesOf(network).network, 7),
                                      model, seed % 2 == 0 ? costsOf(2, 3, 1) : costsOf(6, 1, 1)));
            }
    }

    static void anUnrootedOrUnresolvedTreeKeepsItsCostTiesAndSupportsBlockByBlock() {
        for (const char* model : {"dl-switching", "lgt-switching", "sorting"})
            for (int seed = 0; seed < 400; ++seed) {
                Random random(seed);
                const std::string text = simulate::blocksNetwork(random, 3 + seed % 2, 3, 2 - seed % 2);
                const Species species = simulate::speciesOf(text);
                const int widest = seed % 3 == 0 ? 2 : 5;
                Request request =
                    requestOf(text, simulate::randomFamily(random, species.network, random.between(3, 10), widest),
                              model, seed % 5 < 3 ? costsOf(2, 3, 1) : costsOf(5, 5, 1));
                request.settings.root = seed % 4 == 0 ? RootChoice::Keep : RootChoice::Best;
                request.settings.origin = seed % 7 == 0 ? Origin::Root : Origin::Anywhere;
                const Optimum optimum = optimumOf(request);
                int ties = 0;
                std::map<EventKey, double> sums;
                for (const Switching& switching : reference::allSwitchings(species.network, {})) {
                    const Optimum other = withSwitching(optimum, switching, {});
                    CHECK(other.cost >= optimum.cost);
                    if (other.cost > optimum.cost) continue;
                    ++ties;
                    for (const SupportedEvent& event : other.histories->events()) sums[event.key] += event.support;
                }
                CHECK_EQUAL(optimum.ties->count(), concat(ties));
                const AnswerPtr answer = reconcile(request, {});
                const History none;
                const EventList list = answer->events(none);
                for (const EventList::Row& row : list.rows())
                    CHECK(std::abs(*row.support - sums[row.key] / ties) < 1e-9);
            }
    }

    static void anUnrootedTreeDoesNotJoinTheBlocks() {
        Random random(1);
        const std::string text = simulate::blocksNetwork(random, 40, 6, 3);
        Request request =
            requestOf(text, simulate::evolvedFamily(random, simulate::speciesOf(text), {0.04, 0, 0.04}, 200, 400),
                      "dl-switching");
        request.settings.root = RootChoice::Best;
        QVERIFY(optimumOf(request).ties->blockHybrids().size() >= 40);
    }

    static void reticulationsThatDoNotMatterAreNotSearched() {
        Random random(1);
        const std::string network = simulate::withReticulations(random, simulate::speciesTree(random, 200), 90);
        const Optimum result = optimumOf(requestOf(network, "(S1_1,S1_2);", "dl-switching"));
        CHECK_EQUAL(result.cost, 2 * unitCost);
        CHECK(result.ties->count().size() > 25);
    }

    static void aStoppedSearchGivesItsBestAndALowerBound() {
        for (int seed = 0; seed < 40; ++seed) {
            Random random(seed);
            Request request = randomRequest(random, "dl-switching", 20, 30, 12);
            const Cost optimum = optimumOf(request).cost;
            request.settings.timeLimit = 0;
            const Optimum stopped = optimumOf(request);
            CHECK(!stopped.ties && stopped.lowerBound <= optimum && optimum <= stopped.cost);
            CHECK(stopped.isExact() == (stopped.lowerBound == stopped.cost));
            CHECK_EQUAL(reference::faultOf(stopped.histories->median(), stopped), "");
        }
    }

    static void aWrongPinIsRefusedWithTheRightNames() {
        const Network network = simulate::speciesOf("((A,(B)h#H1)p,(h#H1,C)q);").network;
        QVERIFY(mentions(refusalOf([&] { pinnedSwitching(network, {{"nowhere", "p"}}); }), "has: h"));
        QVERIFY(mentions(refusalOf([&] { pinnedSwitching(network, {{"h", "A"}}); }), "p, q"));
    }
};

RETICULE_SUITE(SwitchingTest)
#include "switching_test.moc"
