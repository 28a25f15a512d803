#pragma once

#include "core/base/refusal.h"
#include "core/phylo/ancestry.h"
#include "core/phylo/parsed_tree.h"
#include "core/phylo/time_slices.h"

#include <map>
#include <memory>
#include <optional>
#include <set>

namespace reticule {

struct SpeciesOptions {
    std::vector<std::string> outgroup;
    bool resolvePolytomies = false;
    bool datesAreRanks = false;
    std::map<std::string, std::string> principal; ///< Reticulation to parent, where the user overrules the file.

    bool operator==(const SpeciesOptions&) const = default;
};

/// A node of the file with more than two children. Each family resolves it in its own way.
struct Polytomy {
    std::vector<SpeciesId> forks;   ///< Itself, and then the nodes that resolve it in file order.
    std::vector<SpeciesId> members; ///< Its children, in file order.
};

/// The species phylogeny, with all that every family's reconciliation shares.
struct Species {
    explicit Species(Network from, bool datesAreRanks = false);

    Network network;
    Ancestry ancestry;
    std::optional<TimeSlices> slices;
    std::string whyUndated;
    bool transferTags = false;         ///< The file calls its reticulations #LGT.
    std::vector<std::string> warnings; ///< On how the file was read.
    // Sentences on what every result depends on. Empty where there is nothing to say.
    std::string polytomyNote;
    std::string rootNote;
    std::string pruningNote;

    std::vector<Polytomy> polytomies;          ///< Those that are still open.
    std::shared_ptr<const Species> unresolved; ///< For one family's resolution, the phylogeny that all share.

    const Network& sharedNetwork() const { return unresolved ? unresolved->network : network; }
    /// Where one of its nodes is in that network.
    SpeciesId sharedPlaceOf(SpeciesId x) const {
        return unresolved ? unresolved->network.find(network[network.polytomyOf(x)].name) : x;
    }
    /// Whether its inner labels could give the order in time.
    bool hasRanks() const;
};

/// The `absent` species are pruned, after rooting.
Species makeSpecies(const ParsedTree& tree, const SpeciesOptions& options, const std::set<std::string>& absent = {});

/// A branch as a reader knows it: by its own name, or by the species below it.
std::string branchName(const Network& network, SpeciesId x);
/// A reticulation's parent, by the lineage that it belongs to.
std::string parentName(const Network& network, SpeciesId hybrid, SpeciesId parent);

} // namespace reticule
