#pragma once

#include <algorithm>
#include <vector>

namespace thermocline {

/// The share of a tap's flow that a mixing valve takes from the hot side. It opens fully when that is too cool.
[[nodiscard]] inline double hot_share(double tap, double supply, double cold) {
  if (tap <= cold) return 0;
  return supply > tap ? (tap - cold) / (supply - cold) : 1;
}

struct OpenTap {
  double rate;         ///< W/K
  double temperature;  ///< that it asks for
  bool blends;         ///< if not, it takes the supply as it comes
};

/// The taps that are open at one moment.
struct OpenTaps {
  std::vector<OpenTap> taps;
  double rate = 0;  ///< of all together, W/K
  double cold = 0;

  /// The flow that they take from a supply at this temperature, W/K.
  [[nodiscard]] double hot_rate(double supply) const {
    double sum = 0;
    for (const OpenTap& tap : taps) sum += tap.blends ? tap.rate * hot_share(tap.temperature, supply, cold) : tap.rate;
    return sum;
  }

  /// The heat that they lack, W.
  [[nodiscard]] double shortfall(double supply) const {
    double sum = 0;
    for (const OpenTap& tap : taps) sum += tap.rate * std::max(0.0, tap.temperature - supply);
    return sum;
  }
};

}  // namespace thermocline
