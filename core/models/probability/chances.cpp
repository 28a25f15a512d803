#include "core/models/probability/chances.h"

#include <algorithm>
#include <cmath>

namespace reticule {

namespace {

struct Odds {
    double down;
    double duplication;
    double transfer;
    double loss;
};

Odds oddsAt(const Sites& sites, int s, const Rates& rates) {
    const double t = sites[s].duration;
    const double transfer = sites.spread()[s] > 0 ? rates.transfer : 0;
    const double down = 1 / (1 + t * (rates.duplication + transfer + rates.loss));
    return {down, down * t * rates.duplication, down * t * transfer, down * t * rates.loss};
}

/// Given Ē, the equation for E is a quadratic, and E is its smaller root.
double extinctionAt(const Odds& odds, double allBelow, double amongRecipients) {
    const double constant = odds.loss + odds.down * allBelow;
    const double linear = 1 - odds.transfer * amongRecipients;
    return 2 * constant / (linear + std::sqrt(std::max(0.0, linear * linear - 4 * odds.duplication * constant)));
}

/// Each round shrinks the error by about the mean chance of a transfer-loss.
int roundsFor(double transferLoss, bool isNested) {
    constexpr double tolerance = 1e-5;
    const int least = isNested ? 3 : 2; // it takes two transfers to get from a branch to its descendant
    if (transferLoss == 0) return 1;
    const double needed = std::log(tolerance) / std::log(std::min(transferLoss, 0.9));
    return std::max(least, static_cast<int>(std::ceil(needed)));
}

} // namespace

Chances::Chances(const Sites& sites, const Rates& rates) {
    constexpr int mostIterations = 2000;
    const int count = sites.size();
    std::vector<Odds> odds;
    odds.reserve(count);
    for (int s = 0; s < count; ++s) odds.push_back(oddsAt(sites, s, rates));

    std::vector<double> extinct(count + 1);
    std::vector<double> amongRecipients(count);
    std::vector<double> scratch(count);
    extinct[sites.none()] = 1;
    for (const Sites::Layer& layer : sites.layers())
        for (int iteration = 0; iteration < mostIterations; ++iteration) {
            double change = 0;
            for (int s = layer.begin; s < layer.end; ++s) {
                const Sites::Site& site = sites[s];
                const double allBelow = site.first == sites.none() ? 0 : extinct[site.first] * extinct[site.second];
                const double next = extinctionAt(odds[s], allBelow, amongRecipients[s]);
                change = std::max(change, std::abs(next - extinct[s]));
                extinct[s] = next;
            }
            if (!sites.hasTransfers() || change < 1e-13) break;
            sites.meanOverRecipients(layer, extinct.data(), amongRecipients.data(), scratch.data());
        }

    double meanTransferLoss = 0;
    for (int s = 0; s < count; ++s) {
        const Odds& own = odds[s];
        const double traced = 1 - 2 * own.duplication * extinct[s] - own.transfer * amongRecipients[s];
        down.push_back(own.down / traced);
        downFirst.push_back(down[s] * extinct[sites[s].second]);
        downSecond.push_back(down[s] * extinct[sites[s].first]);
        duplication.push_back(own.duplication / traced);
        transfer.push_back(own.transfer / traced);
        transferLoss.push_back(transfer[s] * extinct[s]);
        meanTransferLoss += transferLoss[s] * sites.origin(s);
        survival += sites.origin(s) * (1 - extinct[s]);
    }
    // Half of the origins' weight is on the root, which sends nothing. The rest is by duration, as transfers arrive.
    rounds = roundsFor(2 * meanTransferLoss, sites.isNested());
}

} // namespace reticule
