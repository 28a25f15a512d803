#pragma once

#include "core/base/random.h"
#include "core/phylo/network.h"

#include <map>
#include <string>
#include <vector>

namespace reticule {

/// A switching that stands for a share of the ties.
struct TieShare {
    Switching switching;
    std::vector<double> shares; ///< By block of the ties. It is 0 for a block that has been through its classes.
};

/// Switchings whose weighted mean is the mean over all ties.
struct TieCover {
    std::vector<TieShare> members;
    bool sampled = false; ///< They are a uniform sample, as the classes are too many.
};

/// The optimal switchings, as a product over blocks. Each block has classes of them: switchings that leave open
/// the reticulations that make no difference to the family.
class Ties {
public:
    /// Classes beyond this many in a block are counted and sampled, but cannot be stepped through.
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
    /// By node, the parents that some tied switching uses.
    std::vector<std::vector<SpeciesId>> parentsInUse(const Network& network) const;

    /// Whether they all give the family the same histories.
    bool isOneClass() const;
    /// A reticulation of each block.
    std::vector<SpeciesId> blockHybrids() const;
    /// Goes through the classes of all blocks side by side, in up to `most` switchings.
    TieCover coverEachBlock(const Network& network, int most) const;
    /// Goes through their combinations, so that each member has one share.
    TieCover coverJointly(const Network& network, int most) const;

private:
    struct Class {
        std::vector<SpeciesId> parents; ///< For the block's reticulations.
        std::vector<int> openDegrees;
        long double size = 1; ///< Its switchings, as a weight.
    };

    /// One uniform draw from the unlisted switchings, kept up as they stream by.
    struct Draw {
        Class drawn;
        long double keptUntil = 0; ///< The class that takes their size past this one replaces it.
    };

    struct Block {
        std::vector<SpeciesId> hybrids;
        std::vector<Class> classes;
        long double listedSize = 0;
        std::map<std::vector<int>, long long> unlisted; ///< How many more classes have each list of open degrees.
        long double unlistedSize = 0;
        std::vector<Draw> draws;
        std::vector<std::vector<SpeciesId>> parentsInUse; ///< By reticulation, with `noSpecies` for any.
    };

    static void apply(const Network& network, const Block& block, const Class& tied, Switching& switching);
    static const Class& drawFrom(const Block& block, Random& random);
    void addUnlisted(Block& block, const Class& tied);

    Switching base_;
    std::vector<Block> blocks_;
    Random random_{1};
};

} // namespace reticule
