#pragma once

#include <vector>

#include "models/demand/demand.hpp"

/// The Danish tapping pattern, as Zvingilaite and Thorsen (Danfoss, EUDP 64011-0076, appendix 5) describe it.
/// Their figures are not available, so the timing is derived from their totals.
namespace thermocline::ds439 {

/// The 65 min that size a store: four showers and two kitchen taps.
[[nodiscard]] std::vector<Draw> peak();

/// From 06:00 to 18:00. The hand washes' times, 07:30 and 13:30, are an assumption.
[[nodiscard]] std::vector<Draw> twelve_hours();

/// The twelve hours, and an evening of two kitchen taps and four hand washes.
[[nodiscard]] std::vector<Draw> day();

}  // namespace thermocline::ds439
