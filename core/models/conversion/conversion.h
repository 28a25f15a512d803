#pragma once

#include "core/base/progress.h"
#include "core/histories/history.h"
#include "core/phylo/species.h"

#include <memory>

namespace reticule {

/// Duplication, loss and conversion at equal costs, for a rooted binary gene tree (Hasić & Tannier 2019).
class Conversions {
public:
    Conversions(std::shared_ptr<const Species> species, GeneTree tree, std::shared_ptr<const std::vector<Gene>> genes);

    /// The least number of events.
    long long events() const { return events_; }
    /// The duplications and losses of the LCA history, in which nothing is converted.
    long long eventsWithoutConversion() const { return plainEvents_; }
    /// A completion of the LCA history.
    History optimal() const;
    /// Can be any optimal history, though not with equal chance.
    History sample(std::uint64_t seed) const;
    /// The distinct ones among some samples, after `optimal`.
    std::vector<History> distinct(int most, const Progress& progress) const;
    /// The duplications, by their genes, that are a conversion in some optimal history.
    std::vector<Signature> convertible() const;

private:
    struct Placement;
    Placement lcaPlacement() const;

    std::shared_ptr<const Species> species_;
    GeneTree tree_;
    std::shared_ptr<const std::vector<Gene>> genes_;
    long long events_ = 0;
    long long plainEvents_ = 0;
};

/// For an unrooted binary tree, the least number of events with the root on each edge, by its lower node.
std::vector<long long> conversionRootings(const Species& species, const GeneTree& tree, const std::vector<Gene>& genes,
                                          const Progress& progress);

} // namespace reticule
