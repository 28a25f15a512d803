#include "core/models/probability/chance_table.h"

#include "core/base/memory.h"

#include <algorithm>
#include <cmath>
#include <limits>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace reticule {

namespace {

constexpr double never = -std::numeric_limits<double>::infinity();

} // namespace

#ifdef __SSE2__
FlushTinyNumbers::FlushTinyNumbers() : before_(_MM_GET_FLUSH_ZERO_MODE()) {
    _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
}
FlushTinyNumbers::~FlushTinyNumbers() { _MM_SET_FLUSH_ZERO_MODE(before_); }
#else
FlushTinyNumbers::FlushTinyNumbers() = default;
FlushTinyNumbers::~FlushTinyNumbers() = default;
#endif

ChanceTable::ChanceTable(Sites sites, const Clades& clades, double memory)
    : sites_(std::move(sites)), clades_(clades), width_(sites_.size() + 1), alike_(clades.firstAlike()),
      starts_(clades.size()), noRow_(width_), logScales_(clades.size()), rowFactors_(clades.size()), terms_(width_),
      scratch_(width_) {
    for (int s = 0; s < sites_.size(); ++s)
        if (sites_[s].second != sites_.none()) forks_.push_back({s, sites_[s].first, sites_[s].second});

    const std::size_t cellsEach = width_ * (sites_.hasTransfers() ? 2 : 1);
    std::size_t cells = 0;
    for (const CladeId clade : clades.upwards()) {
        const bool isFirst = alike_[clade] == clade;
        starts_[clade] = isFirst ? cells : starts_[alike_[clade]];
        cells += isFirst ? cellsEach : 0;
        for (int split = 0; split < clades[clade].splitCount; ++split)
            logWeights_.push_back(std::log(clades.weightOf(clade, split)));
    }
    factors_.resize(logWeights_.size());
    // The outside pass may need half as much again.
    requireMemory(1.5 * static_cast<double>(cells * sizeof(double)), "The table of this family's probabilities",
                  memory);
    cells_.resize(cells);
}

/// Brings the splits of a clade to one scale, and returns its logarithm.
double ChanceTable::scaleSplits(CladeId clade) {
    const std::span<const Split> splits = clades_.splits(clade);
    const std::span<double> factors = std::span(factors_).subspan(clades_[clade].firstSplit, splits.size());
    double greatest = splits.empty() ? 0 : never;
    for (std::size_t i = 0; i < splits.size(); ++i) {
        factors[i] =
            logWeights_[clades_[clade].firstSplit + i] + logScales_[splits[i].left] + logScales_[splits[i].right];
        greatest = std::max(greatest, factors[i]);
    }
    for (double& factor : factors) factor = factor == never ? 0 : std::exp(factor - greatest);
    return greatest;
}

void ChanceTable::addSplit(const Split& split, double factor) {
    const Chances& p = *chances_;
    const double* left = row(split.left);
    const double* right = row(split.right);
    const double* leftSent = barOf(split.left);
    const double* rightSent = barOf(split.right);
    const double* duplication = p.duplication.data();
    const double* transfer = p.transfer.data();
    double* __restrict terms = terms_.data();
    const int count = sites_.size();

    if (sites_.hasTransfers())
        for (int s = 0; s < count; ++s)
            terms[s] += factor * (2 * duplication[s] * left[s] * right[s] +
                                  transfer[s] * (left[s] * rightSent[s] + right[s] * leftSent[s]));
    else
        for (int s = 0; s < count; ++s) terms[s] += factor * 2 * duplication[s] * left[s] * right[s];
    for (const auto [s, f, g] : forks_) terms[s] += factor * p.down[s] * (left[f] * right[g] + left[g] * right[f]);
}

/// Adds the terms that stay in the clade: passes, speciation-losses and transfer-losses.
void ChanceTable::descend(double* row) {
    const Chances& p = *chances_;
    double* bar = row + width_;
    const auto fromBelow = [&](int s) {
        return terms_[s] + p.downFirst[s] * row[sites_[s].first] + p.downSecond[s] * row[sites_[s].second];
    };
    for (const Sites::Layer& layer : sites_.layers()) {
        for (int s = layer.begin; s < layer.end; ++s) row[s] = fromBelow(s);
        if (!sites_.hasTransfers()) continue;
        // In a time slice, what comes from below is final.
        if (!sites_.isNested()) std::copy(row + layer.begin, row + layer.end, terms_.begin() + layer.begin);
        sites_.meanOverRecipients(layer, row, bar, scratch_.data());
        for (int round = 1; round < p.rounds; ++round) {
            if (sites_.isNested())
                for (int s = layer.begin; s < layer.end; ++s) row[s] = fromBelow(s) + p.transferLoss[s] * bar[s];
            else
                for (int s = layer.begin; s < layer.end; ++s) row[s] = terms_[s] + p.transferLoss[s] * bar[s];
            sites_.meanOverRecipients(layer, row, bar, scratch_.data());
        }
    }
}

/// Returns one over what the row was divided by, or 0 if the clade cannot be.
double ChanceTable::fillRow(CladeId clade) {
    std::ranges::fill(terms_, 0);
    if (clades_.isLeaf(clade)) {
        const int tip = sites_.tipOf(clades_[clade].species);
        terms_[tip] = chances_->down[tip];
    }
    for (int split = 0; split < clades_[clade].splitCount; ++split)
        addSplit(clades_.splits(clade)[split], factorOf(clade, split));
    double* cells = &cells_[starts_[clade]];
    descend(cells);

    const double greatest = *std::max_element(cells, cells + width_);
    const double inverse = greatest > 0 ? 1 / greatest : 0;
    for (double& cell : std::span(cells, sites_.hasTransfers() ? 2 * width_ : width_)) cell *= inverse;
    return inverse;
}

double ChanceTable::fill(const Rates& rates, const Progress& progress) {
    const FlushTinyNumbers flush;
    chances_.emplace(sites_, rates);
    for (const CladeId clade : clades_.upwards()) {
        const double logScale = scaleSplits(clade);
        const double inverse = alike_[clade] == clade ? fillRow(clade) : rowFactors_[alike_[clade]];
        rowFactors_[clade] = inverse;
        logScales_[clade] = inverse > 0 ? logScale - std::log(inverse) : never;
        for (double& factor : std::span(factors_).subspan(clades_[clade].firstSplit, clades_[clade].splitCount))
            factor *= inverse;
        progress.check();
    }

    total_ = 0;
    for (int s = 0; s < sites_.size(); ++s) total_ += sites_.origin(s) * row(clades_.root())[s];
    if (total_ == 0) return never;
    return std::log(total_) + logScales_[clades_.root()] - std::log(chances_->survival);
}

} // namespace reticule
