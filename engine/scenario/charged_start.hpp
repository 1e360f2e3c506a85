#pragma once

#include <vector>

#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// Each tank as the plant's own heaters would leave it after filling it from cold: hot where they reach before their
/// thermostats cut out, and cold below. With no heater, or none that knows a temperature, it is at 60 °C.
[[nodiscard]] std::vector<std::vector<Layer>> charged_start(const Scenario& scenario);

}  // namespace thermocline
