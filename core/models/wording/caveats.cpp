#include "core/models/wording/caveats.h"

#include "core/base/text.h"
#include "core/histories/spread.h"

#include <unordered_set>

namespace reticule {

namespace {

std::string pinsInWords(const Request& request) {
    const Network& network = request.species->network;
    const Switching pins = pinnedSwitching(network, request.pins);
    std::vector<std::string> parts;
    for (const SpeciesId hybrid : network.reticulations())
        if (pins[hybrid] != noSpecies)
            parts.push_back(
                concat(network[hybrid].name, " to the side of ", parentName(network, hybrid, pins[hybrid])));
    return concat("Pinned by the user: ", joined(parts, "; "), ".");
}

std::string collapsingInWords(double threshold, int edges) {
    if (edges == 0)
        return concat("No edge of the gene tree has support below ", threshold, "%, so none was collapsed.");
    return concat(counted(edges, "edge"), " of the gene tree with support below ", threshold,
                  edges == 1 ? "% was" : "% were", " collapsed.");
}

void addCollapseCaveats(std::vector<Caveat>& caveats, double threshold, const PreparedTree& prepared) {
    if (prepared.lacksSupports) addCaveat(caveats, caveat::noSupports, "The tree has no supports to collapse by.");
    else
        addCaveat(caveats, caveat::collapsed,
                  collapsingInWords(threshold, prepared.collapsedEdges - prepared.flatEdges));
    const auto were = [](int edges) { return edges == 1 ? "was" : "were"; };
    if (const int flat = prepared.flatEdges; flat > 0)
        addCaveat(caveats, caveat::collapsed,
                  concat(counted(flat, "edge"), " with neither support nor length ", were(flat), " collapsed."));
    if (const int kept = prepared.unsupportedEdges; kept > 0 && !prepared.lacksSupports)
        addCaveat(caveats, caveat::noSupports,
                  concat(counted(kept, "edge"), " with no support ", were(kept), " kept."));
}

void addEmptyHybridCaveat(std::vector<Caveat>& caveats, const Network& network, const Family& family) {
    const std::vector<SpeciesId> empty = emptyHybrids(network, family);
    if (empty.empty()) return;
    const std::string which = empty.size() == 1 ? network[empty[0]].name : counted(sizeOf(empty), "reticulation");
    addCaveat(caveats, caveat::emptyHybrid,
              concat("No gene lies below ", which, ", so only losses can favour a parent there."));
}

void addSpeciesCaveats(std::vector<Caveat>& caveats, const Species& species) {
    if (!species.polytomyNote.empty()) addCaveat(caveats, caveat::speciesPolytomy, species.polytomyNote);
    if (!species.rootNote.empty()) addCaveat(caveats, caveat::speciesRoot, species.rootNote);
    if (!species.pruningNote.empty()) addCaveat(caveats, caveat::prunedSpecies, species.pruningNote);
}

constexpr double weakSupport = 70;

/// The events at either end of a weak edge, and those between such a fork and the next ones below it.
int eventsOnWeakEdges(const History& history, const GeneTree& tree) {
    const std::vector<Signature> given = tree.signatures();
    std::unordered_set<Signature> weak;
    for (const int v : weakEdges(tree, weakSupport)) weak.insert(edgeName(given[v], given.back()));
    if (weak.empty()) return 0;

    const std::vector<EventKey> keys = keysOf(history);
    const auto isOnWeak = [&](int node) {
        return node >= 0 && weak.contains(edgeName(keys[node].genes, given.back()));
    };
    EventCounts resting;
    std::vector<bool> rests(history.size());
    for (int i = 0; i < history.size(); ++i) {
        const HistoryNode& node = history[i];
        if (isFork(keys[i].move) && node.event != Event::Loss)
            rests[i] = isOnWeak(i) || std::ranges::any_of(node.children, isOnWeak);
        else rests[i] = node.parent >= 0 && rests[node.parent];
        if (rests[i]) resting.add(node.event);
    }
    return resting.duplications + resting.transfers + std::max(resting.losses, resting.conversions);
}

std::string heuristicInWords(const PreparedTree& prepared) {
    if (prepared.degree == 2)
        return "Polytomies were first resolved by duplication and loss. A resolution that is cheaper under this model "
               "may exist.";
    return concat("A polytomy has ", prepared.widest, " children, and this model is exact up to ", prepared.degree,
                  ". Its best-supported edges were kept, or else its children grouped by duplication and loss. A "
                  "cheaper resolution may exist.");
}

} // namespace

void addCaveat(std::vector<Caveat>& caveats, const Caveat::Kind& kind, std::string_view text) {
    caveats.push_back({&kind, std::string(text)});
}

std::vector<SpeciesId> emptyHybrids(const Network& network, const Family& family) {
    if (network.isTree()) return {};
    std::vector<bool> hasGene(network.size());
    for (const Gene& gene : *family.genes) hasGene[gene.species] = true;
    for (const SpeciesId x : network.upwards())
        for (const SpeciesId child : network[x].children) hasGene[x] = hasGene[x] || hasGene[child];
    std::vector<SpeciesId> empty = network.reticulations();
    std::erase_if(empty, [&](SpeciesId hybrid) { return hasGene[hybrid]; });
    return empty;
}

void addInputCaveats(std::vector<Caveat>& caveats, const Request& request, const PreparedTree& prepared) {
    const Settings& settings = request.settings;
    if (settings.model->switching && !request.pins.empty()) addCaveat(caveats, caveat::pins, pinsInWords(request));
    if (settings.model->switching && settings.model->has(Event::Loss) && !settings.model->hasTransfers())
        addEmptyHybridCaveat(caveats, request.species->network, *request.family);
    if (const int pruned = request.family->pruned; pruned > 0)
        addCaveat(caveats, caveat::pruned,
                  concat(counted(pruned, "gene"), " of no known species ", pruned == 1 ? "was" : "were", " pruned."));

    if (!request.rootSide.empty()) addCaveat(caveats, caveat::chosenRoot, "The gene tree was rooted by the user.");
    else if (!settings.geneOutgroup.empty())
        addCaveat(caveats, caveat::chosenRoot,
                  concat("The gene tree was rooted on ", joined(settings.geneOutgroup, ", "), "."));
    if (prepared.outgroupIsSplit)
        addCaveat(caveats, caveat::splitOutgroup,
                  "No edge sets the outgroup apart, so the root is on its largest clade.");

    if (settings.collapse > 0) addCollapseCaveats(caveats, settings.collapse, prepared);
    addSpeciesCaveats(caveats, *request.species);
    if (const auto warning = timeWarning(*settings.model, *request.species))
        addCaveat(caveats, caveat::inconsistentNetwork, *warning);
}

void addResolutionCaveats(std::vector<Caveat>& caveats, const PreparedTree& prepared, std::optional<int> optimalRoots) {
    if (optimalRoots.value_or(1) > 1)
        addCaveat(caveats, caveat::soughtRoot,
                  concat("The gene tree was rooted where it costs least, and ", *optimalRoots, " roots tie."));
    else if (optimalRoots || prepared.arbitraryRoot)
        addCaveat(caveats, caveat::soughtRoot, "The gene tree was rooted where it costs least.");

    switch (prepared.narrowing) {
    case PreparedTree::None:
        if (prepared.widest > 2)
            addCaveat(caveats, caveat::polytomies, "Polytomies of the gene tree were resolved at least cost.");
        break;
    case PreparedTree::OneOptimum:
        addCaveat(caveats, caveat::uncounted,
                  concat("A polytomy has ", prepared.widest,
                         " children. The cost is exact, but the history shows one "
                         "resolution of perhaps many, so histories are not counted."));
        break;
    case PreparedTree::Heuristic: addCaveat(caveats, caveat::heuristic, heuristicInWords(prepared)); break;
    }
}

void addSupportCaveats(std::vector<Caveat>& caveats, const Family& family, const PreparedTree& prepared,
                       const History& history) {
    if (family.sample)
        addCaveat(caveats, caveat::credibleTree,
                  concat("The gene tree is the most credible one from a sample of ",
                         counted(family.sample->trees, "tree"), "."));
    const int resting = eventsOnWeakEdges(history, prepared.collapsed);
    if (resting == 0) return;
    int all = 0;
    for (const Event event : chargeableEvents) all += history.counts().of(event);
    addCaveat(caveats, caveat::weakEdges,
              concat(std::min(resting, all), " of the ", counted(all, "event"), resting == 1 ? " rests" : " rest",
                     " on gene tree edges with under ", weakSupport, "% support."));
}

void addHistoryCaveats(std::vector<Caveat>& caveats, const Network& network, const ChosenHistory& chosen,
                       const std::vector<Condition>& conditions) {
    std::vector<std::string> parts;
    parts.reserve(conditions.size());
    for (const Condition& condition : conditions)
        parts.push_back(concat(condition.required ? "Required: " : "Forbidden: ",
                               headline(condition.event, network, vocabularyOf(chosen.history)), "."));
    if (!parts.empty()) addCaveat(caveats, caveat::conditions, joined(parts, " "));
    if (chosen.timeConsistent == false)
        addCaveat(caveats, caveat::inconsistentHistory,
                  "This history is not time-consistent: no dating of the species tree allows all its transfers.");
}

} // namespace reticule
