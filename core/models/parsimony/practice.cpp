#include "core/models/parsimony/practice.h"

#include "core/base/text.h"
#include "core/histories/placement.h"
#include "core/models/parsimony/table_answer.h"
#include "core/models/wording/accounts.h"
#include "core/models/wording/verdicts.h"

#include <algorithm>

namespace reticule {

namespace {

// Nobody drags more nodes than this, and every cell of every clade is visited.
constexpr int mostGenes = 60;
constexpr int mostSpecies = 60;

void checkSize(const Answer& answer) {
    const int genes = sizeOf(*answer.family().genes);
    const int species = sizeOf(answer.network().leaves());
    if (genes < 2) throw Refusal("A tree of one leaf has no node to place. Choose another family.");
    if (genes <= mostGenes && species <= mostSpecies) return;
    throw Refusal(concat("Practice takes up to ", mostGenes, " genes and ", mostSpecies, " species, and here are ",
                         counted(genes, "gene"), " and ", counted(species, "species", "species"),
                         ". Choose a smaller family, or a lesson from the start page."));
}

GeneTree treeInFileOrder(const History& history) {
    std::vector<GeneNode> nodes = embeddedTree(history).tree.nodes;
    std::vector<GeneId> firstGene;
    for (GeneNode& node : nodes) {
        std::ranges::sort(node.children, {}, [&](int child) { return firstGene[child]; });
        firstGene.push_back(node.children.empty() ? node.gene : firstGene[node.children.front()]);
    }
    return tidied(nodes, sizeOf(nodes) - 1);
}

std::vector<Attempt::Fork> forksOf(const GeneTree& tree, const Placement& placement) {
    const std::vector<Signature> below = tree.signatures();
    std::vector<Attempt::Fork> forks;
    for (int v = 0; v < tree.size(); ++v) {
        if (tree[v].children.empty()) continue;
        const auto placed = placement.find(below[v]);
        forks.push_back({v, below[v], placed == placement.end() ? noSpecies : placed->second});
    }
    return forks;
}

} // namespace

Attempt attemptAt(const TableAnswer& answer, const History& shown, const Placement& placement,
                  const Progress& progress) {
    checkSize(answer);
    Attempt attempt{treeInFileOrder(shown)};
    attempt.forks = forksOf(attempt.tree, placement);
    const auto forkOf = [&](Signature genes) { return std::ranges::find(attempt.forks, genes, &Attempt::Fork::genes); };

    const TableQuestion& question = *answer.optimum().question;
    const Clades clades(attempt.tree, answer.family().genes, RootSearch::Keep);
    const Problem asked = question.problemOn(answer.switching(), progress);
    const Problem problem{.species = asked.species,
                          .clades = clades,
                          .costs = asked.costs,
                          .switching = asked.switching,
                          .progress = progress,
                          .memory = asked.memory,
                          .sorts = asked.sorts,
                          .slack = impossible};
    const auto table = question.fill(problem);
    const auto start = asked.fromRoot ? std::optional(table->atRoot(clades.root())) : std::nullopt;
    std::vector<SpeciesId> places(clades.size(), noSpecies);
    for (const CladeId clade : clades.upwards())
        if (!clades.isLeaf(clade)) places[clade] = forkOf(clades[clade].signature)->place;

    PlacedHistory own = placedHistory(*table, clades, places, Obedience::Strict, start, progress);
    const bool isComplete = std::ranges::count(attempt.forks, noSpecies, &Attempt::Fork::place) == 0;
    if (own.stuck != noClade)
        attempt.stuck = static_cast<int>(forkOf(clades[own.stuck].signature) - attempt.forks.begin());
    else if (isComplete)
        attempt.own = trialOf(answer, std::move(own.history), question.costFrom(own.cost), "your history");

    PlacedHistory best = placedHistory(*table, clades, places, Obedience::Loose, start, progress);
    attempt.best = trialOf(answer, std::move(best.history), question.costFrom(best.cost), "a best history");
    for (const EventKey& key : keysOf(attempt.best.history))
        if (isFork(key.move)) forkOf(key.genes)->best = key.at;

    attempt.verdict = verdictOn(attempt, answer);
    attempt.comparison = comparisonOf(attempt, answer);
    return attempt;
}

} // namespace reticule
