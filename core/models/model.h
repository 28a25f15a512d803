#pragma once

#include "core/base/costs.h"
#include "core/base/refusal.h"
#include "core/histories/event.h"
#include "core/phylo/species.h"

#include <optional>
#include <span>
#include <string_view>

namespace reticule {

class Solver;

/// A number that the user sets.
struct Parameter {
    Event event; ///< It is named after this.
    std::string_view flag;
    Cost Costs::*cost;
};

/// Those of any model. Flags, controls, JSON and studies loop over them.
inline constexpr std::array parameters{Parameter{Event::Duplication, "--dup", &Costs::duplication},
                                       Parameter{Event::Transfer, "--transfer", &Costs::transfer},
                                       Parameter{Event::Loss, "--loss", &Costs::loss}};

/// A kind of event that a model has, and the parameter that prices it.
struct Charge {
    Event event;
    Cost Costs::*cost;
};

enum class Needs : std::uint8_t { Network, Tree, DatedTree };
enum class Transfers : std::uint8_t { None, AlongArcs, Anywhere };

struct Model {
    std::string_view id;      ///< As --model spells it.
    std::string_view title;   ///< For the window and the legend.
    std::string_view summary; ///< One sentence.
    std::string_view citation;
    Needs needs;
    Transfers transfers;
    bool switching; ///< It keeps one parent of each reticulation, which the user can pin.
    std::span<const Charge> charges;
    const Solver* solver;

    bool has(Event event) const;
    bool hasTransfers() const { return has(Event::Transfer); }
    /// Whether its value makes a difference.
    bool uses(const Parameter& parameter) const;
    /// The parameter whose value this one must have. That is itself, unless the model ties the two.
    const Parameter& leaderOf(const Parameter& parameter) const;
    bool hasTiedParameters() const;
    /// With each tied parameter at its leader's value.
    Costs tied(Costs costs) const;
    /// What one event of a kind costs. Nothing if the model has no charge for it.
    Cost priceOf(Event event, const Costs& costs) const;
};

/// Those that a user can choose.
std::span<const Model> models();
/// Null if there is none.
const Model* findModel(std::string_view id);
const Model& defaultModel(const Species& species);
/// It stands for the other program whose history was read from a file.
const Model& importedModel();
/// The model to change to for a cure, or null if the cure is something else.
const Model* modelFor(Cure cure);
/// The model that asks the same question of one switching.
const Model& switchingTwinOf(const Model& model);
/// The two that score highways: on the whole network, and on its best switching.
const Model& highwayModel(bool switching);

/// "a, b or c", for a message.
std::string idsWhere(bool (*fits)(const Model&));

/// Why a model cannot be used on a species phylogeny, if it cannot.
std::optional<Refusal> misfit(const Model& model, const Species& species);
/// For a model that transfers along the arcs of a network that no dating fits.
std::optional<std::string> timeWarning(const Model& model, const Species& species);

} // namespace reticule
