#pragma once

#include "core/models/model.h"

#include <functional>

namespace reticule {

/// The middle of the prior.
inline constexpr double usualRate = 0.08;

/// `usualRate` for each kind of event that the model has, and else 0.
Rates usualRates(const Model& model);

/// The rates that maximise a log-likelihood, with a weak prior: each log rate is normal around that of `usualRate`,
/// with a deviation of 1.5. It ends once a step promises less than `tolerance`.
Rates bestRates(const Model& model, const Rates& start, double tolerance,
                const std::function<double(const Rates&)>& logLikelihood);

} // namespace reticule
