#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/demand/demand.hpp"

namespace thermocline {

/// The name of every built-in pattern.
[[nodiscard]] const std::vector<std::string>& standard_names();

/// What the patterns need to know about a building and its water.
struct StandardInputs {
  double heat_capacity = 4.18e6;
  double size = 1;  ///< occupants, or the demand number N for `din-4708`
};

/// A built-in pattern. Throws `std::invalid_argument` for a name that is not among `standard_names`.
[[nodiscard]] Demand standard_demand(std::string_view name, const StandardInputs& inputs = {});

/// The share of a ČSN 06 0320 day's heat that is drawn in each second, repeating daily.
[[nodiscard]] Signal csn_day_shape();

/// The heat that ČSN 06 0320 allows for each occupant and day, J.
inline constexpr double csn_daily_heat = 4.3 * units::kilowatt_hour;

}  // namespace thermocline
