#include "core/models/advice.h"

#include "core/base/text.h"
#include "core/models/gene_trees/prepared_tree.h"
#include "core/models/reconcile.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace reticule {

namespace {

constexpr int mostJudged = 40;
constexpr int mostLookedAt = 400;
constexpr double cellBudget = 1e7; // of tables, for all the judged families together

/// What a model with neither transfers nor a switching search makes of the sample.
struct Evidence {
    int families = 0;
    int singleCopy = 0;
    int discordant = 0; ///< Single-copy, and yet with a duplication.
    Cost cost = 0;
    Cost costWithTransfers = 0;
    std::map<SpeciesId, int> fromBothParents{}; ///< Families, by hybrid.
};

/// The order in which to look at families. Any start of it is spread over them all, as files are often sorted by size.
std::vector<int> scattered(int families) {
    constexpr double goldenShare = 0.618;
    int stride = std::max(1, static_cast<int>(goldenShare * families));
    while (std::gcd(stride, families) > 1) ++stride;
    std::vector<int> order(std::min(families, mostLookedAt));
    for (int i = 0; i < sizeOf(order); ++i) order[i] = static_cast<int>(std::int64_t{i} * stride % families);
    return order;
}

/// About how many resolutions of the species polytomies a search tries.
double resolutionsTried(const Species& species) {
    constexpr double most = 1000;
    double resolutions = 1;
    for (const Polytomy& polytomy : species.polytomies)
        for (int members = 3; members <= sizeOf(polytomy.members); ++members)
            resolutions = std::min(most, resolutions * (2 * members - 3));
    return resolutions;
}

double cellsNeeded(const Request& request) {
    const GeneTree& whole = request.family->tree;
    const GeneTree tree = contracted(whole, edgesToCollapse(whole, request.settings.collapse));
    const double splits = 2.0 * tree.size() + Clades::splitsNeeded(tree, maxExactDegree, !request.family->rooted);
    // A wider polytomy becomes many of that degree.
    const double pieces = std::max(1.0, (tree.widestFork() - 1.0) / (maxExactDegree - 1));
    return splits * pieces * request.species->network.size() * resolutionsTried(*request.species);
}

Request under(Request request, std::string_view model) {
    request.settings.model = findModel(model);
    request.settings.method = Method::Parsimony;
    request.settings.rates.reset();
    request.pins.clear();
    return request;
}

bool isSingleCopy(const std::vector<Gene>& genes) {
    std::set<SpeciesId> seen;
    return std::ranges::all_of(genes, [&](const Gene& gene) { return seen.insert(gene.species).second; });
}

/// Whether two copies in one species part at a speciation and meet in a hybrid, as the homoeologs of a polyploid do.
bool meetIn(SpeciesId hybrid, const History& history) {
    constexpr SpeciesId bothParents{-2};
    std::vector<SpeciesId> cameBy(history.size(), noSpecies); // the parent of the hybrid, above or at a node
    std::map<SpeciesId, SpeciesId> parentOfSpecies;
    bool sharesSpecies = false;
    for (int i = 0; i < history.size(); ++i) {
        const HistoryNode& node = history[i];
        if (node.parent < 0) continue;
        const SpeciesId from = history[node.parent].at;
        cameBy[i] = node.at == hybrid && from != hybrid ? from : cameBy[node.parent];
        if (node.gene == noGene || cameBy[i] == noSpecies) continue;
        if (parentOfSpecies.emplace(node.at, cameBy[i]).first->second != cameBy[i]) sharesSpecies = true;
    }
    if (!sharesSpecies) return false;

    std::vector<SpeciesId> leadsBy(history.size(), noSpecies); // the same, for the genes below a node
    for (int i = history.size() - 1; i > 0; --i) {
        if (history[i].gene != noGene) leadsBy[i] = cameBy[i];
        if (leadsBy[i] == noSpecies) continue;
        SpeciesId& above = leadsBy[history[i].parent];
        const bool differs = above != noSpecies && above != leadsBy[i];
        if (differs && history[history[i].parent].event == Event::Speciation) return true;
        above = differs ? bothParents : leadsBy[i];
    }
    return false;
}

void judge(const Request& request, Evidence& evidence, const Progress& progress) {
    const Network& network = request.species->network;
    const Request plain = under(request, "dl");
    const bool singleCopy = isSingleCopy(*request.family->genes);
    if (singleCopy || !network.isTree()) {
        const History history = reconcile(plain, progress)->history({}, false, progress).history;
        if (singleCopy && history.counts().duplications > 0) ++evidence.discordant;
        for (const SpeciesId hybrid : network.reticulations())
            if (!singleCopy && meetIn(hybrid, history)) ++evidence.fromBothParents[hybrid];
    }
    if (network.isTree()) {
        const Cost withTransfers = costOf(under(request, "dtl-undated"), progress).cost;
        evidence.cost += costOf(plain, progress).cost;
        evidence.costWithTransfers += withTransfers;
    }
    ++evidence.families;
    if (singleCopy) ++evidence.singleCopy;
}

Evidence evidenceOf(int families, const RequestOf& requestOf, const Progress& progress) {
    Evidence evidence;
    double budget = cellBudget;
    for (const int family : scattered(families)) {
        progress.check();
        const Request request = requestOf(family);
        if (!request.family || request.family->genes->size() < 3) continue;
        const double cells = cellsNeeded(request);
        if (cells > budget) continue;
        budget -= cells;
        try {
            judge(request, evidence, progress.quiet());
        } catch (const Refusal&) {
            continue; // its own run will say why
        }
        if (evidence.families == mostJudged) break;
    }
    return evidence;
}

/// "this family", "all 12 families" or "a sample of 40 families".
std::string sampleInWords(const Evidence& evidence, int families) {
    if (families == 1) return "this family";
    return concat(evidence.families == families ? "all " : "a sample of ",
                  counted(evidence.families, "family", "families"));
}

std::optional<Advice> onTransfers(const Evidence& evidence, int families, Vocabulary vocabulary) {
    // Parasites do switch hosts, so any gain is worth knowing.
    const Cost factor = vocabulary == Vocabulary::Parasites ? 1 : 2;
    if (evidence.costWithTransfers * factor >= evidence.cost) return std::nullopt;
    return Advice{concat(worded("Transfers", vocabulary), " would cut the cost of ", sampleInWords(evidence, families),
                         " from ", formatCost(evidence.cost), " to ", formatCost(evidence.costWithTransfers), "."),
                  findModel("dtl-undated")};
}

std::optional<Advice> onSorting(const Evidence& evidence, int families) {
    const bool areLoci = 10 * evidence.singleCopy >= 8 * evidence.families;
    if (!areLoci || evidence.discordant == 0 || 10 * evidence.discordant < evidence.singleCopy) return std::nullopt;
    const std::string which = families == 1
                                  ? "This single-copy locus needs"
                                  : concat("Of ", counted(evidence.singleCopy, "single-copy locus", "single-copy loci"),
                                           evidence.families == families ? ", " : " in a sample, ", evidence.discordant,
                                           evidence.discordant == 1 ? " needs" : " need");
    return Advice{concat(which, " duplications. The cause may be incomplete lineage sorting."), findModel("sorting")};
}

/// The trees cannot tell sorting from transfers, but the user knows the organisms.
std::optional<Advice> onTransfersInstead(const Evidence& evidence) {
    if (3 * evidence.costWithTransfers >= 2 * evidence.cost) return std::nullopt;
    return Advice{concat("In bacteria it may be transfers, which would cut the cost from ", formatCost(evidence.cost),
                         " to ", formatCost(evidence.costWithTransfers), "."),
                  findModel("dtl-undated")};
}

std::optional<Advice> onPolyploids(const Evidence& evidence, int families, const Network& network) {
    const auto most = std::ranges::max_element(evidence.fromBothParents, {}, &std::pair<const SpeciesId, int>::second);
    if (most == evidence.fromBothParents.end() || 5 * most->second < evidence.families) return std::nullopt;
    return Advice{concat("The hybrid ", network[most->first].name, " has copies from both parents in ",
                         families == 1 ? "" : concat(most->second, " of "), sampleInWords(evidence, families),
                         ", as a polyploid does, and this model keeps only one."),
                  findModel("dl")};
}

} // namespace

std::vector<Advice> adviceOnModel(int families, const RequestOf& requestOf, const Progress& progress) {
    if (families == 0) return {};
    const Request first = requestOf(0);
    const Settings& settings = first.settings;
    const Model& model = *settings.model;
    // Whoever chose another kind of event has weighed the question already.
    if (!model.has(Event::Duplication) || model.hasTransfers() || model.has(Event::Conversion)) return {};

    const Evidence evidence = evidenceOf(families, requestOf, progress);
    std::vector<Advice> all;
    const auto add = [&](std::optional<Advice> advice) {
        if (advice) all.push_back(std::move(*advice));
    };
    if (model.switching) add(onPolyploids(evidence, families, first.species->network));
    const std::optional<Advice> transfers = onTransfers(evidence, families, settings.vocabulary);
    add(transfers);
    if (settings.vocabulary != Vocabulary::Genes) return all;
    const std::optional<Advice> sorting = onSorting(evidence, families);
    add(sorting);
    if (sorting && !transfers) add(onTransfersInstead(evidence));
    return all;
}

} // namespace reticule
