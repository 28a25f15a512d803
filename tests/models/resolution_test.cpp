// Polytomies of the species phylogeny.
#include "core/analyses/overview.h"
#include "tests/reference/rules.h"
#include "tests/reference/validator.h"
#include "tests/support/driver.h"
#include "ui/study/commands.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>

using namespace reticule;
using namespace reticule::test;

namespace {

/// Every binary tree on some subtrees.
std::vector<std::string> treesOn(const std::vector<std::string>& parts) {
    if (parts.size() == 1) return parts;
    std::vector<std::string> trees;
    for (unsigned side = 1; side < 1U << (parts.size() - 1); ++side) {
        std::array<std::vector<std::string>, 2> halves;
        for (std::size_t i = 0; i < parts.size(); ++i) halves[(side >> i) & 1U].push_back(parts[i]);
        for (const std::string& left : treesOn(halves[0]))
            for (const std::string& right : treesOn(halves[1])) trees.push_back(concat('(', left, ',', right, ')'));
    }
    return trees;
}

/// Every resolution of a phylogeny whose polytomies stand in braces, and hold no others.
std::vector<std::string> resolutionsOf(const std::string& text) {
    const std::size_t open = text.find('{');
    if (open == std::string::npos) return {text};
    const std::size_t close = text.find('}');
    std::vector<std::string> all;
    for (const std::string& tree : treesOn(splitAt(text.substr(open + 1, close - open - 1), "|")))
        for (const std::string& rest : resolutionsOf(text.substr(close + 1)))
            all.push_back(concat(text.substr(0, open), tree, rest));
    return all;
}

std::string asNewick(std::string text) {
    for (const auto& [from, to] : {std::pair('{', '('), {'}', ')'}, {'|', ','}}) std::ranges::replace(text, from, to);
    return text;
}

} // namespace

class ResolutionTest : public QObject {
    Q_OBJECT

private slots:
    static void eachFamilyTakesItsCheapestResolution() {
        for (const char* model : {"dl", "sorting", "dtl-undated", "conversion", "lgt"})
            for (int seed = 0; seed < 40; ++seed) {
                Random random(seed);
                const std::string species = seed % 2 == 0 ? "({A|(B,C)|D|E|F},G);" : "(({A|B|C},H),{D|E|F|G});";
                const Network network = simulate::speciesOf(asNewick(species)).network;
                const std::string genes =
                    simulate::randomFamily(random, network, random.between(2, 9), seed % 5 == 0 ? 3 : 2);
                const auto requestOn = [&](const std::string& tree) {
                    Request request = requestOf(tree, genes, model, costsOf(1, 2, 1));
                    request.settings.root = seed % 3 == 0 ? RootChoice::Best : RootChoice::Keep;
                    request.settings.origin = seed % 7 == 0 ? Origin::Root : Origin::Anywhere;
                    return request;
                };
                Cost least = impossible;
                for (const std::string& tree : resolutionsOf(species))
                    least = std::min(least, costOf(requestOn(tree), {}).cost);
                const AnswerPtr answer = reconcile(requestOn(asNewick(species)), {});
                if (!answer->score().exact && answer->model().has(Event::Conversion)) continue;
                CHECK_EQUAL(answer->score().text, formatCost(least));
                CHECK(answer->score().exact);
                CHECK_EQUAL(reference::faultOf(shownOf(*answer).history, *answer), "");
            }
    }

    static void onANetworkTiesAndMarginsAreEachAtTheBestResolution() {
        const std::string species = "({A|B|C|(D)#H1},{#H1|E|F});";
        for (int seed = 0; seed < 40; ++seed) {
            Random random(seed);
            const char* model = seed % 2 == 0 ? "dl-switching" : "sorting";
            const std::string genes = simulate::randomFamily(random, simulate::speciesOf(asNewick(species)).network, 5);
            std::array<Cost, 2> least{impossible, impossible};
            for (const std::string& text : resolutionsOf(species))
                for (const int arc : {0, 1}) {
                    Request request = requestOf(text, genes, model);
                    const Network& network = request.species->network;
                    request.pins["H1"] = network[network[network.find("H1")].arcs[arc].parent].name;
                    least[arc] = std::min(least[arc], costOf(request, {}).cost);
                }
            const AnswerPtr answer = reconcile(requestOf(asNewick(species), genes, model), {});
            Json json;
            answer->describe(json);
            CHECK_EQUAL(answer->score().text, formatCost(std::min(least[0], least[1])));
            CHECK_EQUAL(json["optimal_switchings"].get<std::string>(), least[0] == least[1] ? "2" : "1");
            CHECK_EQUAL(answer->parents({})[0].margin, std::abs(least[0] - least[1]));
        }
    }

    static void aWidePolytomyIsResolvedAndSaysWhetherExactly() {
        Random random(1);
        const Species truth = simulate::speciesOf(simulate::speciesTree(random, 30));
        std::vector<std::string> names;
        for (const SpeciesId x : truth.network.leaves()) names.push_back(truth.network[x].name);
        const std::string star = concat('(', joined(names, ","), ");");
        const Score clean =
            scoreOf(requestOf(star, simulate::evolvedFamily(random, truth, {0, 0, 0}, 30, 30), "dl"), {});
        QVERIFY(clean.exact && clean.value == 0);
        const AnswerPtr noisy =
            reconcile(requestOf(star, simulate::randomFamily(random, truth.network, 100), "dl"), {});
        QVERIFY(!noisy->score().exact && mentions(joined(noisy->account({}).warnings(), " "), "local search"));
    }

    static void anEventThatOnlySomeTiedResolutionsHaveIsNotCertain() {
        // Each of the three resolutions suits one of the three copies.
        const AnswerPtr answer = reconcile(requestOf("((A,B,C),D);", "(((A,B),C),(((A,C),B),((B,C),A)));", "dl"), {});
        const History history = shownOf(*answer).history;
        QVERIFY(std::ranges::any_of(
            history.nodes, [](const HistoryNode& node) { return node.event == Event::Loss && !node.certain; }));
    }

    static void sumsGiveThePolytomyWhatHappensInsideIt() {
        const Request request = requestOf("((A,B,C)P,D);", "((((A,C),(A,C)),B),D);", "dl");
        const Overview overview = overviewOf({request.species, {{request.family}}, request.settings}, {});
        const SpeciesId polytomy = request.species->network.find("P");
        QCOMPARE(overview.at(polytomy, Measure::Duplications).total, 1.0);
        QCOMPARE(overview.at(polytomy, Measure::Copies).total, 1.0);
    }

    static void datesAndProbabilitiesWorkOnTheResolution() {
        for (const char* species : {"((A:1,B:1,C:1):1,D:2);", "((A,B,C)1,D)2;"}) {
            Inputs inputs{decode("s", species), {decode("g", "(((A,C),B),D);")}};
            inputs.speciesOptions.datesAreRanks = !mentions(species, ":");
            const Dataset data = loadDataset(inputs, {});
            Request request{data.species, data.families[0].family, {findModel("dtl")}};
            QCOMPARE(scoreOf(request, {}).text, "0");
            request.settings.method = Method::Probability;
            QVERIFY(mentions(reconcile(request, {})->account({}).methods(), "probabilities take that as true"));
        }
    }

    static void theWindowDrawsOneForkAndItsTogglesWork() {
        Driver user;
        user.open("((A,B,C,(D)#H1),(#H1,E,F));", "(((A,D),(B,C)),(E,F));");
        QCOMPARE(user.scene().answer->score().text, "0");
        user.boundsOf("History", "polytomy");
        commands::flip(user.study(), user.scene().network().find("H1"));
        user.settle();
        QVERIFY(user.scene().answer->score().value > 0);
        commands::flip(user.study(), user.scene().network().find("H1"));
        user.settle();
        QVERIFY(user.scene().answer->score().value == 0 && user.scene().state.familyPins.empty());
    }
};

RETICULE_SUITE(ResolutionTest)
#include "resolution_test.moc"
