#pragma once

#include "core/models/probability/chance_table.h"
#include "core/models/request.h"

namespace reticule {

/// Switchings, each with its weight before the genes are seen. A model without any has the one that is empty.
struct Mixture {
    struct Member {
        Switching switching;
        double logWeight = 0;
        double probability = 0; ///< Once the genes are seen.
    };

    std::vector<Member> members;
    bool sampled = false; ///< They are an importance sample, as there are too many to add up.
};

/// All switchings that respect some pins, or a sample that favours those which suit the clades at these rates.
Mixture mixtureFor(const Request& request, const Switching& pins, const Clades& clades, const Rates& rates,
                   const Progress& progress);

/// A family's table on each member of a mixture in turn. The clades must outlive it.
class MixtureTables {
public:
    MixtureTables(const Request& request, const Clades& clades) : request_(request), clades_(clades) {}

    /// It is good until the next call. The last table is kept, and filled again only for other rates.
    const ChanceTable& on(const Switching& switching, const Rates& rates, const Progress& progress);
    /// Returns the log-likelihood of the mixture, and sets its members' probabilities.
    double weigh(Mixture& mixture, const Rates& rates, const Progress& progress);
    double logLikelihoodOn(const Switching& switching, const Rates& rates, const Progress& progress);

private:
    const Request& request_;
    const Clades& clades_;
    std::optional<ChanceTable> table_;
    Switching switching_;
    std::optional<Rates> rates_;
    double logLikelihood_ = 0;
};

/// Its members from the likeliest down, without the last ones whose probabilities add up to `negligible`.
Mixture likeliestOf(Mixture mixture, double negligible, int most);

} // namespace reticule
