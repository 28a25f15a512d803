#include "core/models/probability/draws.h"

#include <cmath>

namespace reticule {

void drawWalks(const Posterior& posterior, const Mixture& mixture, const std::vector<Condition>& conditions, int count,
               std::uint64_t seed, MixtureTables& tables, const Progress& progress, const UseWalk& use) {
    constexpr double strideBudget = 3e7;
    constexpr int mostDraws = 200'000;
    std::vector<double> probabilities;
    probabilities.reserve(mixture.members.size());
    for (const Mixture::Member& member : mixture.members) probabilities.push_back(member.probability);

    Random random(seed);
    int met = 0;
    int drawn = 0;
    double strides = 0;
    // A batch is never cut short, or the switchings that come first would have too large a share.
    for (int batch = count; met < count && drawn < mostDraws && strides < strideBudget; batch = drawn) {
        std::vector<int> draws(mixture.members.size());
        for (int i = 0; i < batch; ++i) ++draws[random.weighted(probabilities)];
        for (std::size_t k = 0; k < draws.size(); ++k)
            for (int i = 0; i < draws[k]; ++i) {
                const Switching& switching = mixture.members[k].switching;
                const ChanceTable& table = tables.on(switching, posterior.rates, progress);
                const Walk walk = drawWalk(table, random);
                strides += sizeOf(walk);
                progress.check();
                if (!meets(walk, conditions, table)) continue;
                ++met;
                use(walk, table, switching);
            }
        drawn += batch;
    }
}

std::shared_ptr<const Ensemble> ensembleOn(const Posterior& posterior, const Switching& switching,
                                           const std::vector<Condition>& conditions, MixtureTables& tables,
                                           const Progress& progress) {
    if (!std::isfinite(tables.logLikelihoodOn(switching, posterior.rates, progress))) return nullptr;
    Ensemble ensemble{switching};
    WalkGraph graph;
    const Mixture alone{{{.switching = switching, .probability = 1}}};
    drawWalks(posterior, alone, conditions, Ensemble::size, 1, tables, progress,
              [&](const Walk& walk, const ChanceTable& table, const Switching&) {
                  graph.add(walk);
                  if (sizeOf(ensemble.histories) < Ensemble::size) ensemble.histories.push_back(historyOf(walk, table));
              });
    if (ensemble.histories.empty()) return nullptr;
    const ChanceTable& table = tables.on(switching, posterior.rates, progress);
    ensemble.graph = std::make_shared<const Histories>(graph.finish(table, posterior.clades), progress);
    return std::make_shared<const Ensemble>(std::move(ensemble));
}

} // namespace reticule
