#pragma once

#include "core/models/gene_trees/prepared_tree.h"
#include "core/models/probability/mixture.h"

namespace reticule {

/// A family's gene trees, rates and switchings, weighed.
struct Posterior {
    enum Trees : std::uint8_t {
        One, ///< With each of its roots and resolutions.
        AroundSupports,
        Sample
    };

    Request request;
    PreparedTree prepared;
    Trees trees = One;
    std::shared_ptr<const Clades> clades{};
    Rates rates{};
    double logLikelihood = 0; ///< Without the prior of the rates.
    Mixture mixture{};        ///< Given the pins, from the likeliest switching down.
    /// By reticulation and arc, as if nothing were pinned.
    std::map<SpeciesId, std::vector<double>> parents{};

    bool isExact() const { return prepared.isExact() && !mixture.sampled; }
};

/// Refuses a family that the rates rule out.
Posterior posteriorOf(const Request& request, const Progress& progress);

} // namespace reticule
