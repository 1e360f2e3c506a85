#pragma once

#include <algorithm>
#include <cmath>

#include "models/signal.hpp"

namespace thermocline {

/// What a heater's input costs, in any one currency.
struct Tariff {
  Signal per_energy = 0.0;  ///< for each J

  double per_peak = 0;             ///< for each W of a billing period's highest mean, and each s of that period
  double peak_over = units::hour;  ///< over which those means are taken
  Signal window_marks = 0.0;       ///< changes where a window ends
  Signal period_marks = 0.0;       ///< changes where a billing period ends

  double per_volume = 0;  ///< of network water, for each m³
  double per_return = 0;  ///< for each J, and each K by which the mean return is above the limit
  double return_limit = 0;
  bool return_bonus = false;  ///< a return below the limit earns at the same rate
  double per_time = 0;        ///< for each s

  /// The price that a meter counts as one, so that it grows like the energy itself.
  [[nodiscard]] double highest_price() const {
    return std::max({std::abs(per_energy.lowest()), std::abs(per_energy.highest()), 1e-300});
  }
};

}  // namespace thermocline
