#pragma once

#include "core/models/resolutions/resolution.h"
#include "core/phylo/switched_tree.h"

namespace reticule {

/// A rooted gene tree at the LCAs of its species, on one switching.
struct PlacedGenes {
    PlacedGenes(const Request& request, const GeneTree& genes, const Switching& switching);

    const GeneTree& tree;
    SwitchedTree species;
    std::vector<SpeciesId> place; ///< By gene node.
    std::vector<bool> hasGenes;   ///< By species node.
    std::vector<bool> costs;      ///< By species node: a lineage pays for passing it by.
};

/// What a gene tree does inside one polytomy. Under duplication and loss, or sorting, that alone decides what a
/// resolution costs, but for a constant. Under other models it is a guide.
class LineagesInPolytomy {
public:
    LineagesInPolytomy(const Settings& settings, const Polytomy& polytomy, const PlacedGenes& genes);

    /// How many resolutions can differ in cost. Members with no gene are best kept together.
    double choices() const { return Resolution::countOn(sizeOf(free_)); }
    Resolution choice(int index) const { return Resolution::at(index, free_, alike_, idle_); }
    Cost costOf(const Resolution& resolution) const;

    /// Joins the members as the smallest clades of genes do, and improves on that by local moves.
    Resolution guess() const;

private:
    /// Lineages are numbered: first one for each member, and then one above each fork.
    struct Fork {
        int left;
        int right;
        int genes;
    };

    void sortMembers(const Polytomy& polytomy, const PlacedGenes& genes);
    Resolution ownGrouping() const;

    Cost perBranch_;
    Cost perDuplication_;     ///< Above what a speciation costs.
    std::vector<bool> costs_; ///< By member.
    std::vector<int> free_;
    std::vector<int> alike_;
    std::vector<int> idle_;
    std::vector<Fork> forks_;
    std::vector<int> entering_; ///< The lineages that come from above the polytomy.
};

} // namespace reticule
