#include "core/models/switchings/ties.h"

#include <algorithm>

namespace reticule {

bool Ties::isOneClass() const {
    return std::ranges::all_of(blocks_, [](const Block& block) { return block.classes.size() == 1; });
}

std::vector<SpeciesId> Ties::blockHybrids() const {
    std::vector<SpeciesId> hybrids;
    hybrids.reserve(blocks_.size());
    for (const Block& block : blocks_) hybrids.push_back(block.hybrids.front());
    return hybrids;
}

const Ties::Class& Ties::drawFrom(const Block& block, Random& random) {
    long double rest = random.share() * (block.listedSize + block.unlistedSize);
    for (const Class& tied : block.classes) {
        rest -= tied.size;
        if (rest < 0) return tied;
    }
    return block.draws.empty() ? block.classes.back() : block.draws[random.below(sizeOf(block.draws))].drawn;
}

TieCover Ties::coverEachBlock(const Network& network, int most) const {
    const auto needsSample = [&](const Block& block) {
        return sizeOf(block.classes) > most || !block.unlisted.empty();
    };
    TieCover cover{.sampled = std::ranges::any_of(blocks_, needsSample)};
    int rounds = 1;
    for (const Block& block : blocks_) rounds = std::max(rounds, sizeOf(block.classes));
    if (cover.sampled) rounds = most;

    Random random(1);
    for (int round = 0; round < rounds; ++round) {
        TieShare member{base_, {}};
        for (const Block& block : blocks_) {
            if (needsSample(block)) {
                apply(network, block, drawFrom(block, random), member.switching);
                member.shares.push_back(1.0 / rounds);
                continue;
            }
            const bool isDone = round >= sizeOf(block.classes);
            const Class& tied = block.classes[isDone ? 0 : round];
            apply(network, block, tied, member.switching);
            member.shares.push_back(isDone ? 0 : static_cast<double>(tied.size / block.listedSize));
        }
        cover.members.push_back(std::move(member));
    }
    return cover;
}

TieCover Ties::coverJointly(const Network& network, int most) const {
    double combinations = 1;
    for (const Block& block : blocks_) combinations *= block.unlisted.empty() ? sizeOf(block.classes) : most + 1;
    TieCover cover{.sampled = combinations > most};
    const int rounds = cover.sampled ? most : static_cast<int>(combinations);

    Random random(1);
    for (int round = 0; round < rounds; ++round) {
        Switching switching = base_;
        long double share = 1;
        int digits = round; // a class of each block
        for (const Block& block : blocks_) {
            const Class& tied = cover.sampled ? drawFrom(block, random) : block.classes[digits % sizeOf(block.classes)];
            digits /= sizeOf(block.classes);
            share *= tied.size / block.listedSize;
            apply(network, block, tied, switching);
        }
        cover.members.push_back({std::move(switching), {cover.sampled ? 1.0 / rounds : static_cast<double>(share)}});
    }
    return cover;
}

} // namespace reticule
