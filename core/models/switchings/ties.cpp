#include "core/models/switchings/ties.h"

#include "core/base/big_count.h"

#include <algorithm>

namespace reticule {
namespace {

template <class Factors> BigCount productOf(const Factors& factors) {
    BigCount product = 1;
    for (const auto factor : factors) product *= factor;
    return product;
}

template <class Classes> BigCount sizeOfAll(const Classes& classes) {
    BigCount sum;
    for (const auto& tied : classes) sum += productOf(tied.openDegrees);
    return sum;
}

} // namespace

void Ties::openBlock(std::vector<SpeciesId> hybrids) { blocks_.push_back({.hybrids = std::move(hybrids)}); }

void Ties::clearBlock() { blocks_.back() = {.hybrids = blocks_.back().hybrids}; }

void Ties::add(const Network& network, const Switching& tied) {
    Block& block = blocks_.back();
    block.parentsInUse.resize(block.hybrids.size());
    Class made;
    for (std::size_t i = 0; i < block.hybrids.size(); ++i) {
        const SpeciesId hybrid = block.hybrids[i];
        const SpeciesId parent = tied[hybrid];
        made.parents.push_back(parent);
        if (std::ranges::count(block.parentsInUse[i], parent) == 0) block.parentsInUse[i].push_back(parent);
        if (parent != noSpecies) continue;
        made.openDegrees.push_back(sizeOf(network[hybrid].arcs));
        made.size *= made.openDegrees.back();
    }
    if (sizeOf(block.classes) == mostClasses) return addUnlisted(block, made);
    block.listedSize += made.size;
    block.classes.push_back(std::move(made));
}

// A draw made when the total was w is still there at a total of W with chance w / W, as reservoir sampling needs.
void Ties::addUnlisted(Block& block, const Class& tied) {
    constexpr int keptDraws = 512;
    ++block.unlisted[tied.openDegrees];
    block.unlistedSize += tied.size;
    block.draws.resize(keptDraws);
    for (Draw& draw : block.draws)
        if (draw.keptUntil < block.unlistedSize) draw = {tied, block.unlistedSize / (1 - random_.share())};
}

void Ties::closeBlock(const Network& network) {
    Block& block = blocks_.back();
    const auto secondaryArcs = [&](const Class& tied) {
        int count = 0;
        for (std::size_t i = 0; i < block.hybrids.size(); ++i)
            count += tied.parents[i] != noSpecies && network.isSecondary(tied.parents[i], block.hybrids[i]) ? 1 : 0;
        return count;
    };
    std::ranges::stable_sort(block.classes, {}, secondaryArcs);
}

std::string Ties::count() const {
    BigCount total = 1;
    for (const Block& block : blocks_) {
        BigCount sum = sizeOfAll(block.classes);
        for (const auto& [degrees, classes] : block.unlisted) sum += productOf(degrees) * classes;
        total *= sum;
    }
    return total.str();
}

std::string Ties::listed() const {
    BigCount total = 1;
    for (const Block& block : blocks_) total *= sizeOfAll(block.classes);
    return total.str();
}

void Ties::apply(const Network& network, const Block& block, const Class& tied, Switching& switching) {
    for (std::size_t i = 0; i < block.hybrids.size(); ++i)
        switching[block.hybrids[i]] = tied.parents[i] == noSpecies ? network.parent(block.hybrids[i]) : tied.parents[i];
}

// Classes change fastest, so that stepping shows first the switchings that change the history.
Switching Ties::at(const Network& network, const std::string& index) const {
    Switching switching = base_;
    BigCount rest(index);
    for (const Block& block : blocks_) {
        const BigCount size = sizeOfAll(block.classes);
        BigCount rank = rest % size;
        rest /= size;
        BigCount member = 0;
        auto tied = block.classes.begin();
        if (rank < block.classes.size()) {
            tied += rank.convert_to<int>();
        } else {
            for (rank -= block.classes.size(); rank >= productOf(tied->openDegrees) - 1; ++tied)
                rank -= productOf(tied->openDegrees) - 1;
            member = rank + 1;
        }
        apply(network, block, *tied, switching);
        for (std::size_t i = 0; i < block.hybrids.size(); ++i) {
            if (tied->parents[i] != noSpecies) continue;
            const std::vector<Arc>& arcs = network[block.hybrids[i]].arcs;
            switching[block.hybrids[i]] = arcs[(member % arcs.size()).convert_to<std::size_t>()].parent;
            member /= arcs.size();
        }
    }
    return switching;
}

std::vector<Switching> Ties::representatives(const Network& network, int most) const {
    std::vector<Switching> found{at(network, "0")};
    // First each other class of one block alone, then their combinations.
    for (const bool alone : {true, false}) {
        std::vector<Switching> combined{found[0]};
        for (const Block& block : blocks_) {
            const int before = alone ? 1 : sizeOf(combined);
            for (std::size_t k = 1; k < block.classes.size(); ++k)
                for (int i = 0; i < before && sizeOf(found) < most; ++i) {
                    Switching next = combined[i];
                    apply(network, block, block.classes[k], next);
                    if (alone || i > 0) found.push_back(next);
                    combined.push_back(std::move(next));
                }
        }
    }
    return found;
}

std::vector<std::vector<SpeciesId>> Ties::parentsInUse(const Network& network) const {
    std::vector<std::vector<SpeciesId>> used(network.size());
    for (const Block& block : blocks_)
        for (std::size_t i = 0; i < block.hybrids.size(); ++i)
            for (const Arc& arc : network[block.hybrids[i]].arcs)
                if (std::ranges::any_of(block.parentsInUse[i],
                                        [&](SpeciesId parent) { return parent == noSpecies || parent == arc.parent; }))
                    used[block.hybrids[i]].push_back(arc.parent);
    return used;
}

} // namespace reticule
