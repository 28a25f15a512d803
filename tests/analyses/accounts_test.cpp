// One account of a family: supports and sums over ties, and caveats.
#include "core/analyses/overview.h"
#include "core/base/text.h"
#include "core/models/parsimony/table_answer.h"
#include "tests/reference/rules.h"
#include "tests/support/cases.h"
#include "tests/support/simulate.h"

#include <QTest>
#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

using Numbers = std::map<std::string, double>;

Batch batchOf(const Request& request) { return {request.species, {{request.family}}, request.settings}; }

void checkSame(Numbers found, Numbers expected) {
    for (const auto& [name, value] : found) expected.emplace(name, 0);
    for (const auto& [name, value] : expected)
        QVERIFY2(std::abs(found[name] - value) < 1e-9, concat(name, ": ", mismatch(found[name], value)).c_str());
}

/// By names, which another order in the files leaves alone.
Numbers numbersOf(const Request& request) {
    const Network& network = request.species->network;
    const auto name = [&](SpeciesId x) { return x == noSpecies ? "" : network[x].name; };
    Numbers numbers;
    const AnswerPtr answer = reconcile(request, {});
    const ChosenHistory shown = shownOf(*answer);
    const EventList list = answer->events(shown.history);
    const auto genes = [&](const EventList::Genes& which) {
        std::vector<std::string> names = list.namesOf(which, SIZE_MAX);
        std::ranges::sort(names);
        return joined(names, ",");
    };
    for (const EventList::Row& row : list.rows())
        numbers[concat(row.kind, ' ', name(row.key.at), ' ', name(row.key.other), ' ', genes(row.genes), '/',
                       genes(row.sent))] = *row.support + (row.certain ? 1 : 0);

    const Overview overview = overviewOf(batchOf(request), {});
    for (const SpeciesId x : network.upwards()) {
        for (std::size_t k = 0; k < measureIds.size(); ++k)
            numbers[concat(measureIds[k], ' ', name(x))] = overview.branches[x][k].total;
        for (std::size_t i = 0; i < overview.votes[x].size(); ++i)
            numbers[concat("vote ", name(x), ' ', i < network[x].arcs.size() ? name(network[x].arcs[i].parent) : "")] =
                overview.votes[x][i].total;
    }
    return numbers;
}

/// The same question, from files with the children in another order, and the parents too if that changes no cost.
Request reordered(Request request, Random& random) {
    const Network& network = request.species->network;
    std::vector<SpeciesNode> nodes = network.nodes();
    for (SpeciesNode& node : nodes) {
        random.shuffle(node.children);
        if (!request.settings.model->hasTransfers()) random.shuffle(node.arcs);
    }
    const auto species = std::make_shared<const Species>(Network(nodes, network.root()));

    GeneTree tree = request.family->tree;
    std::vector<GeneId> numbers;
    for (const GeneId gene : IdRange<GeneId>::upTo(sizeOf(*request.family->genes))) numbers.push_back(gene);
    random.shuffle(numbers);
    std::vector<Gene> genes(numbers.size());
    for (GeneNode& node : tree.nodes) {
        random.shuffle(node.children);
        if (node.gene == noGene) continue;
        const Gene& gene = (*request.family->genes)[node.gene];
        node.gene = numbers[node.gene];
        genes[node.gene] = {gene.name, species->network.find(network[gene.species].name)};
    }
    request.family = std::make_shared<const Family>("", std::make_shared<const std::vector<Gene>>(genes),
                                                    tidied(tree.nodes, tree.root()));
    request.species = species;
    return request;
}

/// Every optimal history of each tied switching, by enumeration.
std::map<Switching, std::vector<reference::Listed>> tiedHistories(const Request& request) {
    const bool switches = reference::rulesOf(*request.settings.model).switching;
    std::vector<Switching> switchings(1);
    if (switches) switchings = reference::allSwitchings(request.species->network, {});
    const Cost cost = costOf(request, {}).cost;
    std::map<Switching, std::vector<reference::Listed>> tied;
    for (const Switching& switching : switchings) {
        const auto sites = reference::sitesOf(request, switching);
        for (const GeneTree& tree :
             reference::allBinaryTrees(request.family->tree, request.settings.root == RootChoice::Best)) {
            if (reference::plainTable(request, tree, sites).first > cost) continue;
            for (reference::Listed& listed : reference::allHistories(request, tree, sites, cost))
                if (listed.canonical) tied[switching].push_back(std::move(listed));
        }
    }
    return tied;
}

void checkAgainstEnumeration(const Request& request) {
    const Network& network = request.species->network;
    const auto tied = tiedHistories(request);
    Numbers expected;
    std::map<EventKey, double> supports;
    for (const auto& [switching, histories] : tied)
        for (const reference::Listed& listed : histories) {
            const double weight = 1.0 / sizeOf(tied) / sizeOf(histories);
            const auto add = [&](const char* measure, SpeciesId x) {
                expected[concat(measure, ' ', network[x].name)] += weight;
            };
            add("origins", listed.origin);
            for (const SpeciesId x : listed.reached) add("copies", x);
            for (const SpeciesId x : listed.lost) add("losses", x);
            for (const EventKey& key : listed.events) {
                supports[key] += weight;
                if (key.move == Move::Duplication) add("duplications", key.at);
                if (!isTransfer(key.move)) continue;
                add("transfers_out", key.at);
                add("transfers_in", key.other);
            }
        }

    const Overview overview = overviewOf(batchOf(request), {});
    Numbers found;
    for (const SpeciesId x : network.upwards())
        for (std::size_t k = 0; k < measureIds.size(); ++k)
            found[concat(measureIds[k], ' ', network[x].name)] = overview.branches[x][k].total;
    checkSame(found, expected);

    const AnswerPtr answer = reconcile(request, {});
    for (const auto& [key, support] : supports) {
        const SupportedEvent* event = dynamic_cast<const TableAnswer&>(*answer).find(key);
        CHECK(event != nullptr && std::abs(event->support - support) < 1e-9 && event->certain == (support > 1 - 1e-9));
    }
    for (const SpeciesId hybrid : answer->switching().empty() ? std::vector<SpeciesId>() : network.reticulations()) {
        std::set<SpeciesId> parents;
        for (const auto& [switching, histories] : tied) parents.insert(switching[hybrid]);
        const std::vector<Arc>& arcs = network[hybrid].arcs;
        const auto vote = parents.size() > 1 ? arcs.end() : std::ranges::find(arcs, *parents.begin(), &Arc::parent);
        CHECK_EQUAL(overview.votes[hybrid][vote - arcs.begin()].total, 1.0);
    }
}

/// Hybrids side by side, for each of which the two parents tie.
Request tiedRequest(int hybrids) {
    std::string species = "Out";
    std::string genes = "Out_1";
    for (int i = 0; i < hybrids; ++i) {
        species = concat('(', species, ",((A", i, "x,(B", i, "x)#H", i + 1, "),(#H", i + 1, ",C", i, "x)))");
        genes = concat('(', genes, ",((A", i, "x_1,C", i, "x_1),B", i, "x_1))");
    }
    return requestOf(species, genes, "dl-switching");
}

std::string kindsOf(const Request& request) {
    const AnswerPtr answer = reconcile(request, {});
    std::vector<std::string> kinds;
    for (const Caveat& caveat : answer->account(shownOf(*answer)).caveats) kinds.emplace_back(caveat.kind->id);
    return joined(kinds, " ");
}

} // namespace

class AccountsTest : public QObject {
    Q_OBJECT

private slots:
    static void supportsAndTheOverviewAgreeWithEnumeration() {
        for (const char* model : tableModels)
            for (int seed = 0; seed < 150 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                Request request = randomRequest(random, model, 4, 4, 3, 3);
                request.settings.root = seed % 3 == 0 ? RootChoice::Best : RootChoice::Keep;
                checkAgainstEnumeration(request);
            }
    }

    static void blocksAddUpToTheMeanOverAllTies() {
        for (const char* model : {"dl-switching", "lgt-switching"})
            for (int seed = 0; seed < 60 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                const std::string network = simulate::blocksNetwork(random, 3, 2, 2);
                const std::string genes = simulate::randomFamily(random, simulate::speciesOf(network).network, 4);
                checkAgainstEnumeration(
                    requestOf(network, genes, model, seed % 3 == 0 ? costsOf(2, 2, 1) : costsOf(2, 3, 1)));
            }
    }

    static void conversionsAreSummedFromTheHistoryShown() {
        const Request request = requestOf("((A,B),C);", "(((A_1,A_2),B_1),(B_2,C_1));", "conversion", costsOf(1, 1, 1));
        const Overview overview = overviewOf(batchOf(request), {});
        const SpeciesId a = request.species->network.find("A");
        QCOMPARE(overview.at(a, Measure::Conversions).total, 1.0);
        QCOMPARE(overview.at(a, Measure::Losses).total, 0.0);
        QCOMPARE(overview.at(a, Measure::Copies).total, 2.0);
    }

    static void theOrderOfTheFilesChangesNoNumber() {
        for (const char* model : tableModels)
            for (int seed = 0; seed < 120 && !QTest::currentTestFailed(); ++seed) {
                Random random(seed);
                Request request = randomRequest(random, model, 9, 14, 7, seed % 2 == 0 ? 2 : 3);
                request.settings.root = seed % 3 == 0 ? RootChoice::Best : RootChoice::Keep;
                checkSame(numbersOf(reordered(request, random)), numbersOf(request));
            }
    }

    static void tiesBeyondCountingAreAddedUpByBlockOrSampled() {
        Request request = tiedRequest(40);
        const SpeciesId first = request.species->network.find("A0x");
        QCOMPARE(reconcile(request, {})->means({}).at(first, Measure::Losses), 0.5);
        CHECK_EQUAL(kindsOf(request), "ties");

        request.settings.root = RootChoice::Best;
        QCOMPARE(reconcile(request, {})->means({}).at(first, Measure::Losses), 0.5);
        CHECK_EQUAL(kindsOf(request), "ties sought-root");

        // With a polytomy to resolve, the blocks are taken together.
        request = tiedRequest(13);
        Family family = *request.family;
        family.tree = contracted(family.tree, {family.tree.root() - 1});
        request.family = std::make_shared<const Family>(std::move(family));
        const double losses =
            reconcile(request, {})->means({}).at(request.species->network.find("A0x"), Measure::Losses);
        QVERIFY(std::abs(losses - 0.5) < 0.05);
        CHECK_EQUAL(kindsOf(request), "sampled-ties polytomies");
    }

    static void eachLibertyHasItsCaveat() {
        Inputs inputs{decode("s", "((A,(B)h#H1)p,(h#H1,C,D)q);"), {decode("g", "(((A_1,C_1)40,B_1)90,(D_1,Z_1));")}};
        inputs.speciesOptions.resolvePolytomies = true;
        inputs.matching.pruneUnknown = true;
        const Dataset data = loadDataset(inputs, {});
        const Request request{
            data.species, data.families[0].family, {.model = findModel("dl-switching"), .collapse = 70}, {{"h", "p"}}};
        CHECK_EQUAL(kindsOf(request), "pins pruned collapsed species-polytomy polytomies");
    }
};

RETICULE_SUITE(AccountsTest)
#include "accounts_test.moc"
