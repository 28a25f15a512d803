#include "core/analyses/highways.h"

#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/models/parsimony/highway_costs.h"
#include "core/phylo/displayed_tree.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace reticule {
namespace {

constexpr std::size_t rowsPerStep = 10;
constexpr std::size_t mostCombinations = 20'000;

/// A candidate is tried in both directions, so its reverse is the same candidate.
std::vector<Highway> withoutRepeats(const std::vector<Highway>& candidates) {
    std::vector<Highway> distinct;
    std::set<std::pair<SpeciesId, SpeciesId>> seen;
    for (const Highway& each : candidates)
        if (seen.emplace(std::minmax(each.donor, each.recipient)).second) distinct.push_back(each);
    return distinct;
}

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

void addNewRows(std::vector<HighwayRow>& rows, const std::vector<HighwayRow>& more) {
    const auto highwaysOf = [](const HighwayRow& row) {
        return std::multiset(row.network.highways().begin(), row.network.highways().end());
    };
    for (const HighwayRow& row : more) {
        const auto same = std::ranges::find(rows, highwaysOf(row), highwaysOf);
        if (same == rows.end()) rows.push_back(row);
        else same->step = row.step;
    }
}

std::shared_ptr<const Species> principalTree(const std::shared_ptr<const Species>& species) {
    if (species->network.isTree()) return species;
    Switching principal(species->network.size());
    for (const SpeciesId x : species->network.upwards()) principal[x] = species->network.parent(x);
    return std::make_shared<const Species>(displayedTree(species->network, principal).tree);
}

HighwayScorer::HighwayScorer(const Batch& batch, const Progress& progress)
    : prepared_(std::make_unique<Prepared>(batch, principalTree(batch.species))) {
    if (!batch.species->polytomies.empty())
        throw Refusal("Highways are scored on one tree for all families, and the species phylogeny has a polytomy.",
                      Cure::ResolveSpecies);

    for (int i = 0; i < sizeOf(batch.members); ++i) {
        progress.report(static_cast<double>(i) / sizeOf(batch.members), "Preparing the families");
        try {
            if (batch.members[i].family)
                prepared_->members.push_back({i, cladesForHighways(batch.requestFor(i), progress)});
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

    std::vector<Cost> found;
    for (const Prepared::Member& member : prepared_->members) {
        const Clades clades = member.clades.withGenes(movedTo(*member.clades.genes(), renumbered));
        found.push_back(costWithHighways(species, clades, prepared_->batch.settings, switching, progress));
    }
    return found;
}

std::vector<HighwayRow> HighwayScorer::cheapestOfEach(const std::vector<std::vector<HighwayNetwork>>& sets,
                                                      const std::string& task, const Progress& progress) const {
    std::vector<HighwayRow> rows(sets.size(), {HighwayNetwork(prepared_->tree)});
    inParallel(sizeOf(sets), prepared_->batch.jobs, progress, task, [&](int i) {
        for (const HighwayNetwork& network : sets[i]) {
            const std::vector<Cost> costs = costsOn(network, false, progress);
            if (&network != sets[i].data() && prepared_->mean(costs) >= rows[i].onNetwork) continue;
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
               [&](int i) { rows[i].onSwitching = prepared_->mean(costsOn(rows[i].network, true, progress)); });
}

std::vector<HighwayRow> HighwayScorer::table(const std::vector<Highway>& proposed, int combine,
                                             const Progress& progress) const {
    const std::vector<Highway> candidates = withoutRepeats(proposed);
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
        std::ranges::stable_sort(found, {}, &HighwayRow::onNetwork);
        for (std::size_t i = 0; i < std::min(found.size(), rowsPerStep); ++i) rows.emplace_back(found[i]).step = step;
        if (found.empty() || found[0].onNetwork >= best.onNetwork) break;
        best = found[0];
    }
    addSwitchingCosts(rows, progress);
    return rows;
}

} // namespace reticule
