#include "core/phylo/ancestry.h"

namespace reticule {

Ancestry::Ancestry(const Network& network) : nodes_(network.size()) {
    std::vector<int> size(network.size(), 1);
    for (const SpeciesId x : network.upwards())
        if (x != network.root()) size[network.parent(x)] += size[x];
    nodes_[network.root()] = {network.root(), network.root(), 0, 0, network.size()};
    for (const SpeciesId x : network.downwards()) {
        const Node& node = nodes_[x];
        const Node& hop = nodes_[node.jump];
        // Two jumps of equal length merge into one, so any ancestor is a logarithmic number of jumps away.
        const bool equalJumps = node.depth - hop.depth == hop.depth - depth(hop.jump);
        const SpeciesId jump = equalJumps ? hop.jump : x;
        int first = node.first + 1;
        for (const SpeciesId child : network[x].children) {
            if (network.isSecondary(x, child)) continue;
            nodes_[child] = {x, jump, node.depth + 1, first, first + size[child]};
            first += size[child];
        }
    }
}

} // namespace reticule
