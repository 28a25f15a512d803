#pragma once

#include "core/models/probability/sites.h"

#include <vector>

namespace reticule {

/// What a lineage does at each site, at some rates. With odds 1 : δt : τt : λt it goes down, duplicates, sends a copy
/// away or is lost: the chances pS, pD, pT and pL. E is the chance that it leaves no gene, and a bar is the mean over
/// the site's recipients. At a tip the product is 0.
///
///     E = pL + pS · ∏ E(below) + pD · E² + pT · E · Ē
///
/// A duplication or a transfer whose other copy leaves no gene is no event of a history. It divides out of the
/// recurrence of `ChanceTable`, so each factor here is over 1 − 2 · pD · E − pT · Ē.
struct Chances {
    Chances(const Sites& sites, const Rates& rates);

    // By site.
    std::vector<double> down;         ///< pS
    std::vector<double> downFirst;    ///< pS · E(second), or pS where there is no second
    std::vector<double> downSecond;   ///< pS · E(first)
    std::vector<double> duplication;  ///< pD
    std::vector<double> transfer;     ///< pT
    std::vector<double> transferLoss; ///< pT · E

    /// That a family has any gene today.
    double survival = 0;
    /// How often a layer is gone through, for chains of transfer-losses.
    int rounds = 1;
};

} // namespace reticule
