#pragma once

#include "core/phylo/network.h"

#include <algorithm>

namespace reticule {

/// The flow of Hasić & Tannier 2019, section 3.3: how many more lost lineages a branch could take for free.
struct Flow {
    explicit Flow(int branches) : duplications(branches), losses(branches), flow(branches) {}

    /// How many lost lineages can go on, for free, into both children of x.
    int onward(const Network& tree, SpeciesId x) const {
        return tree.isLeaf(x) ? 0 : std::max(0, std::min(flow[tree[x].children[0]], flow[tree[x].children[1]]));
    }

    /// Brings one branch up to date, and returns the change in the number of losses that no conversion replaces.
    int update(const Network& tree, SpeciesId x) {
        const int before = std::max(0, -flow[x]);
        flow[x] = onward(tree, x) + duplications[x] - losses[x];
        return std::max(0, -flow[x]) - before;
    }

    /// Computes the flow anew, and returns the number of events in a completion.
    int complete(const Network& tree) {
        int events = 0;
        for (const SpeciesId x : tree.upwards()) {
            flow[x] = 0;
            events += duplications[x] + update(tree, x);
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
