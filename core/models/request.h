#pragma once

#include "core/base/memory.h"
#include "core/base/vocabulary.h"
#include "core/histories/history.h"
#include "core/models/model.h"

#include <map>
#include <memory>
#include <optional>

namespace reticule {

enum class RootChoice : std::uint8_t {
    Default, ///< Keep a root of two children, and else find the best.
    Keep,
    Best
};

enum class Origin : std::uint8_t {
    Anywhere, ///< Nothing above the gene root is charged.
    Root      ///< The family starts on the root's branch, and pays for the way down.
};
inline constexpr std::array originIds{"anywhere", "root"};

/// What the user sets for all families.
struct Settings {
    const Model* model = nullptr;
    Costs costs{};
    RootChoice root = RootChoice::Default;
    std::vector<std::string> geneOutgroup{};
    double collapse = 0; ///< Edges with less support than this percentage.
    std::optional<double> timeLimit{};
    Method method = Method::Parsimony;
    std::optional<Rates> rates{}; ///< Without them, each family gets its own estimate.
    Origin origin = Origin::Anywhere;
    Vocabulary vocabulary = Vocabulary::Genes; ///< It follows the inputs, and changes only words.

    bool operator==(const Settings&) const = default;
};

/// One family to reconcile. The window and the command line make the same.
struct Request {
    std::shared_ptr<const Species> species;
    std::shared_ptr<const Family> family;
    Settings settings{};
    std::map<std::string, std::string> pins{}; ///< Reticulation to parent.
    std::vector<GeneId> rootSide{};            ///< The genes on one side of a root that the user chose.
    double memory = memoryBudget();
    std::shared_ptr<const History> imported{}; ///< Another program's history of the family.

    bool operator==(const Request&) const = default;
};

/// A family that has none of the gene outgroup's species. It is skipped, which is no failure.
struct LacksOutgroup : Refusal {
    using Refusal::Refusal;
};

/// The number that all its costs are multiples of.
Cost costStep(const Settings& settings);

/// Why a model has no probabilities, if it has none.
std::optional<Refusal> whyNoProbabilities(const Model& model);
/// Whether it makes a difference where a family starts.
bool takesOrigin(const Settings& settings);
/// What the score of a family is called, over a column of them.
std::string_view scoreName(const Settings& settings);

/// Refuses what no family could be reconciled with.
void checkSettings(const Species& species, const Settings& settings);
Switching pinnedSwitching(const Network& network, const std::map<std::string, std::string>& pins);

} // namespace reticule
