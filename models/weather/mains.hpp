#pragma once

#include <algorithm>
#include <cmath>

#include "models/units.hpp"

namespace thermocline {

/// The temperature of mains water on a day of the year, from 1, by Burch and Christensen (2007), who fitted it to
/// nine places in the United States. `swing` is the range of the air's monthly means.
[[nodiscard]] inline double mains_temperature(double mean_air, double swing, double day, bool is_southern) {
  const double mean_in_fahrenheit = units::fahrenheit_per_kelvin * mean_air + 32;
  const double ratio = 0.4 + 0.01 * (mean_in_fahrenheit - 44);
  const double lag = 79 - mean_in_fahrenheit;
  const double phase = (0.986 * (day - 15 - lag) + (is_southern ? 90 : -90)) * units::degree;
  return std::max(0.0, mean_air + 6 / units::fahrenheit_per_kelvin + ratio * swing / 2 * std::sin(phase));
}

}  // namespace thermocline
