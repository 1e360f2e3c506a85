#include "models/demand/demand.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "models/inputs.hpp"

namespace thermocline {

Demand Demand::from_draws(const std::vector<Draw>& draws, double period) {
  Demand demand;
  std::map<std::optional<double>, std::vector<Pulse>> by_temperature;
  for (const Draw& draw : draws) {
    by_temperature[draw.temperature].push_back({draw.start, draw.duration, draw.flow});
    demand.duration = std::max(demand.duration, draw.start + draw.duration);
  }
  if (std::isfinite(period)) demand.duration = period;
  for (const auto& [temperature, pulses] : by_temperature) {
    demand.taps.push_back(
        {.amount = Signal::from_pulses(pulses, period), .is_heat = false, .temperature = temperature});
  }
  return demand;
}

Demand Demand::scaled(double factor) const {
  Demand result = *this;
  for (Tap& tap : result.taps) tap.amount = tap.amount.scaled(factor);
  if (is_random()) {
    result.redraw = [draw = redraw, factor](std::uint64_t sample, double length) {
      return draw(sample, length).scaled(factor);
    };
  }
  return result;
}

std::vector<Step> heat_steps(const Demand& demand, double duration, double heat_capacity, const Signal& cold,
                             double hot) {
  Inputs inputs;
  const Reading cold_water = inputs.watch(cold);
  std::vector<Reading> amounts;
  std::vector<Reading> temperatures;
  for (const Tap& tap : demand.taps) {
    amounts.push_back(inputs.watch(tap.amount));
    temperatures.push_back(inputs.watch(tap.temperature.value_or(hot)));
  }
  std::vector<Step> steps;
  for (double time = 0; time < duration;) {
    const double next = inputs.advance_to(time);
    double heat = 0;
    for (std::size_t i = 0; i < amounts.size(); ++i) {
      heat += amounts[i]() * (demand.taps[i].is_heat ? 1 : heat_capacity * (temperatures[i]() - cold_water()));
    }
    steps.push_back({time, heat});
    time = next;
  }
  return steps;
}

}  // namespace thermocline
