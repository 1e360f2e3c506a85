#pragma once

#include "models/units.hpp"

namespace thermocline {

/// The kinds of value that an input can have.
enum class Dimension {
  number,
  count,
  share,
  volume,
  length,
  area,
  time,
  temperature,
  temperature_difference,
  flow,
  power,
  energy,
  conductance,
  u_value,
  conductivity,
  density,
  specific_heat,
  thermal_mass,
  r_value,
  angle,
  u_value_slope,  ///< a collector's loss that grows with the square of the difference
};

inline constexpr Dimension last_dimension = Dimension::u_value_slope;

/// The values that an input may take, in SI.
struct Range {
  double low = -infinity;
  double high = infinity;
  bool excludes_low = false;

  [[nodiscard]] constexpr bool contains(double value) const {
    return (excludes_low ? value > low : value >= low) && value <= high;
  }
};

namespace range {

inline constexpr Range positive{0, 1e15, true};
inline constexpr Range not_negative{0, 1e15};
inline constexpr Range fraction{0, 1};
inline constexpr Range positive_fraction{0, 1, true};
inline constexpr Range water{0, 150};
inline constexpr Range flow{0, 100};
inline constexpr Range power{0, 1e10};
inline constexpr Range air{-70, 100};
inline constexpr Range duration{1e-3, 100 * 365.25 * units::day};

}  // namespace range
}  // namespace thermocline
