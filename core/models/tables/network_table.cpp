// The four network models: Scornavacca, Pons & Cardona, Definitions 2 and 3, and Algorithm 1. With no arc
// taken as secondary they are the two problems of To & Scornavacca 2015.
//
// c(u, x) is the least cost of clade u at node x. With (v, w) a split of u, and y and z the children of x, both
// either way round, it is the least of:
//
//   leaf              0                        if u is a gene of species x
//   speciation        c(v, y) + c(w, z)        if neither arc is secondary
//   duplication       δ + c(v, x) + c(w, x)
//   transfer          τ + c(v, x) + c(w, y)    if the arc to y is secondary; v may also go straight on to z
//   speciation-loss   λ + c(u, y)              if the arc to y is principal, and z loses a copy
//   pass              c(u, y)                  if it is principal, and nothing is lost
//   transfer-loss     τ + λ + c(u, y)          if it is secondary, and that to z principal
//   crossing          τ + c(u, y)              if it is secondary, and x has no principal arc
//
// Only arcs count that are on, and lead to a node that is "alive": one from which such arcs reach a leaf.
#include "core/base/invariant.h"
#include "core/models/model.h"
#include "core/models/tables/lca_table.h"
#include "core/models/tables/rows.h"

#include <algorithm>
#include <array>
#include <memory>
#include <span>

namespace reticule {
namespace {

/// A way from a node to one of its children.
struct Exit {
    SpeciesId to = noSpecies;
    Move move = Move::Pass; ///< What a lineage does that takes this way alone.
    Cost price = 0;
    SpeciesId lost = noSpecies;
};

/// A node, with the ways out of it that count.
struct Site {
    std::array<Exit, 2> ways;
    int wayCount = 0;

    std::span<const Exit> exits() const { return std::span(ways).first(wayCount); }
    bool isSpeciation() const { return wayCount == 2 && !isTransfer(ways[0].move) && !isTransfer(ways[1].move); }
};

/// The way from x to y. `other` is where its other way leads, if it has one.
Exit exitTo(const Problem& problem, SpeciesId x, SpeciesId y, SpeciesId other, bool transfers) {
    const Costs& costs = problem.costs;
    const auto isSecondary = [&](SpeciesId child) {
        return transfers && problem.species.network.isSecondary(x, child);
    };
    const bool alone = other == noSpecies;
    if (isSecondary(y)) {
        if (alone || isSecondary(other)) return {y, Move::Crossing, costs.transfer};
        return {y, Move::TransferLoss, costs.transfer + costs.loss, other};
    }
    // On the whole network a gene passes a donor for free. On a switching, the recipient has no other source.
    if (alone || (isSecondary(other) && problem.switching.empty())) return {y, Move::Pass};
    return {y, Move::SpeciationLoss, costs.loss, other};
}

Site siteAt(const Problem& problem, SpeciesId x, const std::vector<bool>& alive, bool transfers) {
    const std::vector<SpeciesId>& children = problem.species.network[x].children;
    INVARIANT(children.size() <= 2);
    Site site;
    for (const SpeciesId y : children) {
        if (!alive[y] || !isOn(problem.switching, x, y)) continue;
        site.ways[site.wayCount].to = y;
        ++site.wayCount;
    }
    for (int i = 0; i < site.wayCount; ++i) {
        const SpeciesId other = site.ways[1 - i].to;
        site.ways[i] = exitTo(problem, x, site.ways[i].to, other, transfers);
    }
    return site;
}

template <class Narrow> class NetworkTable final : public Table {
public:
    NetworkTable(const Problem& problem, bool transfers) : problem_(problem), rows_(problem) {
        const Network& network = problem.species.network;
        std::vector<bool> alive(network.size());
        sites_.reserve(network.size());
        for (const SpeciesId x : network.upwards()) {
            sites_.push_back(siteAt(problem, x, alive, transfers));
            alive[x] = sites_.back().wayCount > 0 || network.isLeaf(x);
        }
        for (const CladeId clade : rows_.distinct()) {
            fill(clade);
            problem.progress.check();
        }
    }

    Cell atRoot(CladeId clade) const override { return rows_.cell(clade, problem_.species.network.root()); }
    Cost best(CladeId clade) const override { return rows_.best(clade); }
    std::vector<Cell> cells(CladeId clade, Cost limit) const override { return rows_.cells(clade, limit); }

    void listSteps(const Cell& from, Steps& steps) const override {
        const Site& site = sites_[from.at];
        const auto cell = [this](CladeId clade, SpeciesId x) { return rows_.cell(clade, x); };
        const std::array children{site.ways[0].to, site.ways[1].to};
        listVerticalSteps(problem_, from, std::span(children).first(site.isSpeciation() ? 2 : 0), cell, steps);
        if (site.isSpeciation()) return;
        for (const Exit& exit : site.exits()) {
            steps.offer({exit.move, exit.price, cell(from.clade, exit.to), {}, exit.lost});
            if (!isTransfer(exit.move)) continue;
            // Where passing the donor is free, the copy that stays can always do so later: that is one history.
            const SpeciesId onward = problem_.switching.empty() ? noSpecies : exit.lost;
            for (const auto [left, right] : problem_.clades.splits(from.clade))
                for (const SpeciesId stays : {from.at, onward}) {
                    if (stays == noSpecies) continue;
                    steps.offer({Move::Transfer, problem_.costs.transfer, cell(left, stays), cell(right, exit.to)});
                    steps.offer({Move::Transfer, problem_.costs.transfer, cell(right, stays), cell(left, exit.to)});
                }
        }
    }

private:
    void fill(CladeId clade) {
        Narrow* row = rows_[clade];
        const Costs costs = problem_.costs;
        const int width = sizeOf(sites_);
        if (problem_.clades.isLeaf(clade)) row[problem_.clades[clade].species] = 0;
        for (const Split& split : problem_.clades.splits(clade)) {
            const Narrow* left = rows_[split.left];
            const Narrow* right = rows_[split.right];
            const auto apart = [&](int y, int z) { return std::min<Cost>(left[y] + right[z], left[z] + right[y]); };
            for (int x = 0; x < width; ++x) {
                if (left[x] >= ceiling<Narrow> || right[x] >= ceiling<Narrow>) continue;
                const Site& site = sites_[x];
                const Cost duplication = costs.duplication + left[x] + right[x];
                Cost least = std::min<Cost>(row[x], duplication);
                if (site.isSpeciation()) {
                    const Cost speciation = apart(site.ways[0].to, site.ways[1].to);
                    least = std::min(least, speciation);
                }
                for (const Exit& exit : site.exits()) {
                    if (!isTransfer(exit.move)) continue;
                    const Cost transfer = costs.transfer + apart(x, exit.to);
                    least = std::min(least, transfer);
                    if (exit.move != Move::TransferLoss) continue;
                    const Cost transferAndGoOn = costs.transfer + apart(exit.lost, exit.to);
                    least = std::min(least, transferAndGoOn);
                }
                row[x] = static_cast<Narrow>(least);
            }
        }
        // The moves of the whole clade. Children have lower numbers, so their cells are final.
        for (int x = 0; x < width; ++x)
            for (const Exit& exit : sites_[x].exits())
                row[x] = static_cast<Narrow>(std::min<Cost>(row[x], exit.price + row[exit.to]));
    }

    const Problem& problem_;
    Rows<Narrow> rows_;
    std::vector<Site> sites_;
};

std::unique_ptr<Table> fillNetwork(const Problem& problem, bool transfers) {
    if (problem.species.network.isTree()) return withOrigin(std::make_unique<LcaTable>(problem), problem);
    return narrowest<NetworkTable>(problem, transfers);
}

} // namespace

std::unique_ptr<Table> fillDl(const Problem& problem) { return fillNetwork(problem, false); }
std::unique_ptr<Table> fillLgt(const Problem& problem) { return fillNetwork(problem, true); }

} // namespace reticule
