#pragma once

#include <array>
#include <string>
#include <vector>

#include "engine/base/quantity.hpp"
#include "engine/input/series/series.hpp"
#include "models/demand/random_draws.hpp"

namespace thermocline {

/// The series row by row, with the integral of its rate as each slot's volume.
[[nodiscard]] std::vector<Slot> slots_of(const Series& series);

/// A demand profile at a glance. Amounts are in m³, kg or J, as the series' measure has it.
struct ProfileSummary {
  double total = 0;
  double mean_day = 0;
  double peak_hour = 0;  ///< the most in any hour by the clock
  double peak_hour_start = 0;
  std::array<double, 24> hours{};  ///< the mean amount in each hour of the day
  std::vector<std::string> suspicions;
};

[[nodiscard]] ProfileSummary summarise(const Series& series);

/// The unit in which a profile's amounts are shown.
[[nodiscard]] ShownUnit amount_unit(const Series& series);

[[nodiscard]] std::string_view name_of(Anchor anchor);

/// A time in the series, as the file itself would give it.
[[nodiscard]] std::string moment_text(const Series& series, double time);

}  // namespace thermocline
