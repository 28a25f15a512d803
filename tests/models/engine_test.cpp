// The table models against enumeration: costs, counts, supports, medians, unranking, conditions and copies.
#include "core/histories/consistency.h"
#include "core/models/parsimony/prices.h"
#include "core/models/parsimony/table_answer.h"
#include "tests/reference/rules.h"
#include "tests/reference/validator.h"
#include "tests/support/cases.h"

#include <algorithm>
#include <functional>
#include <map>
#include <set>

using namespace reticule;
using namespace reticule::test;
using reference::Listed;

namespace {

std::vector<Listed> optimalOf(const Optimum& result, Cost slack = 0) {
    return reference::allHistories(result.request(), result.request().family->tree,
                                   reference::sitesOf(result.request(), result.switching), result.cost + slack);
}

std::vector<Listed> canonicalOf(std::vector<Listed> all) {
    std::erase_if(all, [](const Listed& listed) { return !listed.canonical; });
    return all;
}

bool holds(const Listed& listed, const EventKey& key) { return std::ranges::count(listed.events, key) > 0; }

void checkCountsAndSupports(const Histories& histories, const std::vector<Listed>& expected) {
    CHECK_EQUAL(histories.count(), std::to_string(expected.size()));
    std::map<EventKey, int> holders;
    for (const Listed& listed : expected)
        for (const EventKey& key : listed.events) ++holders[key];
    CHECK_EQUAL(histories.events().size(), holders.size());
    for (int e = 0; e < sizeOf(histories.events()); ++e) {
        const SupportedEvent& event = histories.events()[e];
        CHECK_EQUAL(histories.holdersOf(e), std::to_string(holders[event.key]));
        CHECK(std::abs(event.support * sizeOf(expected) - holders[event.key]) < 1e-9);
        CHECK(event.certain == (holders[event.key] == sizeOf(expected)));
    }
}

} // namespace

class EngineTest : public QObject {
    Q_OBJECT

    static void forEachCase(int count, const std::function<void(const Optimum&, Random&)>& check) {
        for (const char* model : tableModels)
            for (int seed = 0; seed < count && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                check(optimumOf(randomRequest(random, model, 4, 5)), random);
            }
    }

private slots:
    static void costsCountsAndSupportsAgreeWithEnumeration() {
        forEachCase(150, [](const Optimum& result, Random&) {
            const std::vector<Listed> all = optimalOf(result);
            CHECK(!all.empty() &&
                  std::ranges::all_of(all, [&](const Listed& listed) { return listed.cost == result.cost; }));
            CHECK_EQUAL(result.histories->countWithEquivalents(), std::to_string(all.size()));
            checkCountsAndSupports(*result.histories, canonicalOf(all));
        });
    }

    static void unrankingGivesEachHistoryOnce() {
        forEachCase(80, [](const Optimum& result, Random&) {
            std::set<std::string> seen;
            for (int k = 0; k < std::stoi(result.histories->count()); ++k) {
                const History history = result.histories->at(std::to_string(k));
                CHECK_EQUAL(reference::faultOf(history, result), "");
                CHECK(seen.insert(reference::identityOf(history)).second);
            }
        });
    }

    static void theMedianHasTheGreatestSupport() {
        forEachCase(80, [](const Optimum& result, Random&) {
            const Histories& histories = *result.histories;
            const auto score = [&](const std::vector<EventKey>& keys) {
                double sum = 0;
                for (const EventKey& key : std::set(keys.begin(), keys.end()))
                    sum += key.move == Move::Pass ? 0 : histories.events().at(histories.find(key)).support - 0.5;
                return sum;
            };
            double best = -1e9;
            for (const Listed& listed : canonicalOf(optimalOf(result))) best = std::max(best, score(listed.events));
            CHECK_EQUAL(reference::faultOf(histories.median(), result), "");
            CHECK(std::abs(score(keysOf(histories.median())) - best) < 1e-9);
        });
    }

    static void conditionsAndCopiesAgreeWithEnumeration() {
        forEachCase(120, [](const Optimum& result, Random& random) {
            std::vector<Listed> agreeing = canonicalOf(optimalOf(result));
            std::vector<Condition> conditions;
            for (int i = 0; i < 3 && !agreeing.empty(); ++i) {
                const Optimum under = withConditions(result, conditions, {});
                checkCountsAndSupports(*under.histories, agreeing);
                for (const SpeciesId x : result.network().upwards()) {
                    const auto copies = [&](const Listed& listed) {
                        return static_cast<int>(std::ranges::count(listed.reached, x));
                    };
                    const auto [least, most] = std::ranges::minmax_element(agreeing, {}, copies);
                    CHECK(under.histories->copiesAt(x) == std::pair(copies(*least), copies(*most)));
                }
                std::vector<SupportedEvent> events = result.histories->events();
                random.shuffle(events);
                const Condition added = conditions.emplace_back(
                    Condition{std::ranges::min(events, {}, &SupportedEvent::certain).key, random.chance(0.5)});
                std::erase_if(agreeing,
                              [&](const Listed& listed) { return holds(listed, added.event) != added.required; });
            }
            CHECK(withConditions(result, conditions, {}).histories->empty() == agreeing.empty());
        });
    }

    static void aChosenEventComesWithAHistoryThatHoldsIt() {
        forEachCase(40, [](const Optimum& result, Random&) {
            for (const SupportedEvent& event : result.histories->events()) {
                const History history = TableAnswer(result, nullptr).history({.through = event.key}, false, {}).history;
                CHECK_EQUAL(reference::faultOf(history, result), "");
                CHECK(std::ranges::count(keysOf(history), event.key) > 0);
            }
        });
    }

    static void alternativesCostWhatTheCheapestHistoryWithThemDoes() {
        forEachCase(40, [](const Optimum& result, Random& random) {
            const GeneTree& tree = result.request().family->tree;
            const int v = random.below(tree.size());
            if (tree[v].gene != noGene || tree.size() > 7) return;
            const TableAnswer answer(result, nullptr);
            const auto alternatives = alternativesFor(result, tree.signatures()[v], shownOf(answer).history, {});
            CHECK(!alternatives.empty() && alternatives[0].first.extra == 0);
            const Cost slack = result.request().settings.costs.duplication;
            const std::vector<Listed> near = optimalOf(result, slack);
            for (const auto& [alternative, history] : alternatives) {
                CHECK_EQUAL(reference::faultOf(history, answer, result.cost + alternative.extra), "");
                CHECK(std::ranges::count(keysOf(history), alternative.key) == 1);
                Cost least = impossible;
                for (const Listed& listed : near)
                    least = holds(listed, alternative.key) ? std::min(least, listed.cost) : least;
                CHECK_EQUAL(least, alternative.extra > slack ? impossible : result.cost + alternative.extra);
            }
        });
    }

    static void largerTablesAgreeWithThePlainOne() {
        std::size_t mostDigits = 0;
        for (const char* model : {"dl", "lgt", "dtl", "dtl-undated"})
            for (int seed = 0; seed < 60; ++seed) {
                Random random(seed);
                const Optimum result = optimumOf(randomRequest(random, model, 14, seed < 55 ? 40 : 250, 6));
                const auto [cost, ways] = reference::plainTable(result.request(), result.request().family->tree,
                                                                reference::sitesOf(result.request(), {}));
                CHECK_EQUAL(result.cost, cost);
                CHECK_EQUAL(result.histories->countWithEquivalents(), ways);
                for (const History& sample : result.histories->sample(2, 1))
                    CHECK_EQUAL(reference::faultOf(sample, result), "");
                mostDigits = std::max(mostDigits, ways.size());
            }
        QVERIFY(mostDigits > 20); // past 2^64
    }

    static void countsPassTwoToThe64Exactly() {
        // Each of 70 pairs has two histories: either gene may take either parent.
        std::string genes = "(A_0,A_00)";
        for (int i = 1; i < 70; ++i) genes = concat('(', genes, ",(A_", i, ",A_x", i, "))");
        const Optimum result = optimumOf(requestOf("((A)h0#H1,(B,h0#H1)d0)n0;", genes, "dl", costsOf(5, 1, 1)));
        CHECK_EQUAL(result.histories->count(), "1180591620717411303424");
        CHECK_EQUAL(reference::faultOf(result.histories->at("1180591620717411303423"), result), "");
    }

    static void samplesAreUniform() {
        const Optimum result =
            optimumOf(requestOf("((A,B)x,(C,D)y)z;", "((A_1,C_1),(A_2,C_2));", "dtl-undated", costsOf(1, 1, 1)));
        std::map<std::string, int> seen;
        for (const History& sample : result.histories->sample(6000, 1)) ++seen[reference::identityOf(sample)];
        CHECK_EQUAL(std::to_string(seen.size()), result.histories->count());
        for (const auto& [_, times] : seen) CHECK(std::abs(times - 6000 / sizeOf(seen)) < 150);
    }

    // The values are those of release 1.0.0: a seed gives the same samples in every release and on every platform.
    static void aSeedGivesTheStoredSamples() {
        const auto storyOf = [](const char* model, const char* genes) {
            const AnswerPtr answer =
                reconcile(requestOf("((A:1,B:1)x:2,(C:2,D:2)y:1)z;", genes, model, costsOf(1, 1, 1)), {});
            std::string story;
            for (const History& sample : answer->samples(4, 7, {})) {
                for (const HistoryNode& node : sample.nodes)
                    if (node.event != Event::Leaf)
                        story += concat(nameOf(node.event)[0], answer->network()[node.at].name);
                story += ' ';
            }
            return story;
        };
        CHECK_EQUAL(storyOf("dtl", "((A_1,C_1),(A_2,C_2));"), "dAtAtA dAtAtA tCtCtA tCtCtA ");
        CHECK_EQUAL(storyOf("dtl-undated", "((A_1,C_1),(A_2,C_2));"), "dAtAtA dAtAtA tCtCtA tCtCtA ");
        CHECK_EQUAL(storyOf("conversion", "((((A_1,A_2),A_3),C_1),((B_1,B_2),(B_3,D_1)));"),
                    "dzszsxlBcAcAsylDdzszlysxlAcBszsxlAsylC "
                    "dzszsxlBcAcAsylDdzszlysxlAcBszsxlAsylC "
                    "dzszsxlBcAcAsylDdzszlysxlAcBszsxlAsylC "
                    "dzszsxlBcAcAsylDdzszlysxlAcBszsxlAsylC ");
    }

    static void thePapersExamplesHold() {
        CHECK_EQUAL(optimumOf(requestOf("((A)h0#H1,(B,h0#H1)d0)n0;", "(A_1,A_2);", "dl", costsOf(5, 1, 1))).cost,
                    unitCost);
        CHECK_EQUAL(
            optimumOf(requestOf("(((C)h0#LGT1,(A,h0#LGT1)d0)n0,B)n1;", "(C_1,C_2);", "lgt-switching", costsOf(5, 1, 1)))
                .cost,
            3 * unitCost);
        // A transfer is one history, and passing a donor is free only on the whole network.
        const std::string network = "((A,h0#LGT1)d0,((B)h0#LGT1,C)n0)n1;";
        CHECK_EQUAL(optimumOf(requestOf(network, "((A_1,B_1),(B_2,C_1));", "lgt")).histories->count(), "1");
        CHECK_EQUAL(optimumOf(requestOf(network, "(A_1,(B_2,C_1));", "lgt")).cost, 0);
        const Optimum dated = optimumOf(requestOf("((A:2,B:2):1,(C:1,D:1):2);", "((A_1,D_1),(B_1,C_1));", "dtl"));
        CHECK_EQUAL(dated.cost, 6 * unitCost);
        CHECK_EQUAL(dated.histories->count(), "3");
        CHECK_EQUAL(dated.histories->countWithEquivalents(), "4");
        CHECK_EQUAL(dated.histories->graph().size(), 24);
    }

    static void timeConsistencyIsTested() {
        int inconsistent = 0;
        for (int seed = 0; seed < 100; ++seed) {
            Random random(seed);
            Request request = randomRequest(random, "dtl", 12, 60);
            CHECK(isTimeConsistent(optimumOf(request).histories->median(), request.species->network));
            request.settings = {.model = findModel("dtl-undated"), .costs = costsOf(3, 1, 1)};
            const ChosenHistory chosen = shownOf(*reconcile(request, {}));
            CHECK(chosen.timeConsistent == isTimeConsistent(chosen.history, request.species->network));
            inconsistent += chosen.timeConsistent == false ? 1 : 0;
        }
        QVERIFY(inconsistent > 0);
        QVERIFY(isTimeConsistent(simulate::speciesOf("((A,#H1),((B)#H1,C));").network));
        QVERIFY(!isTimeConsistent(simulate::speciesOf("(((A)#H1,B),#H1);").network));
    }

    static void tooLargeAProblemIsRefusedInWords() {
        for (const char* model : {"lgt", "dtl", "dtl-undated", "lgt-switching"}) {
            Random random(3);
            Request request = randomRequest(random, model, 30, 300);
            request.memory = 1000;
            CHECK(mentions(refusalOf([&] { optimumOf(request); }), "GB of memory"));
        }
    }

    static void nothingRecursesOnDepth() {
        std::string ladder(99'999, '(');
        ladder += "A_0";
        for (int i = 1; i < 100'000; ++i) ladder += concat(",A_", i, ')');
        for (const char* model : {"dl", "conversion"}) {
            const AnswerPtr answer = reconcile(requestOf("(A,B);", ladder, model, costsOf(1, 1, 1)), {});
            CHECK_EQUAL(shownOf(*answer).history.counts().duplications, 99'999);
        }
    }
};

RETICULE_SUITE(EngineTest)
#include "engine_test.moc"
