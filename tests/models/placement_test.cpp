// A student's placements, against enumeration.
#include "core/models/attempt.h"
#include "core/models/parsimony/table_answer.h"
#include "tests/reference/rules.h"
#include "tests/reference/validator.h"
#include "tests/support/cases.h"

#include <algorithm>

using namespace reticule;
using namespace reticule::test;

namespace {

Placement placementOf(const std::vector<EventKey>& events) {
    Placement placement;
    for (const EventKey& event : events)
        if (isFork(event.move)) placement[event.genes] = event.at;
    return placement;
}

/// With the gene nodes, in the student's order, on branches that are named. An empty name leaves one out.
Attempt attemptOf(const Request& request, const std::vector<std::string>& branches) {
    const AnswerPtr answer = reconcile(request, {});
    const History shown = shownOf(*answer).history;
    const Attempt blank = answer->attempt(shown, {}, {});
    Placement placement;
    for (int i = 0; i < sizeOf(branches); ++i) placement[blank.forks[i].genes] = answer->network().find(branches[i]);
    return answer->attempt(shown, placement, {});
}

constexpr const char* fourSpecies = "((A:1,B:1)ab:2,(C:2,D:2)cd:1)r;";

} // namespace

class PlacementTest : public QObject {
    Q_OBJECT

private slots:
    static void aPlacementCostsWhatItsCheapestHistoryDoes() {
        int possible = 0;
        int stuck = 0;
        for (const char* model : tableModels)
            for (int seed = 0; seed < 60; ++seed) {
                Random random(seed);
                const Request request = randomRequest(random, model, 4, 4, 2);
                if (request.family->genes->size() < 2) continue;
                const TableAnswer answer(optimumOf(request), nullptr);
                const History shown = shownOf(answer).history;
                Placement placement = placementOf(keysOf(shown));
                for (auto& [genes, x] : placement)
                    if (random.chance(0.5)) x = SpeciesId{random.below(answer.network().size())};
                const Attempt attempt = answer.attempt(shown, placement, {});
                CHECK(attempt.own.has_value() == (attempt.stuck < 0));
                CHECK_EQUAL(reference::faultOf(attempt.best.history, answer), "");
                ++(attempt.own ? possible : stuck);
                if (attempt.own) {
                    CHECK_EQUAL(reference::faultOf(attempt.own->history, answer, attempt.own->cost), "");
                    CHECK(placementOf(keysOf(attempt.own->history)) == placement);
                }

                const Costs& costs = request.settings.costs;
                const Cost budget = answer.optimum().cost + costs.duplication + 2 * costs.loss;
                const auto movedIn = [&](const Placement& other) {
                    return std::ranges::count_if(
                        other, [&](const auto& fork) { return placement[fork.first] != fork.second; });
                };
                Cost least = impossible;
                auto fewestMoved = static_cast<std::ptrdiff_t>(placement.size());
                const auto sites = reference::sitesOf(request, answer.switching());
                for (const reference::Listed& listed :
                     reference::allHistories(request, request.family->tree, sites, budget)) {
                    const auto moved = movedIn(placementOf(listed.events));
                    if (moved == 0) least = std::min(least, listed.cost);
                    if (listed.cost == answer.optimum().cost) fewestMoved = std::min(fewestMoved, moved);
                }
                CHECK_EQUAL(attempt.own && attempt.own->cost <= budget ? attempt.own->cost : impossible, least);
                CHECK_EQUAL(movedIn(placementOf(keysOf(attempt.best.history))), fewestMoved);
            }
        QVERIFY(possible > 100 && stuck > 40);
    }

    static void lineagesMayJoinDeeperThanTheyMust() {
        const Request request = requestOf(fourSpecies, "((A,B),(C,D));", "sorting");
        const Attempt attempt = attemptOf(request, {"r", "cd", "r"});
        QVERIFY(attempt.own && attempt.own->cost == unitCost && attempt.best.cost == 0);
        CHECK_EQUAL(reference::faultOf(attempt.own->history, *reconcile(request, {}), unitCost), "");
    }

    static void aFamilyThatStartsAtTheRootPaysForTheWayDown() {
        Request request = requestOf(fourSpecies, "(A,B);", "dl");
        QCOMPARE(attemptOf(request, {"ab"}).own->cost, 0);
        request.settings.origin = Origin::Root;
        QCOMPARE(attemptOf(request, {"ab"}).own->cost, unitCost);
    }

    static void whatIsImpossibleIsExplained() {
        const auto verdict = [](const char* model, const std::vector<std::string>& branches) {
            return attemptOf(requestOf(fourSpecies, "((A,B),C);", model), branches).verdict;
        };
        CHECK_EQUAL(verdict("dl", {"ab", ""}), "Possible so far, with 1 node still to place.");
        CHECK_EQUAL(verdict("dl", {"r", "r"}), "Your history costs 10: 2 duplications × 2 + 6 losses × 1.");
        CHECK_EQUAL(verdict("dl", {"A"}), "Node 1 cannot be in A. Its descendant, B, is in B, which does not descend "
                                          "from that branch. This model has no transfers to take it there.");
        CHECK(mentions(verdict("dl", {"r", "ab"}), "node 1, is in r, which lived earlier"));
        CHECK(mentions(verdict("dtl", {"cd", "A"}), "node 1, is in cd, which lived earlier"));
        CHECK(mentions(verdict("dtl-undated", {"D"}), "A transfer leaves one copy behind"));
    }

    static void theComparisonNamesTheNodesToMove() {
        const Request request = requestOf(fourSpecies, "((A,B),C);", "dl");
        CHECK_EQUAL(attemptOf(request, {"r", "r"}).comparison,
                    "The best history costs 1, which is 9 less than yours. It has node 1 in ab.");
        CHECK(mentions(attemptOf(requestOf(fourSpecies, "((A,B),(C,D));", "dl"), {"r", "r", "r"}).comparison,
                       "It has node 1 in ab, node 2 in cd."));
        CHECK(mentions(attemptOf(request, {"ab", "r"}).comparison, "You have found a best history"));
    }

    static void whatCannotBePractisedIsRefusedInWords() {
        Request request = requestOf(fourSpecies, "((A,B),C);", "dl");
        request.settings.method = Method::Probability;
        CHECK(mentions(refusalOf([&] { attemptOf(request, {}); }), "Choose Cheapest"));
        Random random(1);
        const std::string large = simulate::randomFamily(random, request.species->network, 61);
        CHECK(mentions(refusalOf([&] { attemptOf(requestOf(fourSpecies, large, "dl"), {}); }), "up to 60 genes"));
    }
};

RETICULE_SUITE(PlacementTest)
#include "placement_test.moc"
