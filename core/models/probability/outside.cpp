#include "core/models/probability/outside.h"

#include <algorithm>

namespace reticule {

namespace {

/// The derivative of the likelihood by each cell, over the likelihood. A term of a cell, times that, is the probability
/// of its stride. It is the recurrence of `ChanceTable` read backwards, from the origins down.
class Outside {
public:
    explicit Outside(const ChanceTable& table)
        : table_(table), sites_(table.sites()), clades_(table.clades()), p_(table.chances()), width_(sites_.size() + 1),
          waiting_(clades_.size()), outside_(width_), sent_(width_), received_(width_) {
        double* root = waitingFor(clades_.root());
        for (int s = 0; s < sites_.size(); ++s) root[s] = sites_.origin(s) / table.total();
    }

    /// False if no likely history has the clade. Its parents must have been entered.
    bool enter(CladeId clade) {
        if (waiting_[clade].empty()) return false;
        std::vector<double> fromAbove = std::move(waiting_[clade]);
        // Where a clade cannot be, its derivative means nothing and may have overflowed.
        for (int s = 0; s < sites_.size(); ++s) {
            if (table_.row(clade)[s] == 0) fromAbove[s] = 0;
            if (sites_.hasTransfers() && table_.barOf(clade)[s] == 0) fromAbove[width_ + s] = 0;
        }
        for (auto layer = sites_.layers().rbegin(); layer != sites_.layers().rend(); ++layer)
            descend(*layer, fromAbove.data());
        return true;
    }

    /// Of the clade that was entered last.
    double probabilityOf(CladeId clade, int split) const {
        const auto [a, b] = clades_.splits(clade)[split];
        const double* left = table_.row(a);
        const double* right = table_.row(b);
        const double* leftSent = table_.barOf(a);
        const double* rightSent = table_.barOf(b);
        double sum = 0;
        for (int s = 0; s < sites_.size(); ++s)
            sum += outside_[s] * (2 * p_.duplication[s] * left[s] * right[s] +
                                  p_.transfer[s] * (left[s] * rightSent[s] + right[s] * leftSent[s]));
        for (const auto [s, f, g] : table_.forks())
            sum += outside_[s] * p_.down[s] * (left[f] * right[g] + left[g] * right[f]);
        return sum * table_.factorOf(clade, split);
    }

    /// Hands one part of a split its derivative.
    void handDown(CladeId part, CladeId sibling, double factor) {
        double* __restrict own = waitingFor(part);
        const double* other = table_.row(sibling);
        const double* otherSent = table_.barOf(sibling);
        const int count = sites_.size();
        for (int s = 0; s < count; ++s)
            own[s] += factor * outside_[s] * (2 * p_.duplication[s] * other[s] + p_.transfer[s] * otherSent[s]);
        if (sites_.hasTransfers())
            for (int s = 0; s < count; ++s) own[width_ + s] += factor * outside_[s] * p_.transfer[s] * other[s];
        for (const auto [s, f, g] : table_.forks()) {
            own[f] += factor * outside_[s] * p_.down[s] * other[g];
            own[g] += factor * outside_[s] * p_.down[s] * other[f];
        }
    }

    void addStrides(CladeId clade, const std::vector<int>& splits, Marginals& marginals, double weight) const {
        constexpr double negligible = 1e-7;
        for (int s = 0; s < sites_.size(); ++s) {
            const double scale = weight * outside_[s];
            if (scale * table_.row(clade)[s] < negligible) continue;
            const double arrives = weight * sites_.weights()[s] * received_[s] * table_.row(clade)[s];
            if (arrives > negligible) marginals.addArrival(clades_[clade].signature, sites_[s].at, arrives);
            table_.forEachStride({clade, s}, splits, [&](const Stride& stride, double term) {
                const bool staysOnBranch = stride.move == Move::Pass && sites_[s].slice >= 0;
                if (scale * term < negligible || staysOnBranch) return false;
                if (isTransfer(stride.move)) addTransfer(stride, scale * term, marginals);
                else marginals.add(stride, scale * term, table_);
                return false;
            });
        }
    }

private:
    /// By the clade's cells, and then by their means over recipients.
    double* waitingFor(CladeId clade) {
        waiting_[clade].resize(sites_.hasTransfers() ? 2 * width_ : width_);
        return waiting_[clade].data();
    }

    void descend(const Sites::Layer& layer, double* fromAbove) {
        const double* bySending = fromAbove + width_;
        const auto handBelow = [&](int s, double* to) {
            to[sites_[s].first] += outside_[s] * p_.downFirst[s];
            to[sites_[s].second] += outside_[s] * p_.downSecond[s];
        };
        std::fill(outside_.begin() + layer.begin, outside_.begin() + layer.end, 0);
        for (int round = 0; round < p_.rounds; ++round) {
            if (sites_.hasTransfers()) {
                for (int s = layer.begin; s < layer.end; ++s)
                    sent_[s] = sites_.spread()[s] * (bySending[s] + outside_[s] * p_.transferLoss[s]);
                sites_.sumOverRecipients(layer, sent_.data(), received_.data());
            }
            for (int s = layer.begin; s < layer.end; ++s)
                outside_[s] = fromAbove[s] + sites_.weights()[s] * received_[s];
            if (sites_.isNested())
                for (int s = layer.end - 1; s >= layer.begin; --s) handBelow(s, outside_.data());
        }
        if (!sites_.isNested())
            for (int s = layer.begin; s < layer.end; ++s) handBelow(s, fromAbove);
    }

    /// Only the recipients that are likely enough are listed. In time slices an event comes in many small parts.
    void addTransfer(const Stride& stride, double probability, Marginals& marginals) const {
        const double least = sites_.isNested() ? 2e-4 : 2e-5;
        double rest = probability;
        if (probability >= least)
            table_.forEachRecipient(stride, [&](int site, double share) {
                if (probability * share < least) return;
                Stride placed = stride;
                placed.sent().site = site;
                marginals.add(placed, probability * share, table_);
                rest -= probability * share;
            });
        marginals.add(stride, std::max(rest, 0.0), table_);
    }

    const ChanceTable& table_;
    const Sites& sites_;
    const Clades& clades_;
    const Chances& p_;
    std::size_t width_;
    std::vector<std::vector<double>> waiting_; ///< By clade, what its parents have handed down.
    std::vector<double> outside_;
    std::vector<double> sent_;
    std::vector<double> received_;
};

} // namespace

std::vector<double> passOutside(const ChanceTable& table, const Progress& progress, Marginals* marginals,
                                double weight) {
    constexpr double negligible = 1e-10;
    const FlushTinyNumbers flush;
    const Clades& clades = table.clades();
    const CladeId root = clades.root();
    if (marginals != nullptr)
        for (int s = 0; s < table.sites().size(); ++s) {
            const double probability = table.sites().origin(s) * table.row(root)[s] / table.total();
            if (probability > negligible) marginals->addOrigin(table.sites()[s].at, weight * probability);
        }

    Outside outside(table);
    std::vector<double> probabilities(clades.splitCount());
    std::vector<int> likely;
    for (const CladeId clade : clades.downwards()) {
        if (!outside.enter(clade)) continue;
        likely.clear();
        for (int split = 0; split < clades[clade].splitCount; ++split) {
            const double probability = outside.probabilityOf(clade, split);
            probabilities[clades[clade].firstSplit + split] = probability;
            if (probability < negligible) continue;
            const auto [left, right] = clades.splits(clade)[split];
            outside.handDown(left, right, table.factorOf(clade, split));
            outside.handDown(right, left, table.factorOf(clade, split));
            likely.push_back(split);
            if (marginals != nullptr) marginals->addSplit(clades, clade, {left, right}, weight * probability);
        }
        if (marginals != nullptr) outside.addStrides(clade, likely, *marginals, weight);
        progress.check();
    }
    return probabilities;
}

} // namespace reticule
