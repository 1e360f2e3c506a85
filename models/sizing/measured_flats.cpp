#include <algorithm>
#include <cmath>

#include "models/sizing/rule.hpp"

namespace thermocline {
namespace {

void apply_measured_flats(const Arguments& given, Sizing& result) {
  using enum Dimension;
  const double flats = given.get("flats");
  if (given.get("hot") < given.get("tap")) throw RuleError("hot", "must be at least tap");
  const double heat =
      result.step("daily_heat", "Q = flats × daily_volume × ρc × (tap − cold)",
                  flats * given.get("daily_volume") * rule_heat_capacity * given.rise("cold", "tap"), energy);
  const double load = heat / units::day;
  // Without a power, that of a usual plant.
  result.power = given.get_or("power", 2.5 * load + given.get("loss"));
  const double ratio =
      result.step("load_ratio", "r = (power − loss) × 24 h / Q", (*result.power - given.get("loss")) / load, number);
  if (ratio < 1.25)
    throw RuleError("power", "must be well above the mean load and the loss: 1.5 times the load at least");
  const double stored = result.step(
      "share_of_day", "s = (0.32 + 5.5 / √(Q in kWh)) / √(r − 1.17) − 0.24, and 0.01 at least",
      std::max(0.01, (0.32 + 5.5 / std::sqrt(heat / units::kilowatt_hour)) / std::sqrt(ratio - 1.17) - 0.24), number);
  const double by_sensor =
      result.step("sensor_factor", "f = 0.825 / (1 − 0.7 × sensor)", 0.825 / (1 - 0.7 * given.get("sensor")), number);
  result.volume = result.step("volume", "s × f × Q / (ρc × (hot − cold))",
                              stored * by_sensor * heat / (rule_heat_capacity * given.rise("cold", "hot")), volume);
  if (flats < 5 || flats > 500) result.warn_of_range("the rule was fitted only for 5 to 500 flats");
  if (ratio < 1.49 || ratio > 6.01)
    result.warn_of_range("the rule was fitted only for sources of 1.5 to 6 times the mean load");
  if (given.get("sensor") < 0.1 || given.get("sensor") > 0.5)
    result.warn_of_range("the rule was fitted only for a sensor at 10 to 50 % of the height");
}

}  // namespace

Rule measured_flats_rule() {
  using enum Dimension;
  return {"measured-flats",
          Rule::Sizes::store,
          "A store that is charged from the top at any hour, for 99 % of the days of blocks like metered ones",
          "Thermocline's own, fitted to its sizing curves for the pattern \"measured\"",
          {{"flats", count, Parameter::required, "in the building"},
           {"daily_volume", volume, "120 l", "for each flat, at tap"},
           Parameter::temperature("tap", "45 °C", "at which that volume is stated"),
           Parameter::temperature("hot", "60 °C", "the store"),
           Parameter::cold(),
           {"power", power, "", "of the source; 2.5 times the mean load, and the loss, unless given"},
           {"sensor", share, "25 %", "the height that starts the charge", {0, 0.99}},
           {"loss", power, "0 W", "of the circulation and the pipes", range::not_negative}},
          apply_measured_flats,
          false,
          {.is_for_flats = true, .power = RuleTraits::Power::takes_the_plants, .takes_the_mean_day = true}};
}

}  // namespace thermocline
