#pragma once

#include "core/base/progress.h"
#include "core/histories/event_key.h"
#include "core/models/probability/chances.h"
#include "core/phylo/clades.h"

#include <optional>

namespace reticule {

/// One step of a lineage: a term of the recurrence.
struct Stride {
    struct Place {
        CladeId clade = noClade;
        int site = -1;
    };

    Place from;
    Move move = Move::Leaf;
    Place first{};  ///< A transfer-loss sends this one.
    Place second{}; ///< Of a fork. A transfer sends this one.
    SpeciesId lost = noSpecies;

    /// Its site is open until a recipient is chosen.
    Place& sent() { return move == Move::Transfer ? second : first; }
    const Place& sent() const { return move == Move::Transfer ? second : first; }
};

/// P(c, s), the chance that a lineage at site s gives clade c (Szöllősi et al. 2013, Systematic Biology 62:901). The
/// sums are over c's splits, of weight w, in both orders (a, b). The sites below s are f and g.
///
///     P(c, s) = pS · [c is a gene of this tip]                    leaf
///             + pS · P(c, f)                                      pass, where f alone is below
///             + pS · Σ w · P(a, f) · P(b, g)                      speciation
///             + pS · (P(c, f) · E(g) + P(c, g) · E(f))            speciation-loss
///             + pD · Σ w · P(a, s) · P(b, s)                      duplication
///             + pT · Σ w · P(a, s) · P̄(b, s)                      transfer
///             + pT · E(s) · P̄(c, s)                               transfer-loss
///
/// Each row is scaled to a greatest cell of 1, or large families would underflow. Clades that are alike share a row.
class ChanceTable {
public:
    /// The clades must outlive it.
    ChanceTable(Sites sites, const Clades& clades, double memory);

    /// Returns the log-likelihood, given that the family has survived. It is −∞ if the rates rule the family out.
    double fill(const Rates& rates, const Progress& progress);

    const Sites& sites() const { return sites_; }
    const Clades& clades() const { return clades_; }
    const Chances& chances() const { return *chances_; }
    const double* row(CladeId clade) const { return &cells_[starts_[clade]]; }
    /// The means over each site's recipients. It is all 0 in a model without transfers.
    const double* barOf(CladeId clade) const { return sites_.hasTransfers() ? row(clade) + width_ : noRow_.data(); }
    /// A split's weight, times the scales of its parts over that of its clade.
    double factorOf(CladeId clade, int split) const { return factors_[clades_[clade].firstSplit + split]; }
    /// Σ origin(s) · P(all genes, s), on the scale of that row.
    double total() const { return total_; }

    /// Calls `use(stride, term)` for each term of a cell until it returns true, the likelier kinds first. `splits` are
    /// the numbers of those to look at.
    template <class Splits, class Use>
    bool forEachStride(Stride::Place from, const Splits& splits, const Use& use) const {
        const auto [clade, s] = from;
        const Sites::Site& site = sites_[s];
        const Chances& p = *chances_;
        const int f = site.first;
        const int g = site.second;
        const bool forks = g != sites_.none();
        const auto offer = [&](double term, Move move, Stride::Place first = {}, Stride::Place second = {},
                               SpeciesId lost = noSpecies) {
            return term > 0 && use(Stride{from, move, first, second, lost}, term);
        };

        const double* own = row(clade);
        if (clades_.isLeaf(clade) && sites_.tipOf(clades_[clade].species) == s &&
            offer(p.down[s] * rowFactors_[clade], Move::Leaf))
            return true;
        if (!forks && offer(p.downFirst[s] * own[f], Move::Pass, {clade, f})) return true;
        if (forks && offer(p.downFirst[s] * own[f], Move::SpeciationLoss, {clade, f}, {}, sites_[g].at)) return true;
        if (forks && offer(p.downSecond[s] * own[g], Move::SpeciationLoss, {clade, g}, {}, sites_[f].at)) return true;
        for (const int split : splits) {
            const auto [a, b] = clades_.splits(clade)[split];
            const double w = factorOf(clade, split);
            const double* left = row(a);
            const double* right = row(b);
            if (offer(w * p.down[s] * left[f] * right[g], Move::Speciation, {a, f}, {b, g})) return true;
            if (offer(w * p.down[s] * left[g] * right[f], Move::Speciation, {a, g}, {b, f})) return true;
            if (offer(w * 2 * p.duplication[s] * left[s] * right[s], Move::Duplication, {a, s}, {b, s})) return true;
            if (offer(w * p.transfer[s] * left[s] * barOf(b)[s], Move::Transfer, {a, s}, {b})) return true;
            if (offer(w * p.transfer[s] * right[s] * barOf(a)[s], Move::Transfer, {b, s}, {a})) return true;
        }
        return offer(p.transferLoss[s] * barOf(clade)[s], Move::TransferLoss, {clade}, {}, site.at);
    }

    /// Calls `use(site, share)` for each recipient of a transfer.
    template <class Use> void forEachRecipient(const Stride& stride, const Use& use) const {
        const int donor = stride.from.site;
        const double* sent = row(stride.sent().clade);
        const double scale = sites_.spread()[donor] / barOf(stride.sent().clade)[donor];
        sites_.forEachRecipient(donor, [&](int site) { use(site, scale * sites_.weights()[site] * sent[site]); });
    }

    /// The sites that have two below them.
    struct Fork {
        int site;
        int first;
        int second;
    };
    const std::vector<Fork>& forks() const { return forks_; }

private:
    double scaleSplits(CladeId clade);
    void addSplit(const Split& split, double factor);
    void descend(double* row);
    double fillRow(CladeId clade);

    Sites sites_;
    const Clades& clades_;
    std::optional<Chances> chances_;
    std::size_t width_;
    std::vector<Fork> forks_;
    std::vector<CladeId> alike_;
    std::vector<std::size_t> starts_;
    std::vector<double> cells_;
    std::vector<double> noRow_;
    std::vector<double> logScales_;  ///< By clade.
    std::vector<double> logWeights_; ///< By split.
    std::vector<double> factors_;
    std::vector<double> rowFactors_; ///< By clade, one over its row's greatest cell before scaling.
    std::vector<double> terms_;      ///< Of the row being filled: all but those that stay in its clade.
    std::vector<double> scratch_;
    double total_ = 0;
};

/// While it lives, this thread rounds to 0 the numbers too small to be normal, with which processors are very slow.
class FlushTinyNumbers {
public:
    FlushTinyNumbers();
    ~FlushTinyNumbers();
    FlushTinyNumbers(const FlushTinyNumbers&) = delete;
    FlushTinyNumbers& operator=(const FlushTinyNumbers&) = delete;

private:
    unsigned before_ = 0;
};

} // namespace reticule
