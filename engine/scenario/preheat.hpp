#pragma once

#include <algorithm>

#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// Whether a tank holds drinking water that goes on to another tank, or to an inline heater.
[[nodiscard]] inline bool is_preheat_stage(const Scenario& scenario, std::size_t tank) {
  const std::span<const Tank> tanks = scenario.stores();
  if (tank >= tanks.size() || tanks[tank].role != Role::series || !scenario.is_potable(tanks[tank])) return false;
  const auto is_inline = [](const Heater& heater) { return !span_of(heater.via); };
  return tank < series_ends(tanks).second || std::any_of(scenario.heaters.begin(), scenario.heaters.end(), is_inline);
}

}  // namespace thermocline
