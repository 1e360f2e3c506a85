#pragma once

#include <string>

#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// A heater's windows on the day that has least of them but some, as the curve rules take them:
/// `22:00-06:00; 12:00-14:00`. Empty if every day is wholly open or wholly shut.
[[nodiscard]] std::string charging_periods(const Signal& allowed, const Scenario& scenario);

}  // namespace thermocline
