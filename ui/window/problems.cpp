#include "ui/window/problems.h"

#include "core/base/text.h"
#include "core/phylo/network_draft.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/species_picker.h"

#include <QInputDialog>

#include <algorithm>
#include <utility>

namespace reticule {
namespace {

/// With the file's name, but not its folder.
QString shortMessage(const Refusal& refusal) {
    const std::string& file = refusal.position().file;
    return qt(std::string_view(refusal.what()).substr(file.find_last_of("/\\") + 1));
}

} // namespace

Problems::Problems(Study& study) : Banner("Problem", true), study_(study), job_(study.activity(), "Reading") {
    const auto forget = [this] {
        refusal_.reset();
        stopped_ = false;
    };
    connect(&study, &Study::refused, this, [this](const Refusal& refusal, bool whileTyping) {
        if (!whileTyping) refuse(refusal);
    });
    connect(&job_, &Job::failed, this, &Problems::refuse);
    connect(&study, &Study::stateChanged, this, forget);
    // A cure is for the inputs that were refused, and must not outlast them.
    connect(&study, &Study::triedInputsChanged, this, [this] {
        job_.cancel();
        if (std::exchange(refusal_, {})) refresh();
    });
    connect(&study, &Study::sceneChanged, this, &Problems::refresh);
    connect(&study, &Study::stopped, this, [this] {
        stopped_ = true;
        refresh();
    });
    connect(this, &Banner::dismissed, this, [this] {
        if (std::exchange(refusal_, {})) study_.forgetTriedInputs();
    });
}

void Problems::refuse(const Refusal& refusal) {
    refusal_ = refusal;
    clear();
    refresh();
}

void Problems::askForOutgroup() {
    job_.start(
        [inputs = study_.triedInputs()](const Progress&) {
            std::vector<std::string> names;
            for (const SpeciesNode& node : joinHybrids(speciesTreeOf(inputs)).nodes)
                if (node.children.empty()) names.push_back(node.label);
            return names;
        },
        [this](const std::vector<std::string>& names) {
            pickSpecies(this, "Root the species phylogeny on these species.", names,
                        study_.triedInputs().speciesOptions.outgroup, [this](const std::vector<std::string>& chosen) {
                            commands::editInputs(study_, "Rooting the species",
                                                 [&](Inputs& inputs) { inputs.speciesOptions.outgroup = chosen; });
                        });
        });
}

void Problems::askForPhylogeny() {
    job_.start([file = study_.triedInputs().species](const Progress&) { return sizeOf(readTrees(file).trees); },
               [this](int count) {
                   auto* dialog = new QInputDialog(this);
                   dialog->setAttribute(Qt::WA_DeleteOnClose);
                   dialog->setWindowTitle("Choose a phylogeny");
                   dialog->setLabelText(QString("Which of the %1 in the species file?").arg(count));
                   dialog->setIntRange(1, count);
                   dialog->setIntValue(study_.triedInputs().speciesIndex + 1);
                   connect(dialog, &QInputDialog::intValueSelected, this, [this](int number) {
                       commands::editInputs(study_, "Change of phylogeny",
                                            [&](Inputs& inputs) { inputs.speciesIndex = number - 1; });
                   });
                   dialog->open();
               });
}

void Problems::swapFiles() {
    commands::editInputs(study_, "Swapping species and genes", [](Inputs& inputs) {
        const SourceFile species = inputs.genes.empty() ? SourceFile() : inputs.genes[0];
        inputs = {.species = species,
                  .genes = inputs.species ? std::vector{inputs.species} : std::vector<SourceFile>(),
                  .maps = inputs.maps,
                  .cophylogeny = inputs.cophylogeny};
    });
}

std::vector<Banner::Action> Problems::ruleChoices() {
    std::vector<Action> actions;
    if (!study_.scene()->data) return actions;
    for (const NameRule rule : study_.scene()->data->matching.rivals)
        actions.push_back({qt(concat("It ", describe(rule))), [this, rule] {
                               commands::editInputs(study_, "Change of name rule",
                                                    [rule](Inputs& inputs) { inputs.matching.rule = rule; });
                           }});
    actions.push_back({"Match genes…", [this] { emit matchingRequested(); }});
    return actions;
}

std::vector<Banner::Action> Problems::curesFor(const Refusal& refusal) {
    if (!study_.triedInputs().species) return {};
    const auto editing = [this](const QString& title, void (*edit)(Inputs&)) {
        return Action{title, [=, this] { commands::editInputs(study_, title, edit); }};
    };
    const auto useModel = [&](const QString& title) {
        return Action{title, [this, model = modelFor(refusal.cure())] { commands::setModel(study_, *model); }};
    };
    const Action swap{study_.triedInputs().genes.empty() ? "It is a gene tree" : "Swap the files",
                      [this] { swapFiles(); }};
    const Action resolve =
        editing("Resolve in file order", [](Inputs& inputs) { inputs.speciesOptions.resolvePolytomies = true; });
    const Action match{"Match genes…", [this] { emit matchingRequested(); }};
    switch (refusal.cure()) {
    case Cure::Outgroup: return {{"Choose an outgroup…", [this] { askForOutgroup(); }}, resolve, swap};
    case Cure::ResolveSpecies: return {resolve, swap};
    case Cure::SeveralHosts:
        return {editing("Read as parasites and hosts", [](Inputs& inputs) { inputs.cophylogeny = true; })};
    case Cure::NameRule: return ruleChoices();
    case Cure::MapGenes: return {match, swap};
    case Cure::MatchGenes:
        return {match, editing("Prune unknown genes", [](Inputs& inputs) { inputs.matching.pruneUnknown = true; }),
                swap};
    case Cure::UndatedModel:
        if (const auto& loaded = study_.scene()->data;
            !loaded || loaded->species->slices || !loaded->species->hasRanks())
            return {useModel("Use the undated model")};
        return {useModel("Use the undated model"),
                editing("Labels are ranks", [](Inputs& inputs) { inputs.speciesOptions.datesAreRanks = true; })};
    case Cure::NetworkModel: return {useModel("Transfer along the network")};
    default:
        return refusal_ && study_.triedInputs() != study_.state().inputs &&
                       study_.triedInputs().species.name == refusal.position().file
                   ? std::vector{swap}
                   : std::vector<Action>();
    }
}

void Problems::refresh() {
    const Scene& scene = *study_.scene();
    const Inputs& inputs = scene.state.inputs;
    const Action resume{"Resume", [this] { study_.resume(); }};
    if (stopped_) return say("Stopped. The picture is not up to date.", {resume});
    if (const auto& refusal = refusal_ ? refusal_ : scene.problem)
        return say(shortMessage(*refusal), curesFor(*refusal));
    if (!inputs.reconciliations && static_cast<bool>(inputs.species) == inputs.genes.empty())
        return say(inputs.species
                       ? "This is taken as the species phylogeny. Now add gene trees: drop, open or paste them."
                       : "These are taken as gene trees. Now add the species tree or network: drop, open or paste it.",
                   {{"Open…", [this] { emit filesRequested(); }},
                    {inputs.species ? "It is a gene tree" : "It is the species phylogeny", [this] { swapFiles(); }}});
    if (scene.conditionsUnmet)
        return say("No optimal history agrees with all the conditions, so they are ignored.",
                   {{"Lift them", [this] {
                         study_.change("Lifting the conditions", [](StudyState& state) { state.conditions.clear(); });
                     }}});
    if (!scene.data) return say({});

    std::vector<std::string> warnings = scene.data->warnings;
    std::vector<Action> actions;
    if (scene.data->speciesTrees > 1) actions.push_back({"Choose another…", [this] { askForPhylogeny(); }});
    if (!scene.data->species->rootNote.empty())
        actions.push_back({"Choose an outgroup…", [this] { askForOutgroup(); }});
    if (scene.data->mayBeReplicates) {
        warnings.emplace_back("Several trees of one file have the same genes, as bootstrap or posterior trees do. "
                              "Each is now read as a family of its own.");
        actions.push_back({"Read as replicates", [this] {
                               commands::editInputs(study_, "Reading as replicates",
                                                    [](Inputs& edited) { edited.replicates = true; });
                           }});
    }
    if (scene.answer) {
        if (const auto warning = timeWarning(scene.answer->model(), *scene.data->species)) warnings.push_back(*warning);
        if (!scene.interim) std::ranges::move(scene.account.warnings(), std::back_inserter(warnings));
        if (scene.answer->isUnfinished() && !scene.interim) actions.push_back({"Search again", resume.run});
    }
    say(qt(joined(warnings, " ")), actions);
}

} // namespace reticule
