#include "core/models/request.h"

#include "core/base/text.h"

#include <algorithm>
#include <functional>
#include <numeric>

namespace reticule {

Cost costStep(const Settings& settings) {
    Cost step = 0;
    for (const Charge& charge : settings.model->charges)
        step = std::gcd(step, charge.cost == nullptr ? unitCost : settings.costs.*charge.cost);
    return step;
}

std::optional<Refusal> whyNoProbabilities(const Model& model) {
    if (model.hasProbabilities) return std::nullopt;
    Refusal refusal(concat("The model ", inQuotes(model.title), " has no probabilities, only cheapest histories."));
    refusal.setFlags(concat("Leave out --method probability, or use --model ",
                            idsWhere([](const Model& each) { return each.hasProbabilities; }), "."));
    return refusal;
}

bool takesOrigin(const Settings& settings) {
    return settings.method == Method::Parsimony && settings.model->has(Event::Loss);
}

std::string_view scoreName(const Settings& settings) {
    return settings.method == Method::Probability ? "Log L" : "Cost";
}

void checkSettings(const Species& species, const Settings& settings) {
    if (const auto refusal = misfit(*settings.model, species)) throw Refusal(*refusal);
    if (const auto refusal = whyNoProbabilities(*settings.model); refusal && settings.method == Method::Probability)
        throw Refusal(*refusal);
    if (settings.origin == Origin::Root && settings.method == Method::Probability)
        throw Refusal(
            "The probable method weighs every origin by its chance. Leave out --origin root, or --method probability.");
    for (const Parameter& parameter : parameters) {
        const Parameter& leader = settings.model->leaderOf(parameter);
        const Cost own = settings.costs.*parameter.cost;
        const Cost due = settings.costs.*leader.cost;
        if (own != due)
            throw Refusal(concat(settings.model->title, " is solved for equal costs only, and a ",
                                 nameOf(parameter.event), " costs ", formatCost(own), " but a ", nameOf(leader.event),
                                 ' ', formatCost(due), "."),
                          Cure::EqualCosts);
    }
    for (const std::string& name : settings.geneOutgroup)
        if (species.network.find(name) == noSpecies)
            throw Refusal(concat("The gene outgroup ", inQuotes(name),
                                 " is not in the species phylogeny. Name species, or their ancestors."));
}

Switching pinnedSwitching(const Network& network, const std::map<std::string, std::string>& pins) {
    Switching switching(network.size(), noSpecies);
    const auto listed = [&](const auto& items, const auto& nodeOf) {
        std::vector<std::string> names;
        names.reserve(items.size());
        for (const auto& item : items) names.push_back(network[nodeOf(item)].name);
        return names.empty() ? "none" : shortened(joined(names, ", "), 200);
    };
    for (const auto& [name, parent] : pins) {
        const SpeciesId hybrid =
            network.find(name.starts_with('#') && network.find(name) == noSpecies ? name.substr(1) : name);
        if (hybrid == noSpecies || !network.isReticulation(hybrid))
            throw Refusal(concat("No reticulation is called ", inQuotes(name),
                                 ". The network has: ", listed(network.reticulations(), std::identity{}), "."));
        const std::vector<Arc>& arcs = network[hybrid].arcs;
        const auto inFile = [&](const Arc& arc) { return network.polytomyOf(arc.parent); };
        const SpeciesId named = network.find(parent);
        const auto arc = named == noSpecies ? arcs.end() : std::ranges::find(arcs, network.polytomyOf(named), inFile);
        if (arc == arcs.end())
            throw Refusal(concat(inQuotes(parent), " is no parent of ", inQuotes(name),
                                 ". Its parents are: ", listed(arcs, inFile), "."));
        switching[hybrid] = arc->parent;
    }
    return switching;
}

} // namespace reticule
