// Roots, polytomies and conversion.
#include "core/histories/orthology.h"
#include "core/models/conversion/conversion_solver.h"
#include "core/models/gene_trees/wide_polytomies.h"
#include "core/models/parsimony/prices.h"
#include "core/models/parsimony/table_answer.h"
#include "tests/reference/rules.h"
#include "tests/reference/validator.h"
#include "tests/support/cases.h"

#include <algorithm>
#include <map>
#include <memory>
#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

Request withTree(Request request, const GeneTree& tree) {
    request.family = std::make_shared<const Family>("", request.family->genes, tree);
    request.settings.root = RootChoice::Keep;
    return request;
}

std::string polytomyOf(int genes, int species) {
    std::vector<std::string> names;
    for (int i = 0; i < genes; ++i) names.push_back(concat('S', 1 + i * i % species, '_', i));
    return concat('(', joined(names, ","), ");");
}

} // namespace

class UncertainTreesTest : public QObject {
    Q_OBJECT

private slots:
    static void rootsAndResolutionsAgreeWithTryingEach() {
        for (const Model& model : models())
            for (int seed = 0; seed < 50; ++seed) {
                Random random(seed);
                Request request = randomRequest(random, model.id, 5, 7, 3, model.id == "conversion" ? 2 : 4);
                const bool anyRoot = seed % 2 == 0;
                request.settings.root = anyRoot ? RootChoice::Best : RootChoice::Keep;
                const AnswerPtr answer = reconcile(request, {});
                const auto* tabled = dynamic_cast<const TableAnswer*>(answer.get());
                const Cost optimum = costOf(request, {}).cost;
                Cost least = impossible;
                long long histories = 0;
                std::map<Signature, Cost> byRoot;
                for (const GeneTree& tree : reference::allBinaryTrees(request.family->tree, anyRoot)) {
                    Cost own = costOf(withTree(request, tree), {}).cost;
                    least = std::min(least, own);
                    if (tabled != nullptr) {
                        const Optimum one = withSwitching(optimumOf(withTree(request, tree)), answer->switching(), {});
                        own = one.cost;
                        if (own == optimum) histories += std::stoll(one.histories->count());
                    }
                    if (tree.size() < 2) continue;
                    Cost& cost = byRoot
                                     .emplace(edgeName(tree.signatures()[tree[tree.root()].children[0]],
                                                       tree.signatures().back()),
                                              impossible)
                                     .first->second;
                    cost = std::min(cost, own);
                }
                CHECK_EQUAL(optimum, least);
                CHECK(answer->score().exact);
                CHECK_EQUAL(reference::faultOf(shownOf(*answer).history, *answer), "");
                if (tabled != nullptr) CHECK_EQUAL(*answer->count(), std::to_string(histories));
                const auto roots = tabled != nullptr ? tabled->optimum().optimalRoots()
                                                     : dynamic_cast<const ConversionAnswer&>(*answer).optimalRoots();
                if (!roots) continue;
                CHECK(answer->rootingCosts({}) == byRoot);
                CHECK(roots == std::ranges::count(byRoot, least, &std::pair<const Signature, Cost>::second));
            }
    }

    static void theLinearSolverAgreesWithTheSubsets() {
        for (int seed = 0; seed < 400; ++seed) {
            Random random(seed);
            Request request = randomRequest(random, "dl", 12, 25, 0, 8);
            const std::vector<Gene>& genes = *request.family->genes;
            GeneTree tree = request.family->tree;
            if (seed % 2 == 0 && tree.size() > 3) {
                request.settings.root = RootChoice::Best;
                tree = unrooted(tree);
                tree = hungFrom(tree, cheapestHub(tree, genes, *request.species, request.settings.costs, {}));
            }
            const GeneTree resolved = resolveWiderThan(2, tree, genes, *request.species, request.settings.costs).tree;
            if (tree.widestFork() <= maxExactDegree)
                CHECK_EQUAL(costOf(withTree(request, resolved), {}).cost, costOf(request, {}).cost);
        }
    }

    static void figure3OfThe2012PaperCostsFive() {
        Request request =
            requestOf("((A,B),(C,D));", "(A_1,A_2,A_3,A_4,B_1,B_2,C_1,(A_5,B_3));", "dl", costsOf(1, 1, 1));
        request.settings.root = RootChoice::Keep;
        CHECK_EQUAL(costOf(request, {}).cost, 5 * unitCost);
    }

    static void aWidePolytomyIsHonestAboutWhatIsKnown() {
        Random random(5);
        const std::string tree = simulate::speciesTree(random, 7);
        for (const char* model : {"dl", "dtl", "dtl-undated", "conversion"})
            for (const RootChoice root : {RootChoice::Keep, RootChoice::Best}) {
                Request request = requestOf(tree, polytomyOf(40, 7), model, costsOf(1, 1, 1));
                request.settings.root = root;
                const AnswerPtr answer = reconcile(request, {});
                const ChosenHistory chosen = shownOf(*answer);
                const bool isDl = answer->model().id == "dl";
                CHECK_EQUAL(reference::faultOf(chosen.history, *answer), "");
                CHECK(answer->score().exact == isDl && !answer->account(chosen).warnings().empty());
                if (isDl)
                    CHECK(!answer->count() && std::ranges::none_of(chosen.history.nodes, [](const HistoryNode& node) {
                        return node.event != Event::Leaf && node.support;
                    }));
            }
    }

    static void weakEdgesCollapseStrictlyBelowTheThreshold() {
        for (const char* genes :
             {"(((A_1,C_2)40,B_3)95,(D_4,(A_5,B_6)100)70);", "(((A_1,C_2)0.4,B_3)0.95,(D_4,(A_5,B_6)1.0)0.7);",
              "(((A_1,C_2)99/40,B_3)1/95,(D_4,(A_5,B_6)9/100)5/70);",
              "(((A_1,C_2):1[40],B_3):1[95],(D_4,(A_5,B_6):1[100]):1[70]);",
              "(((A_1,C_2):1:40,B_3):1:95,(D_4,(A_5,B_6):1:100):1:70);",
              "(((A_1,C_2)[&&NHX:B=40],B_3),(D_4,(A_5,B_6))[&&NHX:B=70]);"}) {
            Request request = requestOf("((A,B),(C,D));", genes, "dl");
            request.settings.collapse = 40;
            CHECK_EQUAL(costOf(request, {}).cost, 9 * unitCost);
            request.settings.collapse = 70;
            CHECK_EQUAL(costOf(request, {}).cost, 4 * unitCost);
        }
    }

    static void pruningAwayTheRootIsReported() {
        const Dataset data = loadDataset({decode("s", "(((A,B),C),(D,E));"),
                                          {decode("g", "((A,B,(C,(D,E))),Out);")},
                                          {},
                                          {},
                                          0,
                                          {},
                                          {.pruneUnknown = true}},
                                         {});
        Request request{data.species, data.families[0].family, {findModel("dl")}};
        QVERIFY(mentions(data.warnings.back(), "removed the root of 1 gene tree"));
        CHECK_EQUAL(costOf(request, {}).cost, 0);
        request.settings.root = RootChoice::Keep;
        CHECK_EQUAL(costOf(request, {}).cost, 5 * unitCost);
    }

    static void anOutgroupRootsOrSkips() {
        Request request = requestOf("((A,B),(C,D));", "(A_1,B_1,(C_1,D_1));", "dl");
        request.settings.geneOutgroup = {"A"};
        const History history = optimumOf(request).histories->median();
        const GeneTree rooted = embeddedTree(history).tree;
        CHECK(std::ranges::any_of(rooted[rooted.root()].children,
                                  [&](int side) { return rooted[side].gene == GeneId{0}; }));
        request.settings.geneOutgroup = {"C", "D"};
        CHECK_EQUAL(costOf(request, {}).cost, 0);
        request = requestOf("((A,B),(C,D));", "(A_1,B_1,C_1);", "dl");
        request.settings.geneOutgroup = {"D"};
        QVERIFY_THROWS_EXCEPTION(LacksOutgroup, reconcile(request, {}));
    }

    static void theSamplerReachesEveryOptimalConversionHistory() {
        int withChoice = 0;
        for (int seed = 0; seed < 800; ++seed) {
            Random random(seed);
            const ConversionAnswer result(randomRequest(random, "conversion", 4, 7), {});
            const std::vector<History> all = reference::allConversionHistories(result.request());
            std::set<std::string> expected;
            std::set<Signature> convertible;
            for (const History& history : all) {
                expected.insert(reference::identityOf(history));
                for (int i = 0; i < history.size(); ++i)
                    if (history[i].event == Event::Conversion) convertible.insert(history.signatures()[i]);
            }
            CHECK_EQUAL(reference::faultOf(all[0], result), "");
            CHECK(std::ranges::equal(result.conversions().convertible(), convertible));
            std::set<std::string> reached{reference::identityOf(result.conversions().optimal())};
            for (int i = 0; i < 50 || (i < 50'000 && reached.size() < expected.size()); ++i)
                reached.insert(reference::identityOf(result.conversions().sample(i)));
            CHECK(reached == expected);
            withChoice += expected.size() > 2 ? 1 : 0;
        }
        QVERIFY(withChoice > 5);
    }

    static void largerConversionSamplesAreOptimal() {
        for (int seed = 0; seed < 60; ++seed) {
            Random random(seed);
            const ConversionAnswer result(randomRequest(random, "conversion", 8, 60), {});
            const std::vector<Signature> convertible = result.conversions().convertible();
            for (const History& history : result.samples(20, seed, {})) {
                CHECK_EQUAL(reference::faultOf(history, result), "");
                const std::vector<Signature> below = history.signatures();
                for (int i = 0; i < history.size(); ++i)
                    CHECK(history[i].event != Event::Conversion || std::ranges::binary_search(convertible, below[i]));
            }
        }
        QVERIFY(mentions(refusalOf([] { reconcile(requestOf("(A,B);", "(A,B);", "conversion"), {}); }), "equal"));
    }

    static void genesAreOrthologsParalogsOrXenologs() {
        const History history =
            optimumOf(requestOf("((A,B),(C,D));", "((((A_1,A_2),D_2),B_1),(C_1,D_1));", "dtl-undated"))
                .histories->median();
        using enum Relation;
        CHECK((relationsTo(history, GeneId{0}) == std::vector{Self, Paralog, Xenolog, Ortholog, Ortholog, Ortholog}));
        CHECK((relationsTo(history, GeneId{2}) == std::vector{Xenolog, Xenolog, Self, Xenolog, Xenolog, Xenolog}));
        std::vector<Relation> expected = relationsTo(history, GeneId{0});
        expected.insert(expected.begin(), 6, Unrelated);
        CHECK(relationsTo(merged({&history, &history}), GeneId{6}) == expected);
    }
};

RETICULE_SUITE(UncertainTreesTest)
#include "uncertain_trees_test.moc"
