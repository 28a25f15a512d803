#include "core/phylo/switched_tree.h"

namespace reticule {

SwitchedTree::SwitchedTree(const Network& network, const Switching& switching)
    : parent_(network.size()), first_(network.size()), size_(network.size(), 1) {
    for (const SpeciesId x : network.upwards()) {
        const bool isDecided = !switching.empty() && switching[x] != noSpecies;
        parent_[x] = isDecided ? switching[x] : network.parent(x);
        if (x != network.root()) size_[parent_[x]] += size_[x];
    }
    for (const SpeciesId x : network.downwards()) {
        int next = first_[x] + 1;
        for (const SpeciesId child : network[x].children) {
            if (parent_[child] != x) continue;
            first_[child] = next;
            next += size_[child];
        }
    }
}

std::vector<bool> SwitchedTree::holding(std::vector<bool> marked) const {
    for (int x = 0; x + 1 < sizeOf(parent_); ++x)
        if (marked[x]) marked[parent_[x]] = true;
    return marked;
}

} // namespace reticule
