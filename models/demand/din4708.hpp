#pragma once

#include <vector>

#include "models/signal.hpp"

/// The demand period of DIN 4708 for a demand number N, after the formulas in the lpagg package.
namespace thermocline::din4708 {

/// The heat of one standard bath, J.
inline constexpr double bath = 5820 * 3600.0;

[[nodiscard]] double period(double demand_number);

/// W(z): the heat, in J, that is drawn within the busiest `window` of the period.
[[nodiscard]] double heat_within(double demand_number, double window);

/// The period as a bell of one-minute steps in W, whose middle part of any length z holds W(z).
[[nodiscard]] std::vector<Step> heat_steps(double demand_number);

}  // namespace thermocline::din4708
