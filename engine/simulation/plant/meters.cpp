#include "engine/simulation/plant/meters.hpp"

#include <numeric>

namespace thermocline {

Meters::Meters(const Scenario& scenario, std::size_t offset)
    : first(offset),
      end(first),
      delivered(end++),
      unmet(end++),
      pipe_loss(end++),
      hot_flow(end++),
      hot_return(end++),
      tank_loss(end),
      tanks(scenario.stores().size()) {
  end += tanks;
  if (scenario.circulation) {
    loop_flow = end++;
    loop_return = end++;
  }
  for (const Heater& heater : scenario.heaters) {
    OfHeater& meter = heaters.emplace_back();
    meter.heat = end++;
    meter.input = end++;
    meter.is_internal = heater.source.is_buffer();
    if (heater.source.uses_network()) {
      meter.network_flow = end++;
      meter.network_return = end++;
    }
    if (heater.source.has_cop()) meter.outside_map = end++;
    if (heater.tariff) meter.priced_input = end++;
  }
  for (std::size_t i = 0; i < scenario.streams.size(); ++i, end += 2) streams.push_back({end, end + 1});
}

double Meters::total_tank_loss(const double* state) const {
  return std::accumulate(state + tank_loss, state + tank_loss + tanks, 0.0);
}

double Meters::total_supplied(const double* state) const {
  double sum = 0;
  for (const OfHeater& heater : heaters) sum += heater.is_internal ? 0 : state[heater.heat];
  for (const OfStream& stream : streams) sum += state[stream.gain];
  return sum;
}

double Meters::total_delivered(const double* state) const {
  double sum = state[delivered];
  for (const OfStream& stream : streams) sum += state[stream.loss];
  return sum;
}

}  // namespace thermocline
