#pragma once

#include "models/units.hpp"

namespace thermocline {

/// The 8.353535 Btu/(gal °F) of the American rules, in J/(m³ K).
inline constexpr double us_heat_capacity = 8.353535 * units::btu * units::fahrenheit_per_kelvin / units::us_gallon;

}  // namespace thermocline
