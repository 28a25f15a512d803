#include "core/base/text.h"
#include "core/io/tree_file.h"
#include "core/phylo/gene_tree.h"
#include "tests/bench/bench.h"
#include "tests/support/simulate.h"
#include "ui/render/export.h"

#include <QByteArray>
#include <QFile>

#include <QDir>
#include <algorithm>
#include <functional>

namespace reticule::bench {
namespace {

using namespace simulate;

Texts evolved(Random& random, const std::string& species, const Rates& rates, int genes, int families = 1) {
    const Species read = speciesOf(species);
    std::string trees;
    for (int i = 0; i < families; ++i)
        trees += evolvedFamily(random, read, rates, families > 1 ? 4 : genes - genes / 20, genes + genes / 20) + '\n';
    return {species, trees};
}

Input dated(int species, int genes, const Rates& rates) {
    return {QString("dated-%1x%2").arg(species).arg(genes), [=] {
                Random random(1);
                return evolved(random, speciesTree(random, species), rates, genes);
            }};
}

Input level(int reticulations) {
    return {QString("level-%1").arg(reticulations), [=] {
                Random random(1);
                return evolved(random, withReticulations(random, speciesTree(random, 100), reticulations),
                               {0.05, 0, 0.05}, 100);
            }};
}

Texts manyFamilies(int families) {
    Random random(1);
    Texts texts{speciesTree(random, 50), ""};
    const Species species = speciesOf(texts.species);
    for (int i = 0; i < families; ++i) texts.genes += evolvedFamily(random, species, {0.03, 0.03, 0.04}, 40, 60) + '\n';
    return texts;
}

/// The tree after some of its weak edges have swapped a neighbour, as in a bootstrap replicate.
std::string replicateOf(Random& random, const Family& family, const std::vector<int>& weak) {
    std::vector<GeneNode> nodes = family.tree.nodes;
    for (const int v : weak) {
        if (random.chance(0.5)) continue;
        std::vector<int>& above = nodes[nodes[v].parent].children;
        int& sibling = above[above[0] == v ? 1 : 0];
        int& child = nodes[v].children[random.below(2)];
        std::swap(nodes[sibling].parent, nodes[child].parent);
        std::swap(sibling, child);
    }
    std::vector<std::string> texts;
    for (const GeneNode& node : tidied(nodes, family.tree.root()).nodes)
        texts.push_back(node.gene != noGene ? (*family.genes)[node.gene].name
                                            : concat('(', texts[node.children[0]], ',', texts[node.children[1]], ')'));
    return texts.back() + ";\n";
}

/// Forty families on 30 species, each as 200 trees.
Texts bootstrapped() {
    Random random(1);
    Texts texts{speciesTree(random, 30), ""};
    const Species species = speciesOf(texts.species);
    texts.replicates.resize(40);
    for (std::string& trees : texts.replicates) {
        const std::string truth = evolvedFamily(random, species, {0.04, 0.1, 0.08}, 15, 60);
        const ParsedTree parsed = readTrees(decode("simulated", truth)).trees[0].tree;
        const Family family = makeFamily(parsed, std::vector(parsed.nodes.size(), SpeciesId{0}));
        std::vector<int> weak;
        for (int v = 0; v < family.tree.root(); ++v)
            if (family.tree[v].gene == noGene && random.chance(0.4)) weak.push_back(v);
        for (int i = 0; i < 200; ++i) trees += replicateOf(random, family, weak);
    }
    return texts;
}

Texts speciesLadder(int species) {
    std::string tree = std::string(species - 1, '(') + "S1";
    for (int i = 2; i <= species; ++i) tree += concat(",S", i, ')');
    return {tree + ';', concat("(S1_1,S", species, "_1);")};
}

/// Neighbours are paired, round after round.
std::string balanced(std::vector<std::string> clades) {
    while (clades.size() > 1) {
        std::vector<std::string> pairs;
        for (std::size_t i = 0; i < clades.size(); i += 2)
            pairs.push_back(i + 1 < clades.size() ? concat('(', clades[i], ',', clades[i + 1], ')') : clades[i]);
        clades = std::move(pairs);
    }
    return clades[0];
}

std::vector<std::string> names(int count, const std::function<std::string(int)>& nameOf) {
    std::vector<std::string> all(count);
    for (int i = 0; i < count; ++i) all[i] = nameOf(i);
    return all;
}

void addLargeFamilies(std::vector<Input>& all, int genes) {
    all.push_back({QString("ladder-%1").arg(genes), [=] {
                       return Texts(
                           "(A,B);",
                           concat(std::string(genes - 1, '('), "A_0",
                                  joined(names(genes - 1, [](int i) { return concat(",A_", i + 1, ')'); }), ""), ';'));
                   }});
    all.push_back(
        {QString("polytomy-%1").arg(genes), [=] {
             return Texts(
                 "((A,B),(C,D));",
                 concat('(', joined(names(genes, [](int i) { return concat("AABCCCD"[i % 7], '_', i); }), ","), ");"));
         }});
    all.push_back({QString("copies-%1").arg(genes), [=] {
                       const auto tree = [&](const std::string& suffix) {
                           return balanced(names(genes / 20, [&](int i) { return concat('S', i, suffix); }));
                       };
                       return Texts(tree("") + ';',
                                    balanced(names(20, [&](int copy) { return tree(concat('_', copy)); })) + ';');
                   }});
}

} // namespace

std::vector<Input> inputs() {
    std::vector<Input> all{dated(50, 100, {0.07, 0.09, 0.07}), dated(100, 300, {0.07, 0.09, 0.06}),
                           dated(200, 1000, {0.08, 0.1, 0.06}), dated(500, 1000, {0.05, 0.06, 0.06})};
    for (const int reticulations : {10, 15, 20, 24, 40}) all.push_back(level(reticulations));
    all.push_back({"level-80", [] { // a gene tree that has nothing to do with the network is the hard case
                       Random random(1);
                       const std::string network = withReticulations(random, speciesTree(random, 100), 80);
                       return Texts(network, randomFamily(random, speciesOf(network).network, 100));
                   }});
    all.push_back({"blocks-60", [] {
                       Random random(1);
                       return evolved(random, blocksNetwork(random, 60, 6, 3), {0.04, 0, 0.04}, 400);
                   }});
    all.push_back(
        {"families-300", [] {
             Random random(1);
             return evolved(random, withReticulations(random, speciesTree(random, 10), 1), {0.16, 0, 0.08}, 100, 300);
         }});
    all.push_back({"highways-11x1100", [] {
                       Random random(1);
                       const std::string planted =
                           "((((S1,#LGT1),S2),((S3,S4),(S5)#LGT2)),(((S6)#LGT1,(S7,S8)),((S9,#LGT2),(S10,S11))));";
                       return Texts("(((S1,S2),((S3,S4),S5)),((S6,(S7,S8)),(S9,(S10,S11))));",
                                    evolved(random, planted, {0.03, 0.3, 0.04}, 40, 1100).genes);
                   }});
    all.push_back({"supports-36x40", [] {
                       Random random(1);
                       const std::string tree = speciesTree(random, 36);
                       return Texts(tree, randomFamily(random, speciesOf(tree).network, 40));
                   }});
    all.push_back({"replicates-40x200", bootstrapped});
    all.push_back(dated(5000, 2400, {0.02, 0.02, 0.08}));
    for (const int families : {2'000, 20'000})
        all.push_back({QString("families-%1").arg(families), [=] { return manyFamilies(families); }});
    for (const int species : {4'000, 40'000})
        all.push_back({QString("species-%1").arg(species), [=] { return speciesLadder(species); }});
    addLargeFamilies(all, 10'000);
    addLargeFamilies(all, 100'000);
    return all;
}

std::pair<QString, QString> filesOf(const QString& name, const QString& folder) {
    std::pair paths(QString("%1/%2.species.nwk").arg(folder, name), QString("%1/%2.genes.nwk").arg(folder, name));
    if (QFile::exists(paths.first)) return paths;
    const std::vector<Input> all = inputs();
    const auto [species, genes, replicates] = std::ranges::find(all, name, &Input::name)->make();
    writeFile(paths.first, QByteArray::fromStdString(species));
    if (replicates.empty()) writeFile(paths.second, QByteArray::fromStdString(genes));
    else QDir().mkpath(paths.second);
    for (int i = 0; i < sizeOf(replicates); ++i)
        writeFile(QString("%1/family%2.nwk").arg(paths.second).arg(i + 1), QByteArray::fromStdString(replicates[i]));
    return paths;
}

} // namespace reticule::bench
