#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace reticule {

/// The same draws from a seed on every platform, which the standard distributions do not promise.
class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    int between(int least, int most) { return boost::random::uniform_int_distribution<int>(least, most)(engine_); }
    int below(int count) { return between(0, count - 1); }
    bool chance(double probability) { return below(1'000'000) < probability * 1e6; }
    /// From 0 up to, but not including, 1.
    double share() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
    /// An index, in proportion to weights of which some are above 0.
    int weighted(std::span<const double> weights) {
        double rest = share() * std::accumulate(weights.begin(), weights.end(), 0.0);
        int drawn = 0;
        for (std::size_t i = 0; i < weights.size() && rest >= 0; ++i) {
            if (weights[i] > 0) drawn = static_cast<int>(i);
            rest -= weights[i];
        }
        return drawn;
    }
    std::uint64_t seed() { return engine_(); }

    template <class T> void shuffle(std::vector<T>& items) {
        for (int i = static_cast<int>(items.size()) - 1; i > 0; --i) std::swap(items[i], items[between(0, i)]);
    }

private:
    boost::random::mt19937_64 engine_;
};

} // namespace reticule
