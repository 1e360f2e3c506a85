#pragma once

#include <cstdint>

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

  /// A Poisson count, as a sum of counts with means of 1 at most, for which a short series gives e^mean.
  int poisson(double mean) {
    static const double e = exponential(1);
    int count = 0;
    for (double left = mean; left > 0; left -= 1) {
      double product = left < 1 ? exponential(left) : e;
      while ((product *= uniform()) > 1) ++count;
    }
    return count;
  }

 private:
  static double exponential(double x) {
    double sum = 1;
    for (int term = 16; term > 0; --term) sum = 1 + sum * x / term;
    return sum;
  }

  static std::uint64_t scramble(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace thermocline
