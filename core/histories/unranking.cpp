#include "core/base/digits.h"
#include "core/base/invariant.h"
#include "core/base/random.h"
#include "core/histories/counts.h"
#include "core/histories/unfold.h"

#include <stdexcept>

namespace reticule {
namespace {

/// One history of a mapping: the one of this rank, among those that start in this way.
struct State {
    Start start;
    BigCount rank;
};

/// Splits the rank of a pair of histories into the rank of each. The second varies fastest.
std::array<State, 2> pairAt(const BigCount& rank, Start first, Start second, const BigCount& seconds) {
    return {State{first, rank / seconds}, State{second, rank % seconds}};
}

} // namespace

// Histories are ordered by root, then by event, then by the histories of the event's children. A history is "passing"
// if it starts with a pass, and "acting" otherwise.
History Histories::at(const std::string& index) const {
    if (!digits::isIndex(index, count_)) throw std::out_of_range("There is no such history.");
    const Counts& counts = *counts_;
    const auto choose = [&](int mapping, State state) -> Chosen<State> {
        BigCount& rank = state.rank;
        for (int e = graph_.beginOf(mapping); e < graph_.endOf(mapping); ++e) {
            const GraphEvent& event = graph_.events[e];
            const Start ruledOut = event.move == Move::Pass ? Start::Acting : Start::Passing;
            if (state.start == ruledOut || !counts.isPossible(event)) continue;
            const BigCount ways = counts.waysOf(event);
            if (rank >= ways) {
                rank -= ways;
                continue;
            }
            const auto [first, second] = event.children;
            if (!event.prompt) return {e, pairAt(rank, Start::Any, Start::Any, counts.all(second))};
            // After a prompt event some child acts: the first, or else the second.
            const BigCount firstActs = counts.acting(first) * counts.all(second);
            if (rank < firstActs) return {e, pairAt(rank, Start::Acting, Start::Any, counts.all(second))};
            rank -= firstActs;
            return {e, pairAt(rank, Start::Passing, Start::Acting, counts.acting(second))};
        }
        throw std::logic_error("The counts of a mapping do not add up.");
    };
    BigCount rank(index);
    auto root = graph_.roots.begin();
    while (rank >= counts.acting(*root)) {
        rank -= counts.acting(*root);
        ++root;
        INVARIANT(root != graph_.roots.end()); // the roots' counts add up to the whole
    }
    return unfold(*this, *root, State{Start::Acting, rank}, choose);
}

std::vector<History> Histories::sample(int count, std::uint64_t seed) const {
    if (count == 0) return {}; // seeding is slow beside a small family
    Random random(seed);
    std::vector<History> samples;
    samples.reserve(count);
    for (int i = 0; i < count; ++i) samples.push_back(at(digits::randomIndex(count_, random.seed())));
    return samples;
}

} // namespace reticule
