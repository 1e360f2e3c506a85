#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

namespace thermocline {

/// Seeded random numbers that are the same everywhere: SplitMix64, and nothing but exactly rounded arithmetic.
/// The standard library's distributions differ between implementations.
class Random {
 public:
  /// Generators with different `stream` numbers are independent of each other.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : state_(scramble(scramble(seed) + stream)) {}

  std::uint64_t bits() { return scramble(state_ += 0x9e3779b97f4a7c15U); }

  /// In [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

  /// In [0, count).
  std::uint64_t below(std::uint64_t count) { return bits() % count; }

  /// A Poisson count, as a sum of counts with means of 1 at most. `tail` is from `poisson_tails`.
  int poisson(double mean, double tail) {
    static const double e = exponentials(std::array{1.0})[0];
    int count = 0;
    for (double left = mean; left > 0; left -= 1) {
      double product = left < 1 ? tail : e;
      while ((product *= uniform()) > 1) ++count;
    }
    return count;
  }
  int poisson(double mean) { return poisson(mean, poisson_tails(std::array{mean})[0]); }

  /// Of mean 0 and variance 1, and normal up to its fourth moment. It stays within ±4.7.
  double normal() {
    const std::uint64_t all = bits();
    const std::uint64_t sum = (all & 0xffffU) + (all >> 16U & 0xffffU) + (all >> 32U & 0xffffU) + (all >> 48U);
    const double z = (static_cast<double>(sum) * 0x1p-16 - 2) * std::numbers::sqrt3;
    return z * (0.9595 + 0.0148 * z * z);
  }

  /// A Poisson count at a cost that does not grow with the mean. Above 16 it is true up to its third moment.
  int quick_poisson(double mean) {
    if (mean > 16) {
      const double z = normal();
      return static_cast<int>(std::max(0.0, mean + std::sqrt(mean) * z + (z * z - 1) / 6 + 0.5));
    }
    double left = uniform();
    if (left <= 1 - mean) return 0;
    left *= exp(mean);
    int count = 0;
    for (double term = 1; (left -= term) > 0 && count < 64; term *= mean / count) ++count;
    return count;
  }

  /// Good to 1e-8 up to ±16, with the same bits everywhere.
  [[nodiscard]] static double exp(double x) {
    x *= 0x1p-6;
    const double square = x * x;
    double y = 1 + x + square * (0.5 + x / 6 + square * (1.0 / 24 + x / 120 + square * (1.0 / 720 + x / 5040)));
    for (int i = 0; i < 6; ++i) y *= y;
    return y;
  }

  /// A factor of mean 1, whose logarithm has the deviation `spread`, at `z` deviations.
  [[nodiscard]] static double factor(double spread, double z) { return exp(spread * (z - spread / 2)); }

  /// e to the power of each mean's fraction. Several at once take no longer than one.
  template <std::size_t count>
  [[nodiscard]] static std::array<double, count> poisson_tails(std::array<double, count> means) {
    for (double& mean : means) mean -= static_cast<double>(static_cast<std::int64_t>(mean));
    return exponentials(means);
  }

 private:
  /// By a short series, for arguments up to 1.
  template <std::size_t count>
  static std::array<double, count> exponentials(const std::array<double, count>& x) {
    std::array<double, count> sums{};
    sums.fill(1);
    for (int term = 16; term > 0; --term) {
      for (std::size_t i = 0; i < count; ++i) sums[i] = 1 + sums[i] * x[i] / term;
    }
    return sums;
  }

  static std::uint64_t scramble(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace thermocline
