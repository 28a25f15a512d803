#include "core/analyses/highways.h"

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/models/gene_trees/prepared_tree.h"
#include "core/models/switchings/switching_search.h"
#include "core/phylo/displayed_tree.h"

#include <algorithm>
#include <numeric>

namespace reticule {
namespace {

constexpr std::size_t rowsPerStep = 10;
constexpr std::size_t mostCombinations = 20'000;

/// Every network numbers its nodes anew, and genes name their species by number.
std::shared_ptr<const std::vector<Gene>> movedTo(const std::vector<Gene>& genes,
                                                 const std::vector<SpeciesId>& renumbered) {
    auto moved = std::make_shared<std::vector<Gene>>();
    for (const Gene& gene : genes) moved->push_back({{}, renumbered[gene.species]});
    return moved;
}

std::vector<SpeciesId> renumbering(const Network& from, const Network& to) {
    std::vector<SpeciesId> renumbered(from.size(), noSpecies);
    for (const SpeciesId x : from.leaves()) renumbered[x] = to.find(from[x].name);
    return renumbered;
}

} // namespace

struct HighwayScorer::Prepared {
    struct Member {
        int number;
        Clades clades;
    };
    Batch batch;
    std::shared_ptr<const Species> tree;
    std::vector<Member> members;
    std::vector<Cost> bare;

    double mean(const std::vector<Cost>& costs) const {
        return std::accumulate(costs.begin(), costs.end(), 0.0) / unitCost / sizeOf(members);
    }
};

std::shared_ptr<const Species> principalTree(const std::shared_ptr<const Species>& species) {
    if (species->network.isTree()) return species;
    Switching principal(species->network.size());
    for (const SpeciesId x : species->network.upwards()) principal[x] = species->network.parent(x);
    return std::make_shared<const Species>(displayedTree(species->network, principal).tree);
}

HighwayScorer::HighwayScorer(const Batch& batch, const Progress& progress)
    : prepared_(std::make_unique<Prepared>(batch, principalTree(batch.species))) {
    // Wide polytomies are narrowed as for a model with transfers, once and for every network alike.
    prepared_->batch.settings.model = findModel("dtl-undated");
    for (int i = 0; i < sizeOf(batch.families); ++i) {
        progress.report(static_cast<double>(i) / sizeOf(batch.families), "Preparing the families");
        try {
            if (batch.families[i])
                prepared_->members.push_back(
                    {i, prepareTree(prepared_->batch.requestFor(i), progress).clades(*batch.families[i])});
        } catch (const LacksOutgroup&) {
            continue; // skipped, as everywhere
        }
    }
    if (prepared_->members.empty())
        throw Refusal("No family can be reconciled, so there is nothing to score highways by.");
    prepared_->bare = costsOn(HighwayNetwork(prepared_->tree), false, progress);
}

HighwayScorer::~HighwayScorer() = default;

int HighwayScorer::familyCount() const { return sizeOf(prepared_->members); }

std::vector<Cost> HighwayScorer::costsOn(const HighwayNetwork& network, bool switching,
                                         const Progress& progress) const {
    const Species species(network.network());
    const std::vector<SpeciesId> renumbered = renumbering(prepared_->batch.species->network, species.network);
    const auto [costs, unit] = reduced(prepared_->batch.settings.costs, true);
    const Model& model = *findModel(switching ? "lgt-switching" : "lgt");
    std::vector<Cost> found;
    for (const Prepared::Member& member : prepared_->members) {
        const Clades clades = member.clades.withGenes(movedTo(*member.clades.genes(), renumbered));
        const Problem problem{species, clades, costs, {}, {.cancel = progress.cancel}};
        found.push_back(unit * (switching ? searchSwitchings(problem, model, {.countTies = false}).cost
                                          : model.fill(problem)->best(clades.root())));
    }
    return found;
}

std::vector<HighwayRow> HighwayScorer::cheapestOfEach(const std::vector<std::vector<HighwayNetwork>>& sets,
                                                      const std::string& task, const Progress& progress) const {
    std::vector<HighwayRow> rows(sets.size(), {HighwayNetwork(prepared_->tree)});
    inParallel(sizeOf(sets), prepared_->batch.jobs, progress, task, [&](int i) {
        for (const HighwayNetwork& network : sets[i]) {
            const std::vector<Cost> costs = costsOn(network, false, progress);
            if (&network != sets[i].data() && prepared_->mean(costs) >= rows[i].lgt) continue;
            rows[i] = {network, prepared_->mean(costs)};
            for (std::size_t k = 0; k < costs.size(); ++k)
                if (costs[k] < prepared_->bare[k])
                    rows[i].savings.emplace_back(prepared_->members[k].number, prepared_->bare[k] - costs[k]);
        }
    });
    return rows;
}

void HighwayScorer::addSwitchingCosts(std::vector<HighwayRow>& rows, const Progress& progress) const {
    inParallel(sizeOf(rows), prepared_->batch.jobs, progress, "Scoring the best switchings",
               [&](int i) { rows[i].lgtSwitching = prepared_->mean(costsOn(rows[i].network, true, progress)); });
}

std::vector<HighwayRow> HighwayScorer::table(const std::vector<Highway>& candidates, int combine,
                                             const Progress& progress) const {
    const Network& tree = prepared_->tree->network;
    for (const Highway& candidate : candidates)
        if (prepared_->tree->ancestry.related(candidate.donor, candidate.recipient))
            throw Refusal(concat(
                "No highway can join ", inQuotes(branchName(tree, candidate.donor)), " and ",
                inQuotes(branchName(tree, candidate.recipient)),
                ", as one descends from the other. Choose two branches that could have lived at the same time."));
    std::vector<std::vector<HighwayNetwork>> sets{{HighwayNetwork(prepared_->tree)}};
    std::vector<std::size_t> nextCandidate{0};
    for (std::size_t i = 0; i < sets.size(); ++i)
        for (std::size_t k = nextCandidate[i]; k < candidates.size() && sizeOf(sets[i][0].highways()) < combine; ++k)
            for (const Highway& highway : {candidates[k], Highway{candidates[k].recipient, candidates[k].donor}}) {
                std::vector<HighwayNetwork> ways;
                for (const HighwayNetwork& base : sets[i])
                    std::ranges::move(base.with(highway), std::back_inserter(ways));
                if (ways.empty()) continue;
                if (sets.size() > mostCombinations)
                    throw Refusal(concat("These candidates make more than ", counted(mostCombinations, "combination"),
                                         ". Combine fewer, or name fewer."));
                sets.push_back(std::move(ways));
                nextCandidate.push_back(k + 1);
            }
    std::vector<HighwayRow> rows = cheapestOfEach(sets, "Scoring highways", progress);
    addSwitchingCosts(rows, progress);
    return rows;
}

std::vector<HighwayRow> HighwayScorer::search(int steps, const Progress& progress) const {
    const Network& tree = prepared_->tree->network;
    std::vector<HighwayRow> rows{{HighwayNetwork(prepared_->tree), prepared_->mean(prepared_->bare)}};
    HighwayRow best = rows[0];
    for (int step = 1; step <= steps; ++step) {
        std::vector<std::vector<HighwayNetwork>> sets;
        for (const SpeciesId donor : tree.upwards())
            for (const SpeciesId recipient : tree.upwards()) {
                progress.check();
                if (auto ways = best.network.with({donor, recipient}); !ways.empty()) sets.push_back(std::move(ways));
                requireMemory(30.0 * sizeOf(sets) * tree.size(), "A search over every pair of branches");
            }
        std::vector<HighwayRow> found = cheapestOfEach(sets, concat("Searching for highway ", step), progress);
        std::ranges::stable_sort(found, {}, &HighwayRow::lgt);
        for (std::size_t i = 0; i < std::min(found.size(), rowsPerStep); ++i) rows.emplace_back(found[i]).step = step;
        if (found.empty() || found[0].lgt >= best.lgt) break;
        best = found[0];
    }
    addSwitchingCosts(rows, progress);
    return rows;
}

} // namespace reticule
