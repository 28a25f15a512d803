// Incomplete lineage sorting on one switching: Maddison 1997, Syst. Biol. 46:523.
//
// The displayed tree is cut down to the family's species, and each clade forks at the LCA of its own. c(u, x) counts
// the lineages of clade u that enter a branch below x. With (v, w) a split of u, and y and z the children of x:
//
//   leaf          0
//   speciation    2 + c(v, y) + c(w, z)    at the LCA, if it is that of neither v nor w
//   coalescence   c(v, x) + c(w, x)        at the LCA otherwise
//   pass          1 + c(u, y)              above the LCA; without the 1 if z has none of the family's species
//
// All but one lineage on each branch are extra. `TableQuestion` takes those away.
#include "core/base/invariant.h"
#include "core/models/tables/problem.h"
#include "core/phylo/switched_tree.h"

namespace reticule {

namespace {

class SortingTable final : public Table {
public:
    explicit SortingTable(const Problem& problem)
        : problem_(problem), network_(problem.species.network), tree_(network_, problem.switching),
          depth_(network_.size()), lowest_(problem.clades.size()) {
        const std::vector<bool> hasGenes = tree_.holding(countedLeaves(problem));
        for (const SpeciesId x : network_.downwards()) {
            const auto leadsToGenes = [&](SpeciesId y) { return tree_.parent(y) == x && hasGenes[y]; };
            const bool forks = std::ranges::count_if(network_[x].children, leadsToGenes) == 2;
            for (const SpeciesId y : network_[x].children)
                if (tree_.parent(y) == x) depth_[y] = depth_[x] + (forks ? 1 : 0);
        }
        for (const CladeId clade : problem.clades.upwards()) {
            fill(clade);
            problem.progress.check();
        }
    }

    Cost best(CladeId clade) const override { return lowest_[clade].cost; }
    Cell atRoot(CladeId clade) const override { return cell(clade, network_.root()); }
    std::vector<Cell> cells(CladeId clade, Cost limit) const override {
        std::vector<Cell> found;
        for (SpeciesId x = lowest_[clade].at; x != noSpecies && cell(clade, x).cost <= limit; x = tree_.parent(x)) {
            found.push_back(cell(clade, x));
            if (!joinsAnywhere()) break;
        }
        return found;
    }

    void listSteps(const Cell& from, Steps& steps) const override {
        const SpeciesId x = from.at;
        if (joinsAnywhere())
            for (const auto [left, right] : problem_.clades.splits(from.clade))
                steps.offer({Move::Coalescence, 0, cell(left, x), cell(right, x)});
        if (x != lowest_[from.clade].at) {
            const Cell next = below(from.clade, x);
            return steps.offer({Move::Pass, depth_[next.at] - depth_[x], next});
        }
        if (problem_.clades.isLeaf(from.clade)) steps.offer({Move::Leaf});
        for (const auto [left, right] : problem_.clades.splits(from.clade)) {
            const bool coalesces = lowest_[left].at == x || lowest_[right].at == x;
            if (coalesces) steps.offer({Move::Coalescence, 0, cell(left, x), cell(right, x)});
            else steps.offer({Move::Speciation, 2, below(left, x), below(right, x)});
        }
    }

private:
    /// Joining above the LCA never costs less, and would add ties that mean nothing. But a student may try it.
    bool joinsAnywhere() const { return problem_.slack == impossible; }

    void fill(CladeId clade) {
        const Clades& clades = problem_.clades;
        lowest_[clade] = {.clade = clade, .at = clades[clade].species};
        if (clades.isLeaf(clade)) return;
        const SpeciesId a = lowest_[clades.splits(clade)[0].left].at;
        const SpeciesId b = lowest_[clades.splits(clade)[0].right].at;
        const SpeciesId x = network_.isTree() ? problem_.species.ancestry.lca(a, b) : tree_.lca(a, b);
        Cost least = impossible;
        for (const auto [left, right] : clades.splits(clade))
            least = std::min(least, cell(left, x).cost + cell(right, x).cost);
        lowest_[clade] = {.clade = clade, .at = x, .cost = least};
    }

    Cell cell(CladeId clade, SpeciesId x) const {
        const Cell& lowest = lowest_[clade];
        INVARIANT(tree_.holds(x, lowest.at));
        return {.clade = clade, .at = x, .cost = lowest.cost + depth_[lowest.at] - depth_[x]};
    }

    /// The clade in the child of x that leads to its genes.
    Cell below(CladeId clade, SpeciesId x) const {
        const std::vector<SpeciesId>& children = network_[x].children;
        const bool isInFirst = tree_.parent(children[0]) == x && tree_.holds(children[0], lowest_[clade].at);
        return cell(clade, isInFirst ? children.front() : children.back());
    }

    const Problem& problem_;
    const Network& network_;
    SwitchedTree tree_;
    std::vector<int> depth_; ///< In the tree of the family's species.
    std::vector<Cell> lowest_;
};

} // namespace

std::unique_ptr<Table> fillSorting(const Problem& problem) { return std::make_unique<SortingTable>(problem); }

} // namespace reticule
