// The probable method against the process that it describes, and against sums over all trees.
#include "core/base/text.h"
#include "core/models/probability/probable_answer.h"
#include "core/models/probability/tree_space.h"
#include "tests/reference/process.h"
#include "tests/reference/validator.h"
#include "tests/support/cases.h"
#include "tests/support/simulate.h"

#include <QTest>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string datedTree = "((A:1,B:1)x:2,(C:2,D:2)y:1)z;";
const std::string hybridNetwork = "((A,(B)h#H1)p,(h#H1,C)q)r;";
const std::array weighedModels{"dl", "dl-switching", "dtl", "dtl-undated"};

Request weighed(Request request, std::optional<Rates> rates = Rates{0.2, 0.3, 0.25}) {
    request.settings.method = Method::Probability;
    request.settings.rates = rates;
    return request;
}

Request withTree(Request request, const std::vector<Gene>& genes, const GeneTree& tree) {
    request.family = std::make_shared<const Family>("", std::make_shared<const std::vector<Gene>>(genes), tree);
    request.settings.root = RootChoice::Keep;
    return request;
}

double likelihoodOf(const Request& request) { return std::exp(scoreOf(request, {}).value); }

/// Families that have survived. Under a switching model, each switching has an equal share of those.
void forEachGrown(const Request& request, int count, const std::function<void(const reference::Grown&)>& use) {
    std::vector<Switching> switchings(1);
    if (request.settings.model->switching) switchings = reference::allSwitchings(request.species->network, {});
    Random random(1);
    for (const Switching& switching : switchings) {
        const auto sites = reference::sitesOf(request, switching);
        for (int grown = 0; grown < count / sizeOf(switchings);) {
            const reference::Grown family = reference::grow(request, sites, random);
            if (family.genes.empty()) continue;
            use(family);
            ++grown;
        }
    }
}

std::vector<Request> smallWorlds() {
    std::vector<Request> worlds;
    for (const char* model : {"dl", "dtl", "dtl-undated"})
        worlds.push_back(weighed(requestOf(datedTree, "(A,B);", model)));
    for (const char* model : {"dl", "dl-switching"})
        worlds.push_back(weighed(requestOf(hybridNetwork, "(A,B);", model)));
    return worlds;
}

} // namespace

class ProbabilityTest : public QObject {
    Q_OBJECT

private slots:
    static void smallTreesOccurAsOftenAsTheLikelihoodSays() {
        constexpr int count = 100'000;
        for (const Request& world : smallWorlds()) {
            std::map<std::string, std::pair<reference::Grown, int>> seen;
            forEachGrown(world, count, [&](const reference::Grown& family) {
                if (family.genes.size() <= 5) ++seen.try_emplace(family.shape, family, 0).first->second.second;
            });
            int compared = 0;
            for (const auto& [shape, entry] : seen) {
                const auto& [family, times] = entry;
                const double due = count * likelihoodOf(withTree(world, family.genes, family.tree)) / family.symmetries;
                if (due < 50) continue;
                currentCase() = concat(world.settings.model->id, ' ', shape, " occurs ", times, " times, not ", due);
                CHECK(std::abs(times - due) < 4.5 * std::sqrt(due));
                ++compared;
            }
            QVERIFY(compared > 20);
        }
    }

    static void eventsAreTrueAsOftenAsTheirProbabilitySays() {
        for (const Request& world : smallWorlds()) {
            struct Bin {
                double due = 0;
                double variance = 0;
                int happened = 0;
            };
            std::array<Bin, 5> bins{};
            forEachGrown(world, 1500, [&](const reference::Grown& family) {
                if (family.genes.size() > 15) return;
                const AnswerPtr answer = reconcile(withTree(world, family.genes, family.tree), {});
                for (const SupportedEvent& event :
                     dynamic_cast<const ProbableAnswer&>(*answer).marginals().supports.events()) {
                    if (!isFork(event.key.move)) continue;
                    Bin& bin = bins[std::min(4, static_cast<int>(5 * event.support))];
                    bin.due += event.support;
                    bin.variance += event.support * (1 - event.support);
                    bin.happened += static_cast<int>(std::ranges::count(family.forks, event.key));
                }
            });
            for (const Bin& bin : bins) {
                currentCase() = concat(world.settings.model->id, ": ", bin.happened, " happened, not ", bin.due);
                CHECK(std::abs(bin.happened - bin.due) <= 1 + 5 * std::sqrt(bin.variance));
            }
            QVERIFY(bins.front().happened > 20 && bins.back().happened > 500);
        }
    }

    static void samplesFollowTheProbabilitiesAndObeyTheModel() {
        constexpr int count = 2000;
        for (const char* model : weighedModels)
            for (int seed = 0; seed < 15; ++seed) {
                Random random(seed);
                Request request = weighed(randomRequest(random, model, 6, 8, 3, 3));
                request.settings.root = seed % 2 == 0 ? RootChoice::Best : RootChoice::Keep;
                const AnswerPtr answer = reconcile(request, {});
                CHECK_EQUAL(reference::faultOf(shownOf(*answer).history, *answer), "");
                BranchMeans drawn;
                for (const History& sample : answer->samples(count, seed, {})) {
                    if (!request.settings.model->switching) CHECK_EQUAL(reference::faultOf(sample, *answer), "");
                    drawn.add(sample, 1.0 / count);
                }
                const BranchMeans means = answer->means({});
                for (const SpeciesId x : answer->network().upwards())
                    for (std::size_t k = 0; k < measureIds.size(); ++k) {
                        const double due = means.at(x, static_cast<Measure>(k));
                        CHECK(std::abs(drawn.at(x, static_cast<Measure>(k)) - due) < 0.01 + 8 * std::sqrt(due / count));
                    }
            }
    }

    static void aSeedGivesTheStoredSamples() {
        const AnswerPtr answer = reconcile(weighed(requestOf(datedTree, "((A_1,C_1),B_1);", "dtl")), {});
        std::string sizes;
        for (const History& sample : answer->samples(8, 7, {}))
            sizes += concat(sample.size(), answer->network()[sample[0].at].name, ' ');
        CHECK_EQUAL(sizes, "7z 5A 5x 5B 5x 7z 5x 7z ");
    }

    static void aTreeWithSupportsWeighsEveryTreeByTheEdgesThatItKeeps() {
        for (const RootChoice root : {RootChoice::Best, RootChoice::Keep}) {
            Request request = weighed(requestOf(datedTree, "(((A_1,C_1)60,B_1)80,(D_1,C_2)80);", "dtl-undated"));
            request.settings.root = root;
            const std::vector<Gene>& genes = *request.family->genes;
            const auto genesOf = [](std::initializer_list<int> numbers) {
                Signature set = 0;
                for (const int number : numbers) set ^= signatureOf(GeneId{number});
                return set;
            };
            GeneTree star;
            star.addFork({star.addLeaf(GeneId{0}), star.addLeaf(GeneId{1}), star.addLeaf(GeneId{2}),
                          star.addLeaf(GeneId{3}), star.addLeaf(GeneId{4})});
            double sum = 0;
            for (const GeneTree& tree : reference::allBinaryTrees(star, false)) {
                const std::vector<Signature> clades = tree.signatures();
                const auto has = [&](Signature side) { return std::ranges::count(clades, side) > 0; };
                const auto hasEdge = [&](Signature side) { return has(side) || has(side ^ clades.back()); };
                double weight = (hasEdge(genesOf({0, 1})) ? 3 : 1) * (hasEdge(genesOf({3, 4})) ? 8 : 1);
                if (root == RootChoice::Keep)
                    weight = (has(genesOf({0, 1})) ? 3 : 1) * (has(genesOf({3, 4})) ? 8 : 1) *
                             (has(genesOf({0, 1, 2})) ? 8 : 1);
                sum += weight * likelihoodOf(withTree(request, genes, tree));
            }
            // It may leave out a few trees that hardly count.
            const double share = likelihoodOf(request) / sum;
            QVERIFY2(share > 0.98 && share < 1 + 1e-6, concat(share).c_str());
        }
    }

    static void theEstimatedRatesAreTheBest() {
        for (const char* model : weighedModels)
            for (int seed = 0; seed < 6; ++seed) {
                Random random(seed);
                const std::string species = simulate::speciesTree(random, 12);
                const std::string genes =
                    simulate::evolvedFamily(random, simulate::speciesOf(species), {0.2, 0.1, 0.2}, 8, 60);
                const Request request = weighed(requestOf(species, genes, model), std::nullopt);
                const auto posteriorAt = [&](const Rates& rates) {
                    double value = scoreOf(weighed(request, rates), {}).value;
                    for (const Parameter& each : parameters)
                        if (rates.*each.rate > 0) value -= std::pow(std::log(rates.*each.rate / 0.08) / 1.5, 2) / 2;
                    return value;
                };
                const Rates best = *reconcile(request, {})->rates();
                for (const Parameter& each : parameters)
                    for (const double factor : {0.8, 1.25}) {
                        Rates other = best;
                        other.*each.rate *= factor;
                        CHECK(posteriorAt(other) < posteriorAt(best) + 0.005);
                    }
            }
    }

    static void parentsFollowTheirInheritanceAndIgnorePins() {
        Request request =
            weighed(requestOf("((A,(B)h#H1:::0.75)p,(h#H1:::0.25,C)q)r;", "((A_1,C_1),B_1);", "dl-switching"));
        QVERIFY(std::abs(*reconcile(request, {})->parents({})[0].probability - 0.75) < 1e-9);
        request.pins = {{"h", "q"}};
        const AnswerPtr pinned = reconcile(request, {});
        QVERIFY(std::abs(*pinned->parents({})[0].probability - 0.75) < 1e-9);
        QCOMPARE(pinned->switching()[pinned->network().find("h")], pinned->network().find("q"));
    }

    static void tooManySwitchingsAreSampled() {
        std::string species = "Out";
        std::string genes = "Out_1";
        for (int i = 0; i < 16; ++i) {
            species = concat('(', species, ",((A", i, "x,(B", i, "x)#H", i + 1, "),(#H", i + 1, ",C", i, "x)))");
            genes = concat('(', genes,
                           i == 0 ? ",((A0x_1,C0x_1),B0x_1))" : concat(",((A", i, "x_1,B", i, "x_1),C", i, "x_1))"));
        }
        const AnswerPtr answer =
            reconcile(weighed(requestOf(species, genes, "dl-switching"), Rates{0.05, 0, 0.05}), {});
        QVERIFY(!answer->score().exact);
        for (const ParentStanding& parent : answer->parents({})) {
            const bool ties = answer->network()[parent.hybrid].name == "H1";
            const bool isFirst = parent.parent == answer->network().parent(parent.hybrid);
            QVERIFY(std::abs(*parent.probability - (ties ? 0.5 : static_cast<double>(isFirst))) < 0.08);
        }
    }

    static void conditionsKeepToTheirHistories() {
        const AnswerPtr answer = reconcile(weighed(requestOf(datedTree, "((A_1,C_1),B_1);", "dtl")), {});
        const Supports& supports = dynamic_cast<const ProbableAnswer&>(*answer).marginals().supports;
        for (const SupportedEvent& event : supports.events()) {
            if (event.support < 0.02 || event.support > 0.98) continue;
            const History through = answer->history({.through = event.key}, false, {}).history;
            CHECK(std::ranges::count(keysOf(through), event.key) > 0);
            CHECK_EQUAL(reference::faultOf(through, *answer), "");
            for (const bool required : {true, false}) {
                const AnswerPtr kept = answer->under({{event.key, required}}, {});
                for (const History& sample : kept->samples(20, 1, {}))
                    CHECK((std::ranges::count(keysOf(sample), event.key) > 0) == required);
                CHECK((std::ranges::count(keysOf(shownOf(*kept).history), event.key) > 0) == required);
            }
        }
    }

    static void theGraphHoldsTheEventsAboveItsThreshold() {
        for (const char* model : weighedModels)
            for (int seed = 0; seed < 15; ++seed) {
                Random random(seed);
                const AnswerPtr answer = reconcile(weighed(randomRequest(random, model, 6, 8)), {});
                const HistoryGraph graph = answer->graph({12, 0.2}, {});
                for (const SupportedEvent& event : graph.supports->events())
                    CHECK(event.support < (answer->model().switching ? 0.9 : 0.2) ||
                          std::ranges::any_of(graph.parts, [&](const HistoryGraph::Part& part) {
                              return part.histories->find(event.key) >= 0;
                          }));
            }
    }

    static void awkwardFamiliesWork() {
        Random random(1);
        const std::string large = simulate::speciesTree(random, 12);
        const std::string thousand = simulate::randomFamily(random, simulate::speciesOf(large).network, 1000);
        for (const char* model : weighedModels)
            for (const Request& request :
                 {weighed(requestOf(large, thousand, model)),
                  weighed(requestOf("((A:1,B:1):0,(C:0,D:0):1);", "((A_1:0,C_1:0):0,(B_1,D_1));", model), std::nullopt),
                  weighed(requestOf(datedTree, "((A,B),(C,D));", model), Rates{0, 0, 0}),
                  weighed(requestOf(datedTree, "A_1;", model), std::nullopt),
                  weighed(requestOf("A;", "(A_1,A_2);", "dl"), std::nullopt)}) {
                const AnswerPtr answer = reconcile(request, {});
                CHECK(std::isfinite(answer->score().value));
                CHECK_EQUAL(reference::faultOf(shownOf(*answer).history, *answer), "");
            }
    }

    static void itCanBeStopped() {
        const std::stop_source stop;
        const Progress progress{.cancel = stop.get_token(),
                                .listener = [&](double, const std::string&) { stop.request_stop(); }};
        QVERIFY_THROWS_EXCEPTION(Cancelled,
                                 reconcile(weighed(requestOf(datedTree, "((A_1,C_1)50,B_1);", "dtl")), progress));
    }

    static void whatCannotBeIsRefusedInWords() {
        QVERIFY(mentions(refusalOf([] {
                             reconcile(weighed(requestOf(datedTree, "(A_1,A_2);", "dl"), Rates{0, 0, 1}), {});
                         }),
                         "rate is 0"));
        QVERIFY(mentions(refusalOf([] { reconcile(weighed(requestOf(hybridNetwork, "(A,B);", "lgt")), {}); }),
                         "no probabilities"));
    }

    static void parsimonyCountsTheEventsOnWeakEdges() {
        const AnswerPtr answer = reconcile(requestOf("(((A,B),C),D);", "(((A_1,C_1)40,B_1)99,(D_1,D_2)99);", "dl"), {});
        QVERIFY(mentions(answer->account(shownOf(*answer)).methods(),
                         "4 of the 5 events rest on gene tree edges with under 70% support."));
    }
};

RETICULE_SUITE(ProbabilityTest)
#include "probability_test.moc"
