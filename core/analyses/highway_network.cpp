#include "core/analyses/highway_network.h"

#include "core/base/text.h"
#include "core/phylo/network_draft.h"
#include "core/phylo/time_order.h"

#include <utility>

namespace reticule {

std::vector<HighwayNetwork> HighwayNetwork::with(const Highway& highway) const {
    std::vector<HighwayNetwork> found;
    if (tree_->ancestry.related(highway.donor, highway.recipient)) return found;
    for (int from = 0; from <= sizeOf(ends_[highway.donor]); ++from)
        for (int to = 0; to <= sizeOf(ends_[highway.recipient]); ++to) {
            HighwayNetwork next = *this;
            next.ends_[highway.donor].insert(next.ends_[highway.donor].begin() + from, 2 * sizeOf(highways_));
            next.ends_[highway.recipient].insert(next.ends_[highway.recipient].begin() + to, 2 * sizeOf(highways_) + 1);
            next.highways_.push_back(highway);
            if (next.isTimeConsistent()) found.push_back(std::move(next));
        }
    return found;
}

bool HighwayNetwork::isTimeConsistent() const {
    const Network& tree = tree_->network;
    TimeOrder order(tree.size() + sizeOf(highways_)); // a highway's two ends are one moment
    for (const SpeciesId x : tree.upwards()) {
        int above = tree.parent(x);
        for (const int end : ends_[x]) order.before(std::exchange(above, tree.size() + end / 2), tree.size() + end / 2);
        if (above >= 0) order.before(above, x);
    }
    return order.isFeasible();
}

Network HighwayNetwork::network() const {
    const Network& tree = tree_->network;
    NetworkDraft draft{.nodes = tree.nodes(), .root = tree.root()};
    std::vector<SpeciesId> nodeOf(2 * highways_.size());
    for (const SpeciesId x : tree.upwards())
        for (const int end : ends_[x]) {
            std::string name = concat(end % 2 == 0 ? "donor" : "LGT", end / 2 + 1);
            while (tree.find(name) != noSpecies) name += '_';
            nodeOf[end] = draft.subdivide(draft.nodes[x].arcs[0].parent, x);
            draft.nodes[nodeOf[end]].name = name;
        }
    for (std::size_t end = 0; end < nodeOf.size(); end += 2) {
        draft.nodes[nodeOf[end]].children.push_back(nodeOf[end + 1]);
        draft.nodes[nodeOf[end + 1]].arcs.push_back({.parent = nodeOf[end]});
    }
    return {std::move(draft.nodes), draft.root};
}

SpeciesId findBranch(const Species& tree, const std::string& name) {
    if (const SpeciesId whole = tree.network.find(name); whole != noSpecies) return whole;
    SpeciesId ancestor = noSpecies;
    for (const std::string& part : splitAt(name, "+")) {
        const SpeciesId x = tree.network.find(part);
        if (x == noSpecies)
            throw Refusal(concat(inQuotes(part), " is no branch of the species tree. Name a species, an inner label, "
                                                 "or A+B for the branch above their common ancestor."));
        ancestor = ancestor == noSpecies ? x : tree.ancestry.lca(ancestor, x);
    }
    if (ancestor == noSpecies) throw Refusal("A highway's branch has no name. Name a species, an inner label, or A+B.");
    return ancestor;
}

std::string branchId(const Network& tree, SpeciesId x) {
    if (tree[x].name == tree[x].label) return tree[x].name;
    const LeavesBelow& below = tree.leavesBelow(x);
    return concat(tree[below.first].name, '+', tree[below.last].name);
}

} // namespace reticule
