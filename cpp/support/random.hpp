#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

#include "support/linear.hpp"

namespace seamargin {

// The SplitMix64 finaliser: neighbouring numbers give unrelated bits.
inline std::uint64_t scramble(std::uint64_t value) {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

// One stream for each batch of samples, so that threads do not change them. The standard's
// distributions differ between libraries, so the two needed are written out.
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t stream) : engine_(scramble(scramble(seed) + stream)) {}

  // Never 0 or 1.
  double uniform() { return (static_cast<double>(engine_() >> 12) + 0.5) * 0x1p-52; }

  // Marsaglia's polar method.
  void fill_normal(Vector& values) {
    for (Eigen::Index k = 0; k < values.size();) {
      const double a = 2 * uniform() - 1, b = 2 * uniform() - 1, square = a * a + b * b;
      if (square >= 1) continue;
      const double factor = std::sqrt(-2 * std::log(square) / square);
      values[k++] = a * factor;
      if (k < values.size()) values[k++] = b * factor;
    }
  }

 private:
  std::mt19937_64 engine_;
};

// Picks an index in proportion to its weight.
class Choice {
 public:
  Choice() = default;
  explicit Choice(const std::vector<double>& weights) : sums_(weights.size()) {
    std::partial_sum(weights.begin(), weights.end(), sums_.begin());
  }

  [[nodiscard]] double total() const { return sums_.back(); }

  // `place` is in (0, 1).
  [[nodiscard]] int at(double place) const {
    return static_cast<int>(std::lower_bound(sums_.begin(), sums_.end() - 1, place * total()) -
                            sums_.begin());
  }

 private:
  std::vector<double> sums_;
};

}  // namespace seamargin
