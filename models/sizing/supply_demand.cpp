#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/sizing/curves.hpp"

namespace thermocline {
namespace {

using enum Dimension;

/// The time that holds every different period: a repeating demand goes on until it starts a period afresh.
double span_to_search(const Arguments& given, double period) {
  if (!given.demand_repeats || period < units::day) return given.demand_duration;
  const auto in_step = std::lcm(std::llround(given.demand_duration), std::llround(period));
  return std::max(given.demand_duration, std::min(static_cast<double>(in_step), units::year));
}

/// Each period is balanced by itself, and the worst counts: the method knows no storage from one day to the next.
CurveGap worst_period(const Arguments& given, double period) {
  std::vector<Step> steps = given.demand;
  if (!given.demand_repeats) steps.push_back({given.demand_duration, 0});
  const Signal demand(std::move(steps), given.demand_repeats ? given.demand_duration : infinity);
  const double span = span_to_search(given, period);
  CurveGap worst;
  for (int day = 0; day * period < span - time_resolution; ++day) {
    const CurveGap found = curve_gap(demand.starting_at(day * period), period, given.get("loss"), given.charging);
    worst = {std::max(worst.gap, found.gap), std::max(worst.heat, found.heat), std::max(worst.power, found.power)};
  }
  return worst;
}

void apply_supply_demand(const Arguments& given, Sizing& result) {
  if (given.has("gap")) {
    // A gap that is read off a chart includes whatever reserve was drawn into it.
    size_from_gap(given.get("gap"), 0, given, result);
    if (!given.demand.empty()) add_warning(result, "gap is given, so the demand has no effect");
    if (!given.has("daily_heat") && given.charging.empty()) return;
    const CurveGap day = curve_gap(given.get("daily_heat") / units::day, units::day, 0, given.charging);
    result.power = result.step("power", "the steepest slope of the supply curve", day.power, power);
    return;
  }
  if (given.demand.empty()) throw RuleError("demand", "is missing, as is gap", true);
  const double period =
      result.step("period", "a day, or a shorter demand's own length if the supply is continuous",
                  given.charging.empty() ? std::min(given.demand_duration, units::day) : units::day, time);
  const CurveGap worst = worst_period(given, period);
  result.step("period_heat", "demand and loss in the busiest period", worst.heat, energy);
  size_from_gap(worst.gap, given.get("reserve") * worst.heat, given, result);
  result.power = result.step("power", "the steepest slope of the supply curve", worst.power, power);
  if (given.get("reserve") < 0.15) add_warning(result, "the paper asks for a reserve of at least 15 %");
}

}  // namespace

Rule supply_demand_rule() {
  return {"supply-demand",
          Rule::Sizes::store,
          "The largest gap between cumulative supply and demand, for any demand",
          "Vavřička, Vytápění, větrání, instalace 27(1), 2018",
          {{.name = "demand",
            .fallback = "",
            .help = "a standard's name, or any demand as in a scenario",
            .kind = Parameter::Kind::demand},
           charging_parameter(),
           {"reserve", share, "15 %", "of the day's heat, kept in store for days that differ", range::fraction},
           {"loss", share, "0 %", "lost evenly through the day, as a share of the demand", {0, 10}},
           {"gap", energy, "", "instead of a demand: the largest gap, read off a chart"},
           {"daily_heat", energy, "", "with gap: the heat that the charging periods share"},
           Parameter::temperature("hot", "55 °C", "the store"),
           Parameter::cold()},
          apply_supply_demand};
}

}  // namespace thermocline
