#include "core/models/wording/caveats.h"

#include "core/base/text.h"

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

void addInputCaveats(std::vector<Caveat>& caveats, const Request& request, const PreparedTree& prepared) {
    const Settings& settings = request.settings;
    if (settings.model->switching && !request.pins.empty()) addCaveat(caveats, caveat::pins, pinsInWords(request));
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

    if (prepared.lacksSupports) addCaveat(caveats, caveat::noSupports, "The tree has no supports to collapse by.");
    else if (settings.collapse > 0)
        addCaveat(caveats, caveat::collapsed, collapsingInWords(settings.collapse, prepared.collapsedEdges));

    for (const std::string& warning : request.species->warnings) addCaveat(caveats, caveat::speciesPolytomy, warning);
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

void addHistoryCaveats(std::vector<Caveat>& caveats, const Network& network, const ChosenHistory& chosen,
                       const std::vector<Condition>& conditions) {
    std::vector<std::string> parts;
    parts.reserve(conditions.size());
    for (const Condition& condition : conditions)
        parts.push_back(
            concat(condition.required ? "Required: " : "Forbidden: ", headline(condition.event, network), "."));
    if (!parts.empty()) addCaveat(caveats, caveat::conditions, joined(parts, " "));
    if (chosen.timeConsistent == false)
        addCaveat(caveats, caveat::inconsistentHistory,
                  "This history is not time-consistent: no dating of the species tree allows all its transfers.");
}

} // namespace reticule
