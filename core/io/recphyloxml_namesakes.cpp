#include "core/io/recphyloxml_namesakes.h"

#include "core/base/text.h"
#include "core/io/recphyloxml_species.h"

#include <algorithm>

namespace reticule::recphylo {
namespace {

bool isSpeciation(const pugi::xml_node& event) {
    return xml::nameOf(event) == "speciation" || xml::nameOf(event) == "speciationLoss";
}

} // namespace

Namesakes::Namesakes(const Species& species, const SourceFile& file)
    : tree_(species.network), ancestry_(species.ancestry), file_(file) {
    for (const SpeciesId x : tree_.upwards()) shared_[tree_[x].label].push_back(x);
    std::erase_if(shared_, [](const auto& entry) { return entry.first.empty() || entry.second.size() == 1; });
}

std::map<pugi::xml_node, SpeciesId> Namesakes::place(const pugi::xml_node& topClade) const {
    if (shared_.empty()) return {};
    std::vector<Step> steps = stepsOf(topClade);
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        step->at = byName(*step);
        if (step->at == noSpecies && shared_.contains(step->label)) step->at = fromBelow(steps, *step);
    }

    std::map<pugi::xml_node, SpeciesId> places;
    for (Step& step : steps) {
        if (!shared_.contains(step.label)) continue;
        const std::vector<SpeciesId> found = step.at != noSpecies ? std::vector{step.at} : fromAbove(steps, step);
        if (found.empty())
            refuseAt(file_, step.event,
                     concat("No node of the species tree that is called ", inQuotes(step.label),
                            " fits this event. Check that both trees come from one run."));
        if (found.size() > 1)
            refuseAt(file_, step.event,
                     concat("This event in ", inQuotes(step.label), " may be in ", branchName(tree_, found[0]),
                            " or in ", branchName(tree_, found[1]),
                            ". Give each node of the species tree a name of its own, or none, and reconcile again."));
        step.at = found[0];
        places[step.event] = step.at;
    }
    return places;
}

std::vector<Namesakes::Step> Namesakes::stepsOf(const pugi::xml_node& topClade) {
    std::vector<Step> steps;
    for (std::vector<std::pair<pugi::xml_node, int>> stack{{topClade, -1}}; !stack.empty();) {
        auto [clade, before] = stack.back();
        stack.pop_back();
        for (const pugi::xml_node& event : xml::child(clade, "eventsRec").children()) {
            if (event.type() != pugi::node_element) continue;
            if (xml::nameOf(event) == "transferBack") before = -1;
            if (before >= 0) steps[before].children.push_back(sizeOf(steps));
            steps.push_back({.event = event, .label = locationOf(event), .parent = before});
            before = xml::nameOf(event) == "speciationOutLoss" ? -1 : sizeOf(steps) - 1;
        }
        for (const pugi::xml_node& child : xml::children(clade, "clade")) stack.emplace_back(child, before);
    }
    return steps;
}

bool Namesakes::fits(const Step& step, SpeciesId x) const {
    if (tree_[x].label != step.label) return false;
    if (xml::nameOf(step.event) == "leaf") return tree_.isLeaf(x);
    return !isSpeciation(step.event) || !tree_.isLeaf(x);
}

/// None if the name alone does not settle it.
SpeciesId Namesakes::byName(const Step& step) const {
    const auto shared = shared_.find(step.label);
    if (shared == shared_.end()) return step.label.empty() ? noSpecies : tree_.find(step.label);
    SpeciesId found = noSpecies;
    for (const SpeciesId x : shared->second) {
        if (!fits(step, x)) continue;
        if (found != noSpecies) return noSpecies;
        found = x;
    }
    return found;
}

/// The lowest node of its label from which the lineage reaches the events that follow.
SpeciesId Namesakes::fromBelow(const std::vector<Step>& steps, const Step& step) const {
    std::vector<SpeciesId> below;
    for (const int child : step.children)
        if (steps[child].at != noSpecies && !tree_[steps[child].at].unsampled) below.push_back(steps[child].at);
    if (below.empty()) return noSpecies;

    // Some writers give a transfer no <transferBack>, so only one of its children is in the donor.
    if (xml::nameOf(step.event).ends_with("Out")) {
        const auto stays = std::ranges::find_if(below, [&](SpeciesId x) { return fits(step, x); });
        below = {stays != below.end() ? *stays : below[0]};
    }
    SpeciesId x = ancestry_.lca(below.front(), below.back());
    if (isSpeciation(step.event) && (x == below.front() || x == below.back())) x = tree_.parent(x);
    while (x != noSpecies && !fits(step, x)) x = tree_.parent(x);
    return x;
}

/// The nearest nodes of its label that the lineage can reach from the event before.
std::vector<SpeciesId> Namesakes::fromAbove(const std::vector<Step>& steps, const Step& step) const {
    const auto fitting = [&](std::vector<SpeciesId> nodes) {
        std::erase_if(nodes, [&](SpeciesId x) { return !fits(step, x); });
        return nodes;
    };
    if (step.parent < 0 || steps[step.parent].at == noSpecies) return fitting(shared_.at(step.label));

    const Step& parent = steps[step.parent];
    std::vector<SpeciesId> level{parent.at};
    if (isSpeciation(parent.event)) {
        level = tree_[parent.at].children;
        for (const int sibling : parent.children)
            if (const SpeciesId taken = steps[sibling].at; taken != noSpecies)
                std::erase_if(level, [&](SpeciesId x) { return ancestry_.holds(x, taken); });
    }
    while (!level.empty() && fitting(level).empty()) {
        std::vector<SpeciesId> next;
        for (const SpeciesId x : level)
            std::ranges::copy_if(tree_[x].children, std::back_inserter(next),
                                 [&](SpeciesId child) { return tree_.parent(child) == x; });
        level = std::move(next);
    }
    return fitting(level);
}

} // namespace reticule::recphylo
