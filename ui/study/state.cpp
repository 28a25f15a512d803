#include "ui/study/state.h"

#include <algorithm>
#include <utility>

namespace reticule {

Settings settingsOf(const StudyState& state, const Species& species) {
    Settings settings = state.settings;
    if (state.inputs.reconciliations) return {.model = &importedModel()};
    settings.vocabulary = state.inputs.vocabulary();
    if (settings.model == nullptr) settings.model = &defaultModel(species);
    if (!settings.model->hasProbabilities) settings.method = Method::Parsimony;
    if (!takesOrigin(settings)) settings.origin = Origin::Anywhere;
    settings.costs = settings.model->tied(settings.costs);
    return settings;
}

NamePairs pinsOf(const StudyState& state, int family) {
    NamePairs pins = state.pins;
    if (const auto own = state.familyPins.find(family); own != state.familyPins.end())
        for (const auto& [hybrid, pin] : own->second) pins[hybrid] = pin.parent;
    return pins;
}

namespace {

void dropStalePins(StudyState& state, const Network& network) {
    const auto isStale = [&](const std::string& name, const std::string& parent) {
        const SpeciesId hybrid = network.find(name);
        return hybrid == noSpecies || !network.isReticulation(hybrid) ||
               std::ranges::none_of(network[hybrid].arcs, [&](const Arc& arc) {
                   return network.polytomyOf(arc.parent) == network.find(parent);
               });
    };
    std::erase_if(state.pins, [&](const auto& pin) { return isStale(pin.first, pin.second); });
    for (auto& [family, pins] : state.familyPins)
        std::erase_if(pins, [&](const auto& pin) { return isStale(pin.first, pin.second.parent); });
    std::erase_if(state.familyPins, [](const auto& own) { return own.second.empty(); });
}

/// The model, its costs and the look of the species stay, since they are in plain sight.
void forgetFamilies(StudyState& state) {
    state.settings.root = RootChoice::Default;
    state.settings.geneOutgroup.clear();
    state.settings.collapse = 0;
    state.pins.clear();
    state.views = {};
    state.name.clear();
    state.notes.clear();
    state.figure.title.clear();
    state.figure.caption.reset();
    state.figure.form = Form::Automatic;
}

Batch::Member memberOf(const StudyState& state, const Dataset& data, int family) {
    const FamilyEntry& entry = data.families[family];
    const auto root = state.roots.find(family);
    return {entry.family, root == state.roots.end() ? std::vector<GeneId>() : root->second, entry.imported,
            pinsOf(state, family)};
}

} // namespace

Request requestOf(const StudyState& state, const Dataset& data, int family) {
    const Batch alone{data.species, {memberOf(state, data, family)}, settingsOf(state, *data.species)};
    return alone.requestFor(0);
}

FigureOptions figureOptionsOf(const StudyState& state, const Room& room) {
    FigureOptions options = state.figure;
    if (const auto own = state.familyFigures.find(state.family); own != state.familyFigures.end())
        options.family = own->second;
    options.room = room;
    return options;
}

Batch batchOf(const StudyState& state, const Dataset& data) {
    Batch batch{data.species, {}, settingsOf(state, *data.species)};
    for (int family = 0; family < sizeOf(data.families); ++family)
        batch.members.push_back(memberOf(state, data, family));
    return batch;
}

StudyState withInputs(StudyState state, const Inputs& inputs, const Dataset* data) {
    const Inputs before = std::exchange(state.inputs, inputs);
    const auto namesOfFiles = [](const Inputs& of) {
        std::vector<std::string> names{of.reconciliations.name};
        for (const SourceFile& file : of.genes) names.push_back(file.name);
        return names;
    };
    // An edited file keeps its name. Another file is another study.
    const bool isNewStudy =
        before.species.name != inputs.species.name || before.reconciliations != inputs.reconciliations;
    if (isNewStudy) state = {.inputs = inputs};
    if (isNewStudy || namesOfFiles(before) != namesOfFiles(inputs)) {
        forgetFamilies(state);
        // More families than there are colours cannot be told apart in one figure.
        state.family = inputs.reconciliations && data != nullptr && sizeOf(data->families) <= familyInks ? -1 : 0;
    }
    state.resetChoices();
    state.conditions.clear();
    if (before.genes != inputs.genes || before.matching != inputs.matching || before.maps != inputs.maps ||
        before.species != inputs.species) {
        state.roots.clear();
        state.familyFigures.clear();
        state.practice.clear();
    }
    // An edit that adds or removes a tree renumbers the families.
    if (before.genes != inputs.genes || before.replicates != inputs.replicates) state.familyPins.clear();
    if (data == nullptr) return state;

    const Network& network = data->species->network;
    state.family = std::min(state.family, std::max(0, sizeOf(data->families) - 1));
    if (state.settings.model != nullptr && misfit(*state.settings.model, *data->species))
        state.settings.model = nullptr;
    std::erase_if(state.settings.geneOutgroup,
                  [&](const std::string& name) { return network.find(name) == noSpecies; });
    dropStalePins(state, network);
    return state;
}

NamePairs namesOf(const Switching& switching, const Network& network) {
    NamePairs names;
    for (const SpeciesId hybrid : network.reticulations())
        names[network[hybrid].name] = network[network.polytomyOf(switching[hybrid])].name;
    return names;
}

} // namespace reticule
