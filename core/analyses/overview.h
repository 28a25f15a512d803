#pragma once

#include "core/analyses/batch.h"
#include "core/base/progress.h"
#include "core/histories/branch_means.h"

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>

namespace reticule {

/// A number, and the families behind it.
struct Tally {
    double total = 0;
    std::vector<std::pair<int, double>> families;
};

/// All families on the species phylogeny: the sums of their answers' means.
struct Overview {
    std::vector<std::array<Tally, measureIds.size()>> branches;
    /// For a reticulation, the families that prefer each of its parents, and last those that do not care.
    std::vector<std::vector<Tally>> votes;
    std::map<std::pair<SpeciesId, SpeciesId>, Tally> transfers; ///< By donor and recipient.
    std::map<std::string_view, int> caveats;                    ///< How many families have each kind, by its phrase.
    int families = 0;
    int failed = 0;
    std::optional<Refusal> shortage; ///< Of the first family that failed for want of memory.

    const Tally& at(SpeciesId x, Measure measure) const { return branches[x][static_cast<std::size_t>(measure)]; }
};

/// The families behind each number take memory, and only the window shows them.
enum class Tallies : std::uint8_t { WithFamilies, TotalsOnly };

Overview overviewOf(const Batch& batch, const Progress& progress, Tallies tallies = Tallies::WithFamilies);

} // namespace reticule
