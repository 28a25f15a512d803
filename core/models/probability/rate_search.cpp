#include "core/models/probability/rate_search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace reticule {

namespace {

constexpr double priorDeviation = 1.5;

/// By parameter, in logarithms. Those that the model does not use stay as they are.
using Vector = std::array<double, parameters.size()>;
using Matrix = std::array<Vector, parameters.size()>;

double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

Vector times(const Matrix& matrix, const Vector& vector) {
    Vector product{};
    for (std::size_t i = 0; i < product.size(); ++i) product[i] = dot(matrix[i], vector);
    return product;
}

Vector moved(Vector from, const Vector& step, double length) {
    for (std::size_t i = 0; i < from.size(); ++i) from[i] += length * step[i];
    return from;
}

/// BFGS, on differences. There are at most three unknowns, and each value costs a whole table.
class Ascent {
public:
    Ascent(const Model& model, const std::function<double(const Rates&)>& logLikelihood)
        : logLikelihood_(logLikelihood) {
        for (std::size_t i = 0; i < parameters.size(); ++i)
            if (model.uses(parameters[i])) used_.push_back(i);
    }

    Rates run(const Rates& start, double tolerance) {
        constexpr int mostSteps = 30;
        for (const std::size_t i : used_) at_[i] = std::log(start.*parameters[i].rate);
        value_ = valueAt(at_);
        if (!std::isfinite(value_)) return start;
        survey();
        for (int count = 0; count < mostSteps; ++count) {
            const Vector step = times(inverseCurvature_, slope_);
            if (dot(step, slope_) / 2 < tolerance) break;
            const Vector from = at_;
            const Vector slopeBefore = slope_;
            if (!climb(step)) break;
            measureSlope();
            learn(moved(at_, from, -1), moved(slopeBefore, slope_, -1));
        }
        return ratesAt(at_);
    }

private:
    Rates ratesAt(const Vector& logs) const {
        Rates rates{0, 0, 0};
        for (const std::size_t i : used_) rates.*parameters[i].rate = std::exp(logs[i]);
        return rates;
    }

    double valueAt(const Vector& logs) const {
        double value = logLikelihood_(ratesAt(logs));
        for (const std::size_t i : used_) value -= std::pow((logs[i] - std::log(usualRate)) / priorDeviation, 2) / 2;
        return value;
    }

    double valueBeside(std::size_t i, double offset) const {
        Vector logs = at_;
        logs[i] += offset;
        return valueAt(logs);
    }

    /// The slope and the curvature along each axis.
    void survey() {
        constexpr double offset = 0.1;
        for (const std::size_t i : used_) {
            const double above = valueBeside(i, offset);
            const double below = valueBeside(i, -offset);
            const double curvature = (2 * value_ - above - below) / (offset * offset);
            slope_[i] = (above - below) / (2 * offset);
            inverseCurvature_[i][i] = 1 / std::max(curvature, 1 / (priorDeviation * priorDeviation));
        }
    }

    void measureSlope() {
        constexpr double offset = 0.002;
        for (const std::size_t i : used_) slope_[i] = (valueBeside(i, offset) - value_) / offset;
    }

    /// False if no part of the step is uphill.
    bool climb(const Vector& step) {
        constexpr double longest = 1.5;
        constexpr int trials = 4;
        double length = 1;
        for (const double part : step) length = std::min(length, longest / std::abs(part));
        for (int trial = 0; trial < trials; ++trial) {
            const Vector next = moved(at_, step, length);
            if (const double value = valueAt(next); value > value_) {
                at_ = next;
                value_ = value;
                return true;
            }
            length /= 3;
        }
        return false;
    }

    void learn(const Vector& step, const Vector& fall) {
        const double along = dot(step, fall);
        if (along <= 0) return;
        const Vector predicted = times(inverseCurvature_, fall);
        const double gain = 1 + dot(fall, predicted) / along;
        for (const std::size_t i : used_)
            for (const std::size_t j : used_)
                inverseCurvature_[i][j] +=
                    (gain * step[i] * step[j] - predicted[i] * step[j] - step[i] * predicted[j]) / along;
    }

    const std::function<double(const Rates&)>& logLikelihood_;
    std::vector<std::size_t> used_;
    Vector at_{};
    double value_ = 0;
    Vector slope_{};
    Matrix inverseCurvature_{};
};

} // namespace

Rates usualRates(const Model& model) {
    Rates rates;
    for (const Parameter& parameter : parameters) rates.*parameter.rate = model.uses(parameter) ? usualRate : 0;
    return rates;
}

Rates bestRates(const Model& model, const Rates& start, double tolerance,
                const std::function<double(const Rates&)>& logLikelihood) {
    return Ascent(model, logLikelihood).run(start, tolerance);
}

} // namespace reticule
