#pragma once

#include <string>

#include "engine/input/readers/read_scenario.hpp"

namespace thermocline {

/// Where a plant with a store has all its volume.
[[nodiscard]] std::string volume_path(const Document& document, const Scenario& scenario);

/// Where the scenario states a heater's power.
[[nodiscard]] std::string power_path(const Scenario& scenario, std::size_t heater);

/// The volume of all tanks, or the power where there is no tank.
[[nodiscard]] std::string usual_path(const Document& document, const Scenario& scenario);

}  // namespace thermocline
