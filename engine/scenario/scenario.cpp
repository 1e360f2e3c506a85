#include "engine/scenario/scenario.hpp"

#include <algorithm>

namespace thermocline {

double Scenario::volume() const {
  double sum = 0;
  for (const Tank& store : stores()) sum += store.total_volume();
  return sum;
}

double Scenario::highest_setpoint() const {
  if (require.setpoint) return require.setpoint->highest();
  double highest = -infinity;
  for (const Tap& tap : demand.taps)
    highest = std::max(highest, tap.temperature.value_or(Requirement::usual_tap_temperature).highest());
  return highest;
}

}  // namespace thermocline
