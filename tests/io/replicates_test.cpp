#include "core/phylo/tree_sample.h"
#include "tests/support/driver.h"

#include <QCheckBox>
#include <QSpinBox>

#include <cmath>
#include <map>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string fourSpecies = "((A,B),(C,D));";
const std::string agreeing = "((A_1,B_1),(C_1,D_1));\n";
const std::string clashing = "((A_1,C_1),(B_1,D_1));\n";

/// The counts of three trees with the edge AB|CD and one with AC|BD.
const std::string ale = "#constructor_string\n(A_1,C_1,(B_1,D_1));\n#observations\n4\n"
                        "#Bip_counts\n5\t3\n6\t3\n7\t1\n8\t1\n9\t4\n10\t4\n11\t4\n12\t4\n#Bip_bls\n1\t4\n"
                        "#Dip_counts\n7\t2\t3\t1\n8\t1\t4\t1\n5\t2\t1\t3\n6\t3\t4\t3\n"
                        "9\t1\t6\t3\n9\t3\t8\t1\n10\t2\t6\t3\n10\t4\t7\t1\n"
                        "11\t4\t5\t3\n11\t2\t8\t1\n12\t3\t5\t3\n12\t1\t7\t1\n"
                        "#last_leafset_id\n12\n#leaf-id\nA_1\t1\nB_1\t2\nC_1\t3\nD_1\t4\n"
                        "#set-id\n2\t:\t1\n1\t:\t2\n3\t:\t3\n4\t:\t4\n5\t:\t1\t2\n6\t:\t3\t4\n7\t:\t1\t3\n8\t:\t2\t4\n"
                        "9\t:\t2\t3\t4\n10\t:\t1\t3\t4\n11\t:\t1\t2\t4\n12\t:\t1\t2\t3\n#END\n";

Dataset sampleOf(const std::string& genes, int burnIn = 0, const std::string& species = fourSpecies) {
    currentCase() = genes;
    return loadDataset({.species = decode("species.nwk", species),
                        .genes = {decode("runs/family.t", genes)},
                        .matching = {.pruneUnknown = true},
                        .replicates = true,
                        .burnIn = burnIn},
                       {});
}

using Weights = std::map<std::pair<Signature, Signature>, double>;

bool areSame(const std::vector<WeightedSplit>& splits, Weights expected) {
    for (const WeightedSplit& split : splits) {
        const auto found = expected.find(std::minmax(split.left, split.right));
        if (found == expected.end() || std::abs(found->second - split.weight) > 1e-12) return false;
        expected.erase(found); // so that a split listed twice fails
    }
    return expected.empty();
}

Weights weightsOf(const std::vector<WeightedSplit>& splits) {
    Weights weights;
    for (const WeightedSplit& split : splits) weights[std::minmax(split.left, split.right)] = split.weight;
    return weights;
}

/// A tree as its clades, each with a bit for each gene.
using CladeSet = std::set<unsigned>;

/// A binary tree on A_0, A_1 and so on, and on some genes of no species, which its clades leave out.
std::pair<std::string, CladeSet> randomTree(Random& random, int genes, int unknown) {
    std::vector<std::pair<std::string, unsigned>> parts;
    CladeSet clades;
    for (int i = 0; i < genes + unknown; ++i) {
        parts.emplace_back(concat(i < genes ? "A_" : "X_", i), i < genes ? 1U << i : 0);
        clades.insert(parts.back().second);
    }
    while (parts.size() > 1) {
        random.shuffle(parts);
        const auto last = parts.back();
        parts.pop_back();
        parts[0] = {concat('(', parts[0].first, ',', last.first, ')'), parts[0].second | last.second};
        clades.insert(parts[0].second);
    }
    clades.erase(0);
    return {parts[0].first + ";\n", clades};
}

Signature signatureIn(const Family& family, unsigned clade) {
    Signature signature = 0;
    for (const GeneId gene : IdRange<GeneId>::upTo(sizeOf(*family.genes)))
        if ((clade >> std::stoi((*family.genes)[gene].name.substr(2)) & 1U) != 0) signature ^= signatureOf(gene);
    return signature;
}

/// Tries every pair of disjoint sets of genes on every tree.
Weights bruteForce(const Family& family, const std::vector<CladeSet>& trees) {
    const unsigned all = (1U << family.genes->size()) - 1;
    Weights weights;
    for (unsigned a = 1; a <= all; ++a)
        for (unsigned b = a + 1; b <= all; ++b) {
            if ((a & b) != 0) continue;
            double withClade = 0;
            double withSplit = 0;
            for (const CladeSet& tree : trees) {
                if (!tree.contains(a | b)) continue;
                ++withClade;
                if (tree.contains(a) && tree.contains(b)) ++withSplit;
            }
            if (withSplit > 0)
                weights[std::minmax(signatureIn(family, a), signatureIn(family, b))] = withSplit / withClade;
        }
    return weights;
}

/// Each edge gives a clade on either side.
CladeSet withoutRoot(const CladeSet& rooted) {
    const unsigned all = *rooted.rbegin();
    CladeSet clades = rooted;
    for (const unsigned clade : rooted)
        if (clade != all) clades.insert(all ^ clade);
    return clades;
}

double greatestCredibility(const std::vector<CladeSet>& unrootedTrees) {
    double greatest = 0;
    for (const CladeSet& tree : unrootedTrees) {
        double product = 1;
        for (const unsigned clade : tree) {
            const auto having = std::ranges::count_if(unrootedTrees, [&](auto& each) { return each.contains(clade); });
            if (clade % 2 == 1) product *= static_cast<double>(having) / sizeOf(unrootedTrees); // one side of each edge
        }
        greatest = std::max(greatest, product);
    }
    return greatest;
}

double productOfSupports(const GeneTree& tree) {
    double product = 1;
    const GeneTree edges = unrooted(tree);
    for (const GeneNode& node : edges.nodes) product *= node.support.value_or(100) / 100;
    return product;
}

} // namespace

class ReplicatesTest : public QObject {
    Q_OBJECT

private slots:
    static void splitsAndTheMostCredibleTreeAgreeWithBruteForce() {
        Random random(1);
        for (int round = 0; round < 200; ++round) {
            const int genes = random.between(1, 7);
            const int unknown = random.below(3);
            std::string text;
            std::vector<CladeSet> rootedTrees;
            std::vector<CladeSet> unrootedTrees;
            for (int count = random.between(1, 20); count > 0; --count) {
                const auto [newick, clades] = randomTree(random, genes, unknown);
                text += newick;
                rootedTrees.push_back(clades);
                unrootedTrees.push_back(withoutRoot(clades));
            }
            const Dataset data = sampleOf(text);
            CHECK(data.families.size() == 1 && data.families[0].family);
            const Family& family = *data.families[0].family.get();
            CHECK_EQUAL(family.sample->trees, sizeOf(rootedTrees));
            CHECK_EQUAL(family.pruned, unknown);
            CHECK(areSame(family.sample->rooted, bruteForce(family, rootedTrees)));
            CHECK(areSame(family.sample->unrooted, bruteForce(family, unrootedTrees)));
            CHECK(std::abs(productOfSupports(family.tree) - greatestCredibility(unrootedTrees)) < 1e-6);
        }
    }

    static void polytomiesAreResolvedAtRandomButAlwaysAlike() {
        std::string stars;
        for (int i = 0; i < 600; ++i) stars += "(A_1,B_1,C_1,D_1);\n";
        const auto family = sampleOf(stars).families[0].family;
        QCOMPARE(family->tree.widestFork(), 4);
        QCOMPARE(sizeOf(family->sample->unrooted), 25);
        for (const WeightedSplit& split : family->sample->unrooted)
            QVERIFY(split.weight == 1 || std::abs(split.weight - 1.0 / 3) < 0.08);
        QVERIFY(areSame(sampleOf(stars).families[0].family->sample->rooted, weightsOf(family->sample->rooted)));
    }

    static void aRunningChainIsReadAfterItsBurnIn() {
        const std::string chain = "#NEXUS\nbegin trees;\ntranslate 1 A_1, 2 B_1, 3 C_1, 4 D_1;\n"
                                  "tree gen.0 = [&U] ((1,3),2,4);\ntree gen.1 = [&U] ((1,2),3,4);\n"
                                  "tree gen.2 = [&R] (4,(3,(2,1)));\n";
        for (const std::string tail :
             {"", "end;", "tree gen.3", "tree gen.3 [&lnP=-", "tree gen.3 = [&U] ((1,2),3", "tree x = (1[&rate=0."}) {
            const Dataset data = sampleOf(chain + tail, 1);
            CHECK_EQUAL(data.families[0].name, "family");
            CHECK(mentions(data.matchingSummary, "Used 2 trees."));
            CHECK_EQUAL(productOfSupports(data.families[0].family->tree), 1.0);
            CHECK(mentions(joined(data.warnings, " "), "cut off") == tail.starts_with("tree"));
        }
        QVERIFY(mentions(sampleOf(agreeing + "((A_1,B").warnings.at(0), "cut off"));
    }

    static void refusalsNameTheirCause() {
        const auto refusal = [](const std::string& genes, int burnIn = 0) {
            return refusalOf([&] { sampleOf(genes, burnIn); });
        };
        CHECK(mentions(refusal(agreeing + "((A_1,B_1),(C_1,D_2));"), "Tree 2 has the gene"));
        CHECK(mentions(refusal(agreeing + "((A_1,B_1),C_1);"), "and tree 2 does not"));
        CHECK(mentions(refusal("((A,A),B);"), "two leaves called"));
        CHECK(mentions(refusal(agreeing + "((A_1,B_1),(C_1,C_1));"), "two leaves called"));
        CHECK(mentions(refusal(agreeing + agreeing, 2), "leaves nothing"));
        CHECK(mentions(refusal(agreeing + "((A_1,B_1),(C_1,D_1);\n" + agreeing), "bracket"));
        CHECK(mentions(refusal(ale.substr(0, ale.find("#set-id"))), "#set-id"));
        CHECK(mentions(refusal(ale.substr(0, ale.size() - 8)), "do not make up"));
        CHECK(mentions(refusalOf([] { sampleOf(agreeing, 0, ale); }), "not a species phylogeny"));
    }

    static void anAleFileIsTheSampleThatItCounts() {
        for (const char* species : {"((A,B),(C,D));", "((A,B),D);", "(B,C);", "(C,E);"}) {
            const auto counted = sampleOf(ale, 0, species).families[0].family;
            const auto listed = sampleOf(concat(agreeing, clashing, agreeing, agreeing), 0, species).families[0].family;
            QCOMPARE(counted->sample->trees, 4);
            QVERIFY(counted->sample->rooted.empty());
            QVERIFY(areSame(counted->sample->unrooted, weightsOf(listed->sample->unrooted)));
            QCOMPARE(productOfSupports(counted->tree), productOfSupports(listed->tree));
        }
        QVERIFY(datasetOf(fourSpecies, ale).families[0].family->sample);
        QVERIFY(!withFiles({}, {decode("species.ale", ale), decode("other.ale", ale)}).species);
    }

    static void onlyTreesOnTheSameGenesGetAHint() {
        QVERIFY(datasetOf(fourSpecies, agreeing + clashing).mayBeReplicates);
        QVERIFY(!datasetOf(fourSpecies, agreeing).mayBeReplicates);
        QVERIFY(!datasetOf(fourSpecies, agreeing + "((A_2,B_1),(C_1,D_1));").mayBeReplicates);
        QVERIFY(!datasetOf(fourSpecies, "((A,B),(C,D));((A,C),(B,D));").mayBeReplicates);
    }

    static void theWindowReadsReplicatesAtAClick() {
        Driver user;
        user.open(fourSpecies, clashing + agreeing + agreeing);
        QCOMPARE(sizeOf(user.scene().data->families), 3);
        user.press("Read as replicates");
        QCOMPARE(sizeOf(user.scene().data->families), 1);

        user.showTab("Genes");
        QVERIFY(user.find<QCheckBox>("Replicates").isChecked());
        auto& burnIn = user.find<QSpinBox>("Burn-in");
        user.type(burnIn, "1\n");
        QVERIFY(user.textOf("Matching summary").contains("Used 2 trees."));
        user.type(burnIn, "3\n");
        QCOMPARE(burnIn.value(), user.study().state().inputs.burnIn);

        user.drop({user.write("other.ale", ale)});
        user.settle();
        QVERIFY(!user.find<QCheckBox>("Replicates").isChecked());
        QCOMPARE(burnIn.value(), 0);
        QVERIFY(user.textOf("Matching summary").contains("Used 4 trees."));
    }
};

RETICULE_SUITE(ReplicatesTest)
#include "replicates_test.moc"
