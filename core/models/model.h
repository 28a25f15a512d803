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

/// Events per gene lineage, on a branch of mean length.
struct Rates {
    double duplication = 0;
    double transfer = 0;
    double loss = 0;

    bool operator==(const Rates&) const = default;
};

inline constexpr double maxRate = 100;

enum class Method : std::uint8_t {
    Parsimony,  ///< The cheapest histories of the gene tree as it is given.
    Probability ///< Every history by its chance, over the gene trees that the data allow.
};
inline constexpr std::array methodIds{"parsimony", "probability"};

/// A number that the user sets: a cost or a rate, as the method has it.
struct Parameter {
    Event event; ///< It is named after this.
    std::string_view flag;
    Cost Costs::*cost;
    double Rates::*rate;
};

/// Those of any model. Flags, controls, JSON and studies loop over them.
inline constexpr std::array parameters{Parameter{Event::Duplication, "--dup", &Costs::duplication, &Rates::duplication},
                                       Parameter{Event::Transfer, "--transfer", &Costs::transfer, &Rates::transfer},
                                       Parameter{Event::Loss, "--loss", &Costs::loss, &Rates::loss}};

/// A kind of event that a model has, and the parameter that prices it.
struct Charge {
    Event event;
    Cost Costs::*cost; ///< Null if it is free.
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
    bool hasProbabilities = false;

    bool has(Event event) const;
    bool hasTransfers() const { return has(Event::Transfer); }
    /// Whether it has any that the user sets.
    bool hasCosts() const;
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
