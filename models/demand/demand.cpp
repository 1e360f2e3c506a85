#include "models/demand/demand.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "models/inputs.hpp"

namespace thermocline {

namespace {

/// Draws that follow each other, as one tap whose temperature changes.
struct Lane {
  std::vector<Pulse> pulses;
  std::vector<Step> temperatures;
};

/// As few lanes as there are ever draws at once.
std::vector<Lane> lanes_of(std::vector<Draw> draws) {
  std::stable_sort(draws.begin(), draws.end(), [](const Draw& a, const Draw& b) { return a.start < b.start; });
  std::vector<Lane> lanes;
  std::multimap<double, std::size_t> free_from;
  for (const Draw& draw : draws) {
    std::size_t lane = lanes.size();
    if (!free_from.empty() && free_from.begin()->first <= draw.start) {
      lane = free_from.begin()->second;
      free_from.erase(free_from.begin());
    } else {
      lanes.emplace_back();
    }
    lanes[lane].pulses.push_back({draw.start, draw.duration, draw.flow});
    lanes[lane].temperatures.push_back({draw.start, *draw.temperature});
    free_from.emplace(draw.start + draw.duration, lane);
  }
  return lanes;
}

}  // namespace

Demand Demand::from_draws(const std::vector<Draw>& draws, double period) {
  constexpr std::size_t few_temperatures = 8;
  Demand demand;
  std::set<std::optional<double>> temperatures;
  for (const Draw& draw : draws) {
    if (temperatures.size() <= few_temperatures) temperatures.insert(draw.temperature);
    demand.duration = std::max(demand.duration, draw.start + draw.duration);
  }
  if (std::isfinite(period)) demand.duration = period;

  // Every tap costs time at every event, so many temperatures share a few.
  std::map<std::optional<double>, std::vector<Pulse>> by_temperature;
  std::vector<Draw> in_lanes;
  for (const Draw& draw : draws) {
    if (temperatures.size() > few_temperatures && draw.temperature && draw.duration > 0 &&
        draw.start + draw.duration <= period) {
      in_lanes.push_back(draw);
    } else {
      by_temperature[draw.temperature].push_back({draw.start, draw.duration, draw.flow});
    }
  }
  for (const auto& [temperature, pulses] : by_temperature)
    demand.taps.push_back({Signal::from_pulses(pulses, period), false, temperature});
  for (Lane& lane : lanes_of(std::move(in_lanes)))
    demand.taps.push_back(
        {Signal::from_pulses(lane.pulses, period), false, Signal(std::move(lane.temperatures), period)});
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
  if (any_day) result.any_day = [draw = any_day, factor](std::uint64_t sample) { return draw(sample).scaled(factor); };
  if (by_hour) {
    result.by_hour = [count = by_hour, factor](std::uint64_t sample, std::span<float> amounts) {
      count(sample, amounts);
      for (float& amount : amounts) amount *= static_cast<float>(factor);
    };
  }
  result.assumed.daily_volume *= factor;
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
