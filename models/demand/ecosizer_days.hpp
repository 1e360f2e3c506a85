#pragma once

#include "models/signal.hpp"

/// The days of flats that Ecotope's Ecosizer 3.0.1 sizes by.
namespace thermocline::ecosizer {

/// The share of a day's volume that each second draws, repeating daily.
[[nodiscard]] Signal design_day();
[[nodiscard]] Signal mean_day();

inline constexpr double usual_volume = 25 * units::us_gallon;  ///< for each occupant, at the tap
inline constexpr double usual_tap = units::from_fahrenheit(120);

}  // namespace thermocline::ecosizer
