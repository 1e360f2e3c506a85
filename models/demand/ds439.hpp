#pragma once

#include <vector>

#include "models/demand/demand.hpp"
#include "models/signal_splices.hpp"

/// The Danish tapping pattern, as Zvingilaite and Thorsen (Danfoss, EUDP 64011-0076, appendix 5) describe it.
/// Their figures are not available, so the timing is derived from their totals.
namespace thermocline::ds439 {

/// The 65 min that size a store: four showers and two kitchen taps.
[[nodiscard]] std::vector<Draw> peak();

/// From 06:00 to 18:00. The hand washes' times, 07:30 and 13:30, are an assumption.
[[nodiscard]] std::vector<Draw> twelve_hours();

/// The twelve hours, and an evening of two kitchen taps and four hand washes.
[[nodiscard]] std::vector<Draw> day();

/// The standard's load for so many standard flats with no store, W.
[[nodiscard]] double exchanger_load(double flats);

inline constexpr int most_flats = 5000;

/// The heat that a block takes from water at 10 °C, in W, from a midnight on. Every day each flat draws `day()`, moved
/// by a time of its own: up to 7.5 h either way, and most likely little. That spread gives the busiest hour the 1.2 kW
/// a flat of `exchanger_load`. Each `sample` of a seed is independent of the others.
[[nodiscard]] Signal block(int flats, std::uint64_t seed, double duration, std::uint64_t sample = 0,
                           double first_block = a_year_and_more);

}  // namespace thermocline::ds439
