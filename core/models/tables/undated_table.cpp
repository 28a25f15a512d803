// Transfers between any two unrelated branches, with no transfer-loss. A clade's best receiver for every donor
// comes from one pass up the species tree and one down (Bansal, Alm & Kellis 2012).
//
// c(u, x) is the least cost of clade u on branch x, and r(u, x) the least c(u, ·) on a branch neither above nor below
// x. With (v, w) a split of u, and y and z the children of x, both either way round, c(u, x) is the least of:
//
//   leaf              0                        if u is a gene of species x
//   speciation        c(v, y) + c(w, z)
//   duplication       δ + c(v, x) + c(w, x)
//   transfer          τ + c(v, x) + r(w, x)
//   speciation-loss   λ + c(u, y)
#include "core/models/model.h"
#include "core/models/tables/rows.h"

#include <algorithm>
#include <memory>

namespace reticule {
namespace {

template <class Narrow> class UndatedTable final : public Table {
public:
    explicit UndatedTable(const Problem& problem) : UndatedTable(problem, problem.clades.firstAlike()) {}

    Cell atRoot(CladeId clade) const override { return rows_.cell(clade, problem_.species.network.root()); }
    Cost best(CladeId clade) const override { return rows_.best(clade); }
    std::vector<Cell> cells(CladeId clade, Cost limit) const override { return rows_.cells(clade, limit); }

    void listSteps(const Cell& from, Steps& steps) const override {
        const Network& tree = problem_.species.network;
        const auto cell = [this](CladeId clade, SpeciesId x) { return rows_.cell(clade, x); };
        listVerticalSteps(problem_, from, tree[from.at].children, cell, steps);
        for (const Split& split : problem_.clades.splits(from.clade))
            for (const auto& [stays, sent] : {split, Split{split.right, split.left}}) {
                const Cell here = cell(stays, from.at);
                const Cost spent = problem_.costs.transfer + here.cost;
                if (!steps.allows(spent + receivers_.cell(sent, from.at).cost)) continue;
                for (const SpeciesId y : tree.upwards()) {
                    const Cell there = cell(sent, y);
                    if (steps.allows(spent + there.cost) && !problem_.species.ancestry.related(from.at, y))
                        steps.offer({Move::Transfer, problem_.costs.transfer, here, there});
                }
            }
    }

private:
    /// Branch x and its two children.
    struct Fork {
        int x, y, z;
    };

    UndatedTable(const Problem& problem, const std::vector<CladeId>& alike)
        : problem_(problem), rows_(problem, alike), receivers_(problem, alike) {
        const Network& tree = problem.species.network;
        for (const SpeciesId x : tree.upwards())
            if (!tree.isLeaf(x)) forks_.push_back({x, tree[x].children[0], tree[x].children[1]});
        std::vector<Narrow> within(tree.size()); // the least cost on a branch or below it
        for (const CladeId clade : rows_.distinct()) {
            Narrow* row = rows_[clade];
            if (problem.clades.isLeaf(clade)) row[problem.clades[clade].species] = 0;
            for (const Split& split : problem.clades.splits(clade)) addSplit(row, split);

            const auto loss = capped<Narrow>(problem.costs.loss);
            std::copy_n(row, tree.size(), within.begin());
            for (const auto [x, y, z] : forks_) {
                const auto speciationLoss = static_cast<Narrow>(loss + std::min(row[y], row[z]));
                row[x] = std::min(row[x], speciationLoss);
                within[x] = std::min({row[x], within[y], within[z]});
            }
            // Unrelated to a branch is all that is unrelated to its parent, and all within its sibling.
            Narrow* unrelated = receivers_[clade];
            for (auto fork = forks_.rbegin(); fork != forks_.rend(); ++fork) {
                unrelated[fork->y] = std::min(unrelated[fork->x], within[fork->z]);
                unrelated[fork->z] = std::min(unrelated[fork->x], within[fork->y]);
            }
            problem.progress.check();
        }
    }

    void addSplit(Narrow* __restrict row, const Split& split) {
        const Narrow* left = rows_[split.left];
        const Narrow* right = rows_[split.right];
        const Narrow* leftSent = receivers_[split.left];
        const Narrow* rightSent = receivers_[split.right];
        const auto duplicationCost = capped<Narrow>(problem_.costs.duplication);
        const auto transferCost = capped<Narrow>(problem_.costs.transfer);
        const auto sum = [](Narrow a, Narrow b) { return static_cast<Narrow>(a + b); };
        const int width = problem_.species.network.size();
        for (int x = 0; x < width; ++x) {
            const Narrow transfer = sum(transferCost, std::min(sum(left[x], rightSent[x]), sum(leftSent[x], right[x])));
            const Narrow duplication = sum(duplicationCost, sum(left[x], right[x]));
            row[x] = std::min(row[x], std::min(transfer, duplication));
        }
        for (const auto [x, y, z] : forks_) {
            const Narrow speciation = std::min(sum(left[y], right[z]), sum(left[z], right[y]));
            row[x] = std::min(row[x], speciation);
        }
    }

    const Problem& problem_;
    Rows<Narrow> rows_;
    Rows<Narrow> receivers_; ///< The least cost on any branch that is unrelated to the column's.
    std::vector<Fork> forks_;
};

} // namespace

std::unique_ptr<Table> fillUndated(const Problem& problem) { return narrowest<UndatedTable>(problem); }

} // namespace reticule
