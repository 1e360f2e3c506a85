#pragma once

#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// Whether a tank holds drinking water that goes on to another tank, or to an inline heater.
[[nodiscard]] inline bool is_preheat_stage(const Scenario& scenario, std::size_t tank) {
  const std::span<const Tank> tanks = scenario.stores();
  if (tank >= tanks.size() || tanks[tank].role != Role::series || !scenario.is_potable(tanks[tank])) return false;
  return tank < series_ends(tanks).second || scenario.has_inline_heater();
}

}  // namespace thermocline
