#include "core/analyses/shuffle_test.h"

#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/models/reconcile.h"

#include <algorithm>
#include <atomic>
#include <memory>

namespace reticule {

int ShuffleTest::asCheap() const {
    return static_cast<int>(std::ranges::count_if(shuffled, [&](Cost cost) { return cost <= observed; }));
}

ShuffleTest shuffleTest(const Request& request, int shuffles, std::uint64_t seed, int jobs, const Progress& progress) {
    const CostOnly observed = costOf(request, progress);
    ShuffleTest test{observed.cost, std::vector<Cost>(shuffles), seed};
    std::vector<std::uint64_t> seeds(shuffles);
    std::ranges::generate(seeds, [random = Random(seed)]() mutable { return random.seed(); });
    std::atomic<bool> exact = observed.exact;
    inParallel(shuffles, jobs, progress, "Shuffling", [&](int i) {
        std::vector<Gene> genes = *request.family->genes;
        Random(seeds[i]).shuffle(genes);
        // The tips of a parasite stay together, and only their hosts move.
        for (int gene = 0; gene < sizeOf(genes); ++gene) genes[gene].parasite = (*request.family->genes)[gene].parasite;
        Family family = *request.family;
        family.genes = std::make_shared<const std::vector<Gene>>(std::move(genes));
        Request shuffled = request;
        shuffled.family = std::make_shared<const Family>(std::move(family));
        const CostOnly found = costOf(shuffled, progress.quiet());
        test.shuffled[i] = found.cost;
        if (!found.exact) exact = false;
    });
    test.exact = exact;
    return test;
}

} // namespace reticule
