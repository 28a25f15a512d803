// For a rooted binary gene tree whose best history is the LCA mapping, the cost is a sum over the blocks of the network
// (To & Scornavacca 2015, Lemma 4).
//
// That holds without a root too. Moving the root into a clade that lies below the whole family always costs more, as
// two lineages then go down where one did. So every best root, under every switching, keeps the clades below the
// family's top block, and the choice among them changes that block's term alone.
//
// Under sorting a polytomy joins its lineages as early as it can, in every block at once. Under duplication and loss it
// may pay to send several through one block for the sake of another, so such blocks are taken together.
#include "core/models/switchings/block_groups.h"

#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <set>

namespace reticule {

namespace {

class Grouping {
public:
    Grouping(const Request& request, const PreparedTree& prepared)
        : species_(*request.species), genes_(*request.family->genes), blockOf_(blockOfEachNode(species_.network)),
          blocks_(blocksOf(species_.network)), sets_(blocks_.size() + 1), tree_(prepared.tree), place_(placesOf(tree_)),
          top_(place_.back()) {
        if (prepared.searchRoot) {
            tree_ = hungFrom(tree_, centre());
            place_ = placesOf(tree_);
        }
        for (int v = 0; v < tree_.size(); ++v) {
            const int mostChildren = prepared.searchRoot && v == tree_.root() ? 3 : 2;
            if (sizeOf(tree_[v].children) > mostChildren)
                joinBlocksOf(v, prepared.searchRoot && !isBelowTop(place_[v]));
        }
    }

    std::vector<std::vector<SpeciesId>> groups() {
        std::map<std::size_t, std::vector<SpeciesId>> bySet;
        for (std::size_t block = 0; block < blocks_.size(); ++block)
            std::ranges::copy(blocks_[block], std::back_inserter(bySet[sets_.find_set(block)]));
        std::vector<std::vector<SpeciesId>> found;
        found.reserve(bySet.size());
        for (auto& [set, hybrids] : bySet) {
            std::ranges::sort(hybrids);
            found.push_back(std::move(hybrids));
        }
        std::ranges::sort(found);
        return found;
    }

private:
    /// On the principal tree. Another switching moves a clade only within the block of its place.
    std::vector<SpeciesId> placesOf(const GeneTree& tree) const {
        std::vector<SpeciesId> place(tree.size(), noSpecies);
        for (int v = 0; v < tree.size(); ++v) {
            if (tree[v].gene != noGene) place[v] = genes_[tree[v].gene].species;
            if (v != tree.root()) place[tree[v].parent] = meet(place[tree[v].parent], place[v]);
        }
        return place;
    }

    SpeciesId meet(SpeciesId a, SpeciesId b) const { return a == noSpecies ? b : species_.ancestry.lca(a, b); }

    /// Whether a clade in that place lies below the whole family under every switching.
    bool isBelowTop(SpeciesId x) const { return x != top_ && (blockOf_[x] < 0 || blockOf_[x] != blockOf_[top_]); }

    /// An inner node that lies inside no such clade.
    int centre() const {
        int v = tree_.root();
        for (SpeciesId outside = noSpecies;;) {
            int next = -1;
            for (const int child : tree_[v].children) {
                if (next < 0 && !isBelowTop(place_[child])) next = child;
                else outside = meet(outside, place_[child]);
            }
            if (next < 0 || tree_[next].children.empty() || !isBelowTop(outside)) return v;
            v = next;
        }
    }

    /// A polytomy's resolution decides how many lineages go through a block that two of its children reach.
    void joinBlocksOf(int v, bool mayHoldRoot) {
        std::map<int, int> children;
        for (const int child : tree_[v].children) {
            std::set<int> onTheWay{blockOf_[place_[v]]};
            for (SpeciesId x = place_[child]; x != place_[v]; x = species_.network.parent(x))
                onTheWay.insert(blockOf_[x]);
            for (const int block : onTheWay) ++children[block];
        }
        std::vector<std::size_t> joined;
        if (mayHoldRoot) joined.push_back(blocks_.size()); // it stands for the choice of a root
        for (const auto& [block, count] : children)
            if (block >= 0 && count > 1) joined.push_back(block);
        for (const std::size_t block : joined) sets_.union_set(block, joined[0]);
    }

    const Species& species_;
    const std::vector<Gene>& genes_;
    std::vector<int> blockOf_;
    std::vector<std::vector<SpeciesId>> blocks_;
    boost::disjoint_sets_with_storage<> sets_;
    GeneTree tree_;
    std::vector<SpeciesId> place_; ///< By gene node.
    SpeciesId top_;
};

} // namespace

std::vector<std::vector<SpeciesId>> blockGroupsOf(const Request& request, const PreparedTree& prepared) {
    const Network& network = request.species->network;
    const Settings& settings = request.settings;
    if (network.isTree()) return {};
    if (settings.model->hasTransfers() && settings.costs.transfer < settings.costs.duplication)
        return {network.reticulations()};
    if (prepared.widest <= 2 || settings.model->has(Event::Coalescence)) return blocksOf(network);
    return Grouping(request, prepared).groups();
}

} // namespace reticule
