#include "ui/study/commands.h"

#include "core/base/digits.h"
#include "core/base/text.h"

#include <QRandomGenerator>

#include <algorithm>
#include <set>

namespace reticule::commands {
namespace {

/// Whether what the scene shows is still the study's data, so that its numbers and names mean the same.
bool isCurrent(const Study& study) {
    return study.scene()->data && study.scene()->state.inputs == study.state().inputs;
}
bool showsCurrentFamily(const Study& study) {
    return isCurrent(study) && study.scene()->answer && study.scene()->state.family == study.state().family;
}

/// Of the family that is shown.
const Pin* ownPin(const StudyState& state, const std::string& hybrid) {
    const auto own = state.familyPins.find(state.family);
    if (own == state.familyPins.end()) return nullptr;
    const auto pin = own->second.find(hybrid);
    return pin == own->second.end() ? nullptr : &pin->second;
}

/// A change of pins counts before its answer is there, so that two quick clicks flip twice.
SpeciesId parentInUse(const Study& study, SpeciesId hybrid) {
    const Scene& scene = *study.scene();
    const std::string& name = scene.network()[hybrid].name;
    const NamePairs pins = pinsOf(study.state(), study.state().family);
    if (const auto pin = pins.find(name); pin != pins.end()) return scene.network().find(pin->second);
    const Pin* lifted = ownPin(scene.state, name);
    if (lifted != nullptr && !lifted->flippedFrom.empty()) return scene.network().find(lifted->flippedFrom);
    return scene.answer->switching()[hybrid];
}

int positionOf(const Study& study, SpeciesId hybrid) {
    const Network& network = study.scene()->network();
    const SpeciesId parent = parentInUse(study, hybrid);
    const auto isInUse = [&](const Arc& arc) {
        return arc.parent == parent || network.polytomyOf(arc.parent) == parent;
    };
    return static_cast<int>(std::ranges::find_if(network[hybrid].arcs, isInUse) - network[hybrid].arcs.begin()) %
           sizeOf(network[hybrid].arcs);
}

SpeciesId parentAt(const Study& study, SpeciesId hybrid, int ahead) {
    const std::vector<Arc>& arcs = study.scene()->network()[hybrid].arcs;
    return arcs[(positionOf(study, hybrid) + ahead) % sizeOf(arcs)].parent;
}

/// Of the parent in use, or of one that many flips ahead.
const ParentStanding* standingOf(const Study& study, SpeciesId hybrid, int ahead) {
    const SpeciesId parent = parentAt(study, hybrid, ahead);
    const auto found = std::ranges::find_if(
        study.prices(), [&](const ParentStanding& each) { return each.hybrid == hybrid && each.parent == parent; });
    return found == study.prices().end() ? nullptr : &*found;
}

std::string marginOf(const ParentStanding& standing) {
    if (standing.margin == 0 && standing.exact) return "=";
    const std::string bound = standing.exact ? "" : "≤";
    if (standing.margin == 0) return bound + "0";
    return concat(bound, standing.margin > 0 ? "+" : "−", formatCost(std::abs(standing.margin)));
}

void changePins(Study& study, const QString& title, const std::function<void(StudyState&, FamilyPins&)>& edit) {
    study.change(title, [&](StudyState& state) {
        edit(state, state.familyPins[state.family]);
        std::erase_if(state.familyPins, [](const auto& own) { return own.second.empty(); });
        state.resetChoices();
    });
}

bool canPin(const Study& study) { return showsCurrentFamily(study) && hasToggles(*study.scene()); }

void toggle(std::set<std::string>& names, const std::string& name) {
    if (names.erase(name) == 0) names.insert(name);
}

} // namespace

void showFamily(Study& study, int family) {
    if (family == study.state().family) return;
    study.change(
        "Change of family",
        [&](StudyState& state) {
            state.family = family;
            state.conditions.clear();
            state.resetChoices();
        },
        "family");
}

void setModel(Study& study, const Model& model) {
    study.change("Change of model", [&](StudyState& state) {
        state.settings.model = &model;
        if (!model.hasProbabilities) state.settings.method = Method::Parsimony;
        state.conditions.clear();
        state.resetChoices();
    });
}

void setCosts(Study& study, const Costs& costs) {
    if (costs == study.state().settings.costs) return;
    study.change(
        "Change of costs",
        [&](StudyState& state) {
            state.settings.costs = costs;
            state.resetChoices();
        },
        "costs");
}

void setMethod(Study& study, Method method) {
    if (method == study.state().settings.method) return;
    study.change("Change of method", [&](StudyState& state) {
        state.settings.method = method;
        state.conditions.clear();
        state.resetChoices();
    });
}

void setRates(Study& study, const std::optional<Rates>& rates) {
    if (rates == study.state().settings.rates) return;
    study.change(
        "Change of rates",
        [&](StudyState& state) {
            state.settings.rates = rates;
            state.resetChoices();
        },
        "rates");
}

bool hasToggles(const Scene& scene) {
    return scene.answer && !scene.answer->switching().empty() && !scene.network().isTree();
}

HandleState handleState(const Study& study, SpeciesId hybrid) {
    const SpeciesNode& node = study.scene()->network()[hybrid];
    const bool isPinned = pinsOf(study.state(), study.state().family).contains(node.name);
    HandleState state{positionOf(study, hybrid), sizeOf(node.arcs), isPinned, "…"};
    const ParentStanding* current = standingOf(study, hybrid, 0);
    const ParentStanding* next = standingOf(study, hybrid, 1);
    if (current != nullptr && current->probability) state.price = percentage(*current->probability, false);
    else if (next != nullptr) state.price = marginOf(*next);
    return state;
}

std::string explainHandle(const Study& study, SpeciesId hybrid) {
    const Network& network = study.scene()->network();
    const ParentStanding* current = standingOf(study, hybrid, 0);
    const ParentStanding* next = standingOf(study, hybrid, 1);
    std::string text = concat(network[hybrid].name, " takes its genes from the side of ",
                              parentName(network, hybrid, parentAt(study, hybrid, 0)));
    if (ownPin(study.state(), network[hybrid].name) != nullptr) text += " (pinned in this family)";
    else if (study.state().pins.contains(network[hybrid].name)) text += " (pinned for all families)";
    if (current != nullptr && current->probability)
        text += ", with probability " + percentage(*current->probability, false);
    text += ". Click to flip it to the side of " + parentName(network, hybrid, parentAt(study, hybrid, 1));
    if (next == nullptr) return text + '.';
    if (next->probability) return concat(text, " (", percentage(*next->probability, false), ").");
    if (next->margin == 0) return text + ", which costs the same.";
    return concat(text, ", which costs ", formatCost(std::abs(next->margin)), next->margin > 0 ? " more" : " less",
                  next->exact ? "." : " or better.");
}

void flip(Study& study, SpeciesId hybrid) {
    if (!canPin(study)) return;
    const Network& network = study.scene()->network();
    const std::string& name = network[hybrid].name;
    const std::string& from = network[network.polytomyOf(parentAt(study, hybrid, 0))].name;
    const std::string& to = network[network.polytomyOf(parentAt(study, hybrid, 1))].name;
    changePins(study, "Toggle", [&](StudyState&, FamilyPins& own) {
        Pin& pin = own.try_emplace(name, Pin{to, from}).first->second;
        pin.parent = to;
        if (pin.flippedFrom == to) own.erase(name);
    });
}

void togglePin(Study& study, SpeciesId hybrid) {
    if (!canPin(study)) return;
    const Network& network = study.scene()->network();
    const std::string& name = network[hybrid].name;
    changePins(study, "Pin", [&](StudyState& state, FamilyPins& own) {
        if (own.erase(name) > 0 || state.pins.erase(name) > 0) return;
        own[name] = {network[network.polytomyOf(parentAt(study, hybrid, 0))].name};
    });
}

void pinForAll(Study& study, SpeciesId hybrid) {
    if (!canPin(study)) return;
    const Network& network = study.scene()->network();
    const std::string& name = network[hybrid].name;
    changePins(study, "Pin for all families", [&](StudyState& state, FamilyPins&) {
        state.pins[name] = network[network.polytomyOf(parentAt(study, hybrid, 0))].name;
        for (auto& [family, pins] : state.familyPins) pins.erase(name);
    });
}

QString pinCommand(const Study& study, SpeciesId hybrid) {
    const std::string& name = study.scene()->network()[hybrid].name;
    if (ownPin(study.state(), name) != nullptr) return "Unpin";
    return study.state().pins.contains(name) ? "Unpin for all" : "Pin";
}

void clearPins(Study& study) {
    changePins(study, "Best switching", [](StudyState& state, FamilyPins& own) {
        own.clear();
        state.pins.clear();
    });
}

void nextSwitching(Study& study) {
    if (!showsCurrentFamily(study) || !study.scene()->answer->ties() ||
        study.scene()->searched->request() != requestOf(study.state(), *study.scene()->data, study.state().family))
        return;
    const Ties& ties = *study.scene()->answer->ties();
    study.change("Next switching", [&](StudyState& state) {
        state.switchingIndex = digits::stepped(
            digits::isIndex(state.switchingIndex, ties.listed()) ? state.switchingIndex : "0", 1, ties.listed());
        state.switching = namesOf(ties.at(study.scene()->network(), state.switchingIndex), study.scene()->network());
        state.history = {};
    });
}

void swapPrincipal(Study& study, SpeciesId hybrid) {
    if (!isCurrent(study)) return;
    const Network& network = study.scene()->network();
    // Going by id, three parents come round in turn.
    std::vector<Arc> arcs = network[hybrid].arcs;
    std::ranges::sort(arcs, {}, &Arc::parent);
    const auto next = std::ranges::upper_bound(arcs, network.parent(hybrid), {}, &Arc::parent);
    study.forgetTriedInputs();
    editInputs(study, "Change of principal arc", [&](Inputs& inputs) {
        inputs.speciesOptions.principal[network[hybrid].name] =
            network[network.polytomyOf((next == arcs.end() ? arcs[0] : *next).parent)].name;
    });
}

void stepHistory(Study& study, int step) {
    if (!showsCurrentFamily(study)) return;
    const ChosenHistory& chosen = *study.scene()->chosen;
    const std::string& from =
        digits::isIndex(study.state().history.index, chosen.choices) ? study.state().history.index : chosen.index;
    if (chosen.choices != "1")
        showHistory(study, from.empty() ? digits::stepped("0", std::min(step, 0), chosen.choices)
                                        : digits::stepped(from, step, chosen.choices));
}

void showHistory(Study& study, const std::string& index) {
    study.change(
        "Change of history", [&](StudyState& state) { state.history = {index}; }, "history");
}

void showRandomHistory(Study& study) {
    if (showsCurrentFamily(study))
        showHistory(study,
                    digits::randomIndex(study.scene()->chosen->choices, QRandomGenerator::global()->generate64()));
}

void showMedian(Study& study) { showHistory(study, ""); }

void showEvent(Study& study, const EventKey& event) {
    study.select(study.focusOn(event));
    if (!showsCurrentFamily(study) || study.scene()->nodeOf(event) >= 0) return;
    const Answer& answer = *study.scene()->answer;
    const Switching switching = answer.switchingWith(event);
    study.change("Change of history", [&](StudyState& state) {
        if (!switching.empty() && switching != answer.switching()) {
            state.switching = namesOf(switching, study.scene()->network());
            state.switchingIndex.clear();
        }
        state.history = {.through = event};
    });
}

void selectNextEvent(Study& study, int step) {
    const History* history = study.scene()->history();
    if (history == nullptr) return;
    int node = study.selection().node < 0 && step < 0 ? 0 : study.selection().node;
    do node = (node + step + history->size()) % history->size();
    while ((*history)[node].event == Event::Pass);
    study.select(study.focusOn(Item{Item::Node, node}));
}

void selectBranchAbove(Study& study) {
    const Scene& scene = *study.scene();
    const Focus& focus = study.selection();
    if (!scene.data) return;
    const SpeciesId x = focus.node >= 0              ? (*scene.history())[focus.node].at
                        : focus.species != noSpecies ? scene.network().parent(focus.species)
                                                     : noSpecies;
    study.select({.species = x == noSpecies ? scene.network().root() : x});
}

void setCondition(Study& study, const EventKey& event, std::optional<bool> required) {
    if (required && (!showsCurrentFamily(study) || !study.scene()->answer->takesConditions() ||
                     event.move == Move::Pass || event.move == Move::Leaf))
        return;
    study.change(!required   ? "Lifting a condition"
                 : *required ? "Requiring an event"
                             : "Forbidding an event",
                 [&](StudyState& state) {
                     std::erase_if(state.conditions,
                                   [&](const Condition& condition) { return condition.event == event; });
                     if (required) state.conditions.push_back({event, *required});
                     state.history = {};
                 });
}

void cycleCondition(Study& study, const EventKey& event) {
    const std::vector<Condition>& conditions = study.state().conditions;
    const auto found = std::ranges::find(conditions, event, &Condition::event);
    setCondition(study, event,
                 found == conditions.end() ? std::optional(true)
                 : found->required         ? std::optional(false)
                                           : std::nullopt);
}

void rotateClade(Study& study, SpeciesId x) {
    if (!isCurrent(study)) return;
    study.change("Rotating a clade", [&](StudyState& state) {
        if (!state.figure.rotated) state.figure.rotated = study.scene()->figure->rotated;
        toggle(*state.figure.rotated, study.scene()->network()[x].name);
    });
}

void toggleFold(Study& study, SpeciesId x) {
    if (isCurrent(study))
        study.change("Folding a clade",
                     [&](StudyState& state) { toggle(state.figure.folded, study.scene()->network()[x].name); });
}

void editInputs(Study& study, const QString& title, const std::function<void(Inputs&)>& edit) {
    Inputs inputs = study.triedInputs();
    edit(inputs);
    study.changeInputs(title, [inputs] { return inputs; });
}

namespace {

void showPart(Study& study, const QString& title, int subfamily, Signature genes) {
    study.change(title, [&](StudyState& state) {
        FamilyFigure& own = state.familyFigures[state.family];
        own.subfamily = subfamily;
        own.part = genes;
        if (own == FamilyFigure()) state.familyFigures.erase(state.family);
    });
}

} // namespace

void showSubfamily(Study& study, int subfamily) { showPart(study, "Showing one subfamily", subfamily, 0); }

void showLineage(Study& study, int node) {
    // A lost lineage has no genes to be known by.
    const Signature genes = study.scene()->history()->signatures()[node];
    if (genes != 0) showPart(study, "Showing one lineage", 0, genes);
}

void showWholeFamily(Study& study) { showPart(study, "Showing the whole family", 0, 0); }

} // namespace reticule::commands
