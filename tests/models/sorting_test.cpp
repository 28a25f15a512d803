// Lineage sorting, and families that start at the root.
#include "core/analyses/overview.h"
#include "tests/reference/rules.h"
#include "tests/reference/validator.h"
#include "tests/support/driver.h"

#include <algorithm>
#include <map>
#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

/// Maddison's count: for each cluster of the cut-down tree, the largest gene clades inside it, less one.
Cost extraLineages(const Request& request, const GeneTree& tree, const Switching& switching) {
    using Cluster = std::set<SpeciesId>;
    const Network& network = request.species->network;
    std::vector<Cluster> ofGenes(tree.size());
    for (int v = 0; v < tree.size(); ++v) {
        if (tree[v].gene != noGene) ofGenes[v] = {(*request.family->genes)[tree[v].gene].species};
        for (const int child : tree[v].children) ofGenes[v].insert(ofGenes[child].begin(), ofGenes[child].end());
    }
    std::vector<Cluster> below(network.size());
    for (const SpeciesId x : network.upwards()) {
        if (ofGenes.back().contains(x)) below[x] = {x};
        for (const SpeciesId y : network[x].children)
            if (isOn(switching, x, y)) below[x].insert(below[y].begin(), below[y].end());
    }
    Cost extra = 0;
    for (const Cluster& cluster : std::set(below.begin(), below.end())) {
        if (cluster.empty()) continue;
        const auto isInside = [&](int v) { return v >= 0 && std::ranges::includes(cluster, ofGenes[v]); };
        for (int v = 0; v < tree.size(); ++v) extra += isInside(v) && !isInside(tree[v].parent) ? 1 : 0;
        --extra;
    }
    return extra * unitCost;
}

} // namespace

class SortingTest : public QObject {
    Q_OBJECT

private slots:
    static void costsTiesAndMarginsAgreeWithCountingOnEveryTree() {
        for (int seed = 0; seed < 400; ++seed) {
            Random random(seed);
            Request request = randomRequest(random, "sorting", 8, 8, 5, seed % 3 == 0 ? 4 : 2);
            const bool anyRoot = seed % 2 == 0;
            request.settings.root = anyRoot ? RootChoice::Best : RootChoice::Keep;
            std::map<Switching, std::multiset<Cost>> costs;
            Cost least = impossible;
            for (const Switching& switching : reference::allSwitchings(request.species->network, {})) {
                for (const GeneTree& tree : reference::allBinaryTrees(request.family->tree, anyRoot))
                    costs[switching].insert(extraLineages(request, tree, switching));
                least = std::min(least, *costs[switching].begin());
            }
            const AnswerPtr answer = reconcile(request, {});
            CHECK_EQUAL(answer->score().text, formatCost(least));
            const auto isBest = [&](const auto& each) { return *each.second.begin() == least; };
            CHECK_EQUAL(answer->ties()->count(), concat(std::ranges::count_if(costs, isBest)));
            CHECK_EQUAL(*answer->count(), concat(costs[answer->switching()].count(least)));
            CHECK_EQUAL(reference::faultOf(shownOf(*answer).history, *answer), "");
            CHECK(std::abs(answer->means({}).total(Measure::ExtraLineages) - answer->score().value) < 1e-6);
            for (const ParentStanding& standing : answer->parents({})) {
                Cost pinned = impossible;
                for (const auto& [switching, all] : costs)
                    if (switching[standing.hybrid] == standing.parent) pinned = std::min(pinned, *all.begin());
                CHECK_EQUAL(standing.margin, pinned - least);
            }
        }
    }

    static void aFamilyFromTheRootAgreesWithListingEveryHistory() {
        for (const char* model : tableModels)
            for (int seed = 0; seed < 60; ++seed) {
                Random random(seed);
                Request request = randomRequest(random, model, 4, 3, 2);
                request.settings.origin = Origin::Root;
                const Network& network = request.species->network;
                const Cost cost = costOf(request, {}).cost;
                const AnswerPtr answer = reconcile(request, {});
                CHECK_EQUAL(answer->score().text, formatCost(cost));
                CHECK_EQUAL(reference::faultOf(shownOf(*answer).history, *answer), "");

                int ties = 0;
                for (const Switching& switching :
                     answer->model().switching ? reference::allSwitchings(network, {}) : std::vector<Switching>(1)) {
                    int histories = 0;
                    const auto sites = reference::sitesOf(request, switching);
                    for (const reference::Listed& each :
                         reference::allHistories(request, request.family->tree, sites, cost)) {
                        if (each.origin != network.root()) continue;
                        CHECK_EQUAL(each.cost, cost);
                        ++histories;
                    }
                    ties += histories > 0 ? 1 : 0;
                }
                CHECK_EQUAL(concat(ties), answer->ties() != nullptr ? answer->ties()->count() : "1");
            }
    }

    static void conversionPaysForTheWayDownToo() {
        Request request = requestOf("(((A,B),C),D);", "(A,B);", "conversion", costsOf(1, 1, 1));
        request.settings.origin = Origin::Root;
        const AnswerPtr answer = reconcile(request, {});
        CHECK_EQUAL(answer->score().text, "2");
        CHECK_EQUAL(reference::faultOf(shownOf(*answer).history, *answer), "");
    }

    static void theWindowStartsAFamilyAtTheRoot() {
        Driver user;
        user.open("(((A,B),C),D);", "(A,B);");
        user.press("From the root");
        QCOMPARE(user.scene().answer->score().text, "2");
        QVERIFY(mentions(user.scene().account.summary, "species root"));
    }

    static void theFigureHasCoalescencesAndNoLosses() {
        Driver user;
        user.openExample("sorting");
        user.boundsOf("History", "extra-lineages");
        user.clickOn("History", user.boundsOf("History", "coalescence"));
        QCOMPARE(user.textOf("Selection"), "Coalescence");
        QCOMPARE(user.scene().history()->counts().losses, 0);
    }
};

RETICULE_SUITE(SortingTest)
#include "sorting_test.moc"
