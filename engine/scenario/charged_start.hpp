#pragma once

#include <vector>

#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// The store as its own heaters would leave it after filling it from cold: hot where they reach before their
/// thermostats cut out, and cold below. A store that nothing heats to a known temperature is at 60 °C.
[[nodiscard]] std::vector<Layer> charged_start(const Scenario& scenario);

}  // namespace thermocline
