#pragma once

#include "core/models/tables/problem.h"

#include <memory>
#include <optional>
#include <span>

namespace reticule {

enum class Needs : std::uint8_t { Network, Tree, DatedTree };
enum class Transfers : std::uint8_t { None, AlongArcs, Anywhere };

struct Model {
    std::string_view id;      ///< As --model spells it.
    std::string_view title;   ///< For the window and the legend.
    std::string_view summary; ///< One sentence.
    std::string_view citation;
    Needs needs;
    Transfers transfers;
    bool switching;
    /// Null for `conversion`, whose lineages are not independent.
    std::unique_ptr<Table> (*fill)(const Problem&);

    bool hasTransfers() const { return transfers != Transfers::None; }
    bool hasTable() const { return fill != nullptr; }
};

std::span<const Model> models();
/// Null if there is none.
const Model* findModel(std::string_view id);
const Model& defaultModel(const Species& species);
/// Why a model cannot be used on a species phylogeny, if it cannot.
std::optional<Refusal> misfit(const Model& model, const Species& species);

/// For a model that transfers along the arcs of a network that no dating fits.
std::optional<std::string> timeWarning(const Model& model, const Species& species);

std::unique_ptr<Table> fillDl(const Problem& problem);
std::unique_ptr<Table> fillLgt(const Problem& problem);
std::unique_ptr<Table> fillDated(const Problem& problem);
std::unique_ptr<Table> fillUndated(const Problem& problem);

} // namespace reticule
