#pragma once

#include "core/phylo/network.h"

#include <map>

namespace reticule {

/// The optimal switchings, as a product over blocks. Each block has classes of them: switchings that leave open
/// the reticulations that make no difference to the family.
class Ties {
public:
    /// Classes beyond this many in a block are counted, but cannot be stepped through.
    static constexpr int mostClasses = 4096;

    Ties() = default;
    explicit Ties(Switching base) : base_(std::move(base)) {}

    /// Starts a block, or starts the last one anew when a cheaper switching turns up.
    void openBlock(std::vector<SpeciesId> hybrids);
    void clearBlock();
    void add(const Network& network, const Switching& tied);
    /// Puts first the class that keeps the most principal arcs.
    void closeBlock(const Network& network);

    std::string count() const;
    /// How many of them `at` can give.
    std::string listed() const;
    Switching at(const Network& network, const std::string& index) const;
    /// Switchings of different classes, those nearest the first one first.
    std::vector<Switching> representatives(const Network& network, int most) const;
    /// By node, the parents that some listed switching uses.
    std::vector<std::vector<SpeciesId>> parentsInUse(const Network& network) const;

private:
    struct Class {
        std::vector<SpeciesId> parents; ///< For the block's reticulations.
        std::vector<int> openDegrees;
    };
    struct Block {
        std::vector<SpeciesId> hybrids;
        std::vector<Class> classes;
        std::map<std::vector<int>, long long> unlisted; ///< How many more classes have each list of open degrees.
    };
    static void apply(const Network& network, const Block& block, const Class& tied, Switching& switching);

    Switching base_;
    std::vector<Block> blocks_;
};

} // namespace reticule
