#pragma once

#include <cstddef>

#include "models/units.hpp"

namespace thermocline {

/// All that one heater's controls remember from one moment to the next.
struct ControlMemory {
  bool calling = false;  ///< the thermostat asks for heat
  bool running = false;
  bool too_hot = false;  ///< an element's high limit has tripped
  bool locked_out = false;
  bool disinfecting = false;
  bool disinfected = false;  ///< the present cycle has reached its temperature
  double asked_since = infinity;
  double switched_at = -infinity;
  double retry_at = -infinity;  ///< after the load was too small for the source
  std::size_t disinfections_begun = 0;
  std::size_t disinfections_reached = 0;

  bool operator==(const ControlMemory&) const = default;
};

}  // namespace thermocline
