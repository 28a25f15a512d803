#pragma once

#include "core/phylo/network.h"

#include <algorithm>

namespace reticule {

/// The flow of Hasić & Tannier 2019, section 3.3: how many more lost lineages a branch could take for free.
///
///     onward(x) = max(0, the lesser F of the children of x), or 0 at a leaf
///     F(x)      = onward(x) + duplications(x) - losses(x)
///
/// A conversion is a duplication paired with a loss on its branch, and counts once. So a completion has an event for
/// each duplication, and max(0, -F(x)) on each branch for the losses that stay unpaired.
struct Flow {
    explicit Flow(int branches) : duplications(branches), losses(branches), flow(branches) {}

    /// How many lost lineages can go on, for free, into both children of x.
    int onward(const Network& tree, SpeciesId x) const {
        if (tree.isLeaf(x)) return 0;
        const int inBoth = std::min(flow[tree[x].children[0]], flow[tree[x].children[1]]);
        return std::max(0, inBoth);
    }

    int unpairedLosses(SpeciesId x) const { return std::max(0, -flow[x]); }

    /// Brings one branch up to date, and returns the change in the number of losses that no conversion replaces.
    int update(const Network& tree, SpeciesId x) {
        const int before = unpairedLosses(x);
        flow[x] = onward(tree, x) + duplications[x] - losses[x];
        return unpairedLosses(x) - before;
    }

    /// Computes the flow anew, and returns the number of events in a completion.
    long long complete(const Network& tree) {
        long long events = 0;
        for (const SpeciesId x : tree.upwards()) {
            flow[x] = 0;
            const int unpaired = update(tree, x);
            events += duplications[x] + unpaired;
        }
        return events;
    }

    std::vector<int> duplications;
    std::vector<int> losses;
    std::vector<int> flow;
};

/// Sets the losses of the LCA history from how many gene leaves and forks each branch has. `top` is its root's branch.
void countLosses(Flow& flow, const Network& tree, const std::vector<int>& leavesLessForks, SpeciesId top);

} // namespace reticule
