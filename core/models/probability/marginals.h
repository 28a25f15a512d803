#pragma once

#include "core/histories/branch_means.h"
#include "core/histories/supports.h"
#include "core/models/probability/chance_table.h"

#include <map>
#include <unordered_map>

namespace reticule {

/// Events from this probability up are drawn solid.
inline constexpr double sureFrom = 0.95;

EventKey keyOf(const Stride& stride, const ChanceTable& table);

/// The probability of each thing that a history can hold, summed from strides.
class Marginals {
public:
    /// A transfer with no recipient is counted but not listed, and so is any event with a part in 100,000 or less. Its
    /// arrival is added apart.
    void add(const Stride& stride, double probability, const ChanceTable& table);
    void addArrival(Signature genes, SpeciesId recipient, double probability);
    void addSplit(const Clades& clades, CladeId clade, const Split& split, double probability);
    void addOrigin(SpeciesId x, double probability) { means.add(x, Measure::Origins, probability); }
    /// All of one drawn history, which counts for 1.
    void add(const std::vector<Stride>& history, const ChanceTable& table);
    /// After the last stride, with what all must be divided by.
    void finish(double total);

    /// Writes the probabilities into a history's nodes.
    void mark(History& history) const;
    /// That the genes of a transfer were sent to its recipient, from any donor.
    double arrivalOf(const EventKey& transfer) const;
    /// That the gene tree has an edge with these genes on one side.
    double edgeOf(Signature side, Signature all) const;

    Supports supports;
    BranchMeans means;

private:
    std::map<std::pair<Signature, SpeciesId>, double> arrivals_;
    std::unordered_map<Signature, double> edges_; ///< By `edgeName`.
};

} // namespace reticule
