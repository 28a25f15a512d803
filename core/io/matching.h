#pragma once

#include "core/base/vocabulary.h"
#include "core/io/name_rules.h"
#include "core/io/tree_file.h"

#include <map>
#include <optional>

namespace reticule {

struct MatchOptions {
    NameRule rule = NameRule::Infer;
    std::string pattern{};
    std::map<std::string, std::string> assigned{}; ///< Gene to species, by hand. Tabs part the hosts of a parasite.
    bool pruneUnknown = false;

    bool operator==(const MatchOptions&) const = default;
};

enum class MatchSource : std::uint8_t { None, Hand, Map, Tag, Name, Lost };

struct GeneMatch {
    std::string gene;
    SpeciesId species = noSpecies;
    MatchSource source = MatchSource::None;
    std::string stated{};       ///< The species that a map or tag gives, where the phylogeny lacks it.
    bool isFurtherHost = false; ///< Of the same parasite as the match before it.

    bool isUnknown() const { return species == noSpecies && source != MatchSource::Lost; }
};

struct Matching {
    std::vector<std::vector<GeneMatch>> byTree; ///< The leaves of each in file order, a parasite once for each host.
    NameRule rule = NameRule::Infer;            ///< Infer if no name was needed, or none fitted.
    std::optional<std::string> ambiguity;       ///< Two rules tied and disagreed, so no name was used.
    std::array<NameRule, 2> rivals{};           ///< Those two.
    int unknown = 0;

    /// A sentence on how genes found their species.
    std::string summary(Vocabulary vocabulary = Vocabulary::Genes) const;
};

/// By hand, then by the maps, then by species tags, then by one name rule for all the trees.
Matching matchGenes(const std::vector<TreeEntry>& trees, const Network& network, const std::vector<SourceFile>& maps,
                    const MatchOptions& options, bool severalHosts = false);

} // namespace reticule
