#pragma once

#include <limits>
#include <numbers>

/// The library works in SI, with temperatures in °C. These factors name the trade's units: `68 * units::litre`.
namespace thermocline::units {

inline constexpr double minute = 60;
inline constexpr double hour = 3600;
inline constexpr double day = 24 * hour;
inline constexpr double week = 7 * day;
inline constexpr double year = 365 * day;
inline constexpr double millimetre = 1e-3;
inline constexpr double litre = 1e-3;
inline constexpr double us_gallon = 3.785411784 * litre;
inline constexpr double litre_per_minute = litre / minute;
inline constexpr double litre_per_hour = litre / hour;
inline constexpr double kilowatt = 1e3;
inline constexpr double kilowatt_hour = 3.6e6;
inline constexpr double kilocalorie = 4186.8;
inline constexpr double btu = 1055.05585262;
inline constexpr double fahrenheit_per_kelvin = 1.8;
inline constexpr double degree = std::numbers::pi / 180;
inline constexpr double percent = 0.01;
inline constexpr double zero_celsius = 273.15;  ///< in kelvin

[[nodiscard]] constexpr double from_fahrenheit(double degrees) { return (degrees - 32) / fahrenheit_per_kelvin; }

}  // namespace thermocline::units

namespace thermocline {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double gravity = 9.81;  ///< m/s²

}  // namespace thermocline
