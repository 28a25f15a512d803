#pragma once

#include "core/phylo/network.h"

#include <array>
#include <cstdint>
#include <unordered_map>

namespace reticule {

enum class NameRule : std::uint8_t { Infer, Whole, Starts, Ends, Holds, Numbered, Pattern };

/// As a study spells them, in the enum's order.
inline constexpr std::array nameRuleIds{"infer", "whole", "starts", "ends", "holds", "numbered", "pattern"};
/// Completes "A gene's name ...".
std::string_view describe(NameRule rule);

inline constexpr std::string_view speciesPlaceholder = "{species}";

/// Whether a text fits a pattern in which * stands for anything.
bool fitsGlob(std::string_view pattern, std::string_view text);

/// Finds species in names. Letter case and the kind of separator count only between species that differ in nothing
/// else.
class SpeciesNames {
public:
    explicit SpeciesNames(const Network& network);

    SpeciesId whole(std::string_view name) const;
    /// The longest species that fits. A pattern is a glob around `speciesPlaceholder`.
    SpeciesId find(NameRule rule, std::string_view name, std::string_view pattern = {}) const;
    /// The species that some part of a name is most like, if any is close.
    SpeciesId nearest(std::string_view name) const;

private:
    struct Spelling {
        std::string text; ///< Composed.
        SpeciesId species;
    };
    using Spellings = std::vector<Spelling>;

    /// Of spellings that are alike when loosened, the species that a text singles out.
    static SpeciesId choose(const Spellings& alike, std::string_view text);

    const Network& network_;
    std::unordered_map<std::string, Spellings> byLooseName_;
    std::vector<std::size_t> lengths_; ///< Longest first.
};

} // namespace reticule
