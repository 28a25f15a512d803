#pragma once

#include "core/layout/history/handles.h"
#include "ui/study/study.h"

#include <functional>
#include <optional>

// The changes that more than one control can make. Each does nothing where it does not apply.
namespace reticule::commands {

void showFamily(Study& study, int family);
void setModel(Study& study, const Model& model);
void setCosts(Study& study, const Costs& costs);
void setMethod(Study& study, Method method);
/// With no value, they are estimated.
void setRates(Study& study, const std::optional<Rates>& rates);

/// Whether the scene has reticulations to toggle.
bool hasToggles(const Scene& scene);
HandleState handleState(const Study& study, SpeciesId hybrid);
/// A sentence on what flipping a reticulation would do.
std::string explainHandle(const Study& study, SpeciesId hybrid);
/// Pins a reticulation to its next parent, in this family. Coming back to where it started lets it go.
void flip(Study& study, SpeciesId hybrid);
/// Pins a reticulation where it is, or lets it go.
void togglePin(Study& study, SpeciesId hybrid);
/// What `togglePin` would do, as the text of a control.
QString pinCommand(const Study& study, SpeciesId hybrid);
void pinForAll(Study& study, SpeciesId hybrid);
/// Lifts every pin that holds this family.
void clearPins(Study& study);
void nextSwitching(Study& study);
/// Makes the next parent the principal one.
void swapPrincipal(Study& study, SpeciesId hybrid);

void stepHistory(Study& study, int step);
void showHistory(Study& study, const std::string& index);
void showRandomHistory(Study& study);
void showMedian(Study& study);
/// Selects an event, and brings up a history that holds it, on another switching if need be.
void showEvent(Study& study, const EventKey& event);

/// For the keyboard: steps through the history's events and genes, and from any of them up its branches.
void selectNextEvent(Study& study, int step);
void selectBranchAbove(Study& study);

/// With no value, it lifts the event's condition.
void setCondition(Study& study, const EventKey& event, std::optional<bool> required);
/// From no condition to required, to forbidden, and back to none.
void cycleCondition(Study& study, const EventKey& event);

void rotateClade(Study& study, SpeciesId x);
void toggleFold(Study& study, SpeciesId x);

/// Edits how the files are read, starting from inputs that were just refused if there are any.
void editInputs(Study& study, const QString& title, const std::function<void(Inputs&)>& edit);

/// Draws only one subfamily, counted from 1, or only what descends from a node of the history.
void showSubfamily(Study& study, int subfamily);
void showLineage(Study& study, int node);
void showWholeFamily(Study& study);

} // namespace reticule::commands
