#include "ui/study/state.h"

#include <algorithm>
#include <utility>

namespace reticule {

Settings settingsOf(const StudyState& state, const Species& species) {
    Settings settings = state.settings;
    if (state.inputs.reconciliations) return {.model = &importedModel()};
    if (settings.model == nullptr) settings.model = &defaultModel(species);
    if (!settings.model->hasProbabilities) settings.method = Method::Parsimony;
    settings.costs = settings.model->tied(settings.costs);
    return settings;
}

namespace {

Batch::Member memberOf(const StudyState& state, const Dataset& data, int family) {
    const FamilyEntry& entry = data.families[family];
    const auto root = state.roots.find(family);
    return {entry.family, root == state.roots.end() ? std::vector<GeneId>() : root->second, entry.imported};
}

} // namespace

Request requestOf(const StudyState& state, const Dataset& data, int family) {
    const Batch alone{data.species, {memberOf(state, data, family)}, settingsOf(state, *data.species)};
    Request request = alone.requestFor(0);
    if (request.settings.model->switching) request.pins = state.pins;
    return request;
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
    if (before.species.name != inputs.species.name || before.reconciliations != inputs.reconciliations) {
        state.settings.model = nullptr;
        state.pins.clear();
        state.candidates.clear();
        state.views.highwaySteps = 0;
        state.figure.rotated.reset();
        state.figure.folded.clear();
        state.figure.branchColours.clear();
        state.figure.cladeColours.clear();
    }
    if (namesOfFiles(before) != namesOfFiles(inputs) || before.species.name != inputs.species.name) {
        // More families than there are colours cannot be told apart in one figure.
        state.family = inputs.reconciliations && data != nullptr && sizeOf(data->families) <= familyInks ? -1 : 0;
        state.name.clear();
        state.notes.clear();
        state.figure.title.clear();
        state.figure.caption.reset();
        state.figure.form = Form::Automatic;
    }
    state.resetChoices();
    state.conditions.clear();
    if (before.genes != inputs.genes || before.matching != inputs.matching || before.map != inputs.map ||
        before.species != inputs.species) {
        state.roots.clear();
        state.familyFigures.clear();
    }
    if (data == nullptr) return state;

    const Network& network = data->species->network;
    state.family = std::min(state.family, std::max(0, sizeOf(data->families) - 1));
    if (state.settings.model != nullptr && misfit(*state.settings.model, *data->species))
        state.settings.model = nullptr;
    std::erase_if(state.settings.geneOutgroup,
                  [&](const std::string& name) { return network.find(name) == noSpecies; });
    std::erase_if(state.pins, [&](const auto& pin) {
        const SpeciesId hybrid = network.find(pin.first);
        return hybrid == noSpecies || !network.isReticulation(hybrid) ||
               std::ranges::count(network[hybrid].arcs, network.find(pin.second), &Arc::parent) == 0;
    });
    return state;
}

NamePairs namesOf(const Switching& switching, const Network& network) {
    NamePairs names;
    for (const SpeciesId hybrid : network.reticulations())
        names[network[hybrid].name] = network[switching[hybrid]].name;
    return names;
}

} // namespace reticule
