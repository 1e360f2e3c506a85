#include "engine/scenario/scenario.hpp"

#include <algorithm>

namespace thermocline {

double Scenario::volume() const {
  double sum = 0;
  for (const Tank& store : stores()) sum += store.total_volume();
  return sum;
}

bool Scenario::has_inline_heater() const {
  return std::any_of(heaters.begin(), heaters.end(), [](const Heater& heater) { return is_inline(heater.via); });
}

std::vector<Coil> Scenario::coils() const {
  std::vector<Coil> found;
  if (!has_store()) return found;
  for (const Heater& heater : heaters) {
    if (const auto* via = std::get_if<ViaCoil>(&heater.via)) found.push_back(via->coil);
  }
  if (const auto* through = std::get_if<CoilDelivery>(&delivery)) found.push_back(through->coil);
  return found;
}

std::string Scenario::construction() const {
  if (!has_store()) return {};
  const Construction first = stores().front().construction;
  const auto is_alike = [first](const Tank& store) { return store.construction == first; };
  return std::string(std::all_of(stores().begin(), stores().end(), is_alike) ? name_of(first) : "mixed");
}

double Scenario::highest_setpoint() const {
  if (require.setpoint) return require.setpoint->highest();
  double highest = -infinity;
  for (const Tap& tap : demand.taps)
    highest = std::max(highest, tap.temperature.value_or(Requirement::usual_tap_temperature).highest());
  return highest;
}

}  // namespace thermocline
