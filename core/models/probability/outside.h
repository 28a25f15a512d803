#pragma once

#include "core/models/probability/marginals.h"

namespace reticule {

/// The outside pass over a filled table. Returns the probability of each split, in the order of the clades. With
/// `marginals`, it also adds every stride's probability to those, times a weight.
std::vector<double> passOutside(const ChanceTable& table, const Progress& progress, Marginals* marginals = nullptr,
                                double weight = 1);

} // namespace reticule
