#include "models/demand/standards.hpp"

#include <stdexcept>

#include "models/demand/din4708.hpp"
#include "models/demand/ds439.hpp"
#include "models/demand/ecosizer_days.hpp"
#include "models/demand/rating_cycles.hpp"

namespace thermocline {

const std::vector<std::string>& standard_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all{"ds439-peak", "ds439-day", "ds439", "csn-06-0320", "din-4708"};
    for (const EuCycle& cycle : eu_cycles()) all.emplace_back(cycle.name);
    for (const UsPattern& pattern : us_patterns()) all.emplace_back(pattern.name);
    all.insert(all.end(), {"ecosizer", "ecosizer-mean"});
    return all;
  }();
  return names;
}

Signal csn_day_shape() {
  using units::hour;
  return Signal(
      {{0, 0}, {5 * hour, 0.35 / (12 * hour)}, {17 * hour, 0.50 / (3 * hour)}, {20 * hour, 0.15 / (4 * hour)}},
      units::day);
}

Demand standard_demand(std::string_view name, const StandardInputs& inputs) {
  if (name == "ds439-peak") return Demand::from_draws(ds439::peak());
  if (name == "ds439-day") return Demand::from_draws(ds439::day(), units::day);
  if (name == "ds439") return {Demand::from_draws(ds439::twelve_hours(), units::day / 2).taps, units::day};
  if (name == "csn-06-0320") return {{{csn_day_shape().scaled(inputs.size * csn_daily_heat), true, 55.0}}, units::day};
  if (name == "din-4708")
    return {{{Signal(din4708::heat_steps(inputs.size)), true, 45.0}}, din4708::period(inputs.size)};
  if (name == "ecosizer" || name == "ecosizer-mean") {
    const Signal shape = name == "ecosizer" ? ecosizer::design_day() : ecosizer::mean_day();
    return {{{shape.scaled(inputs.size * ecosizer::usual_volume), false, ecosizer::usual_tap}}, units::day};
  }
  for (const EuCycle& cycle : eu_cycles()) {
    if (cycle.name == name) return Demand::from_draws(cycle.draws(inputs.heat_capacity), units::day);
  }
  for (const UsPattern& pattern : us_patterns()) {
    if (pattern.name == name) return Demand::from_draws(pattern.draws(), units::day);
  }
  throw std::invalid_argument("there is no standard demand named " + std::string(name));
}

}  // namespace thermocline
