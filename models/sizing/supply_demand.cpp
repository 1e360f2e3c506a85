#include <algorithm>
#include <cmath>

#include "models/sizing/curves.hpp"

namespace thermocline {
namespace {

using enum Dimension;

/// Each day is balanced by itself, and the worst day counts: the method knows no storage from one day to the next.
CurveGap worst_day(const Arguments& given) {
  std::vector<Step> steps = given.demand;
  steps.push_back({given.demand_duration, 0});
  const Signal demand(std::move(steps));
  const double period = given.charging.empty() ? std::min(given.demand_duration, units::day) : units::day;
  CurveGap worst;
  for (int day = 0; day < std::max(1.0, std::floor(given.demand_duration / period + 1e-9)); ++day) {
    const CurveGap found = curve_gap(demand.starting_at(day * period), period, given.get("loss"), given.charging);
    worst = {std::max(worst.gap, found.gap), std::max(worst.heat, found.heat), std::max(worst.power, found.power)};
  }
  return worst;
}

void apply(const Arguments& given, Sizing& result) {
  if (given.has("gap")) {
    // A gap that is read off a chart includes whatever reserve was drawn into it.
    size_from_gap(given.get("gap"), 0, given, result);
    if (!given.has("daily_heat")) return;
    const CurveGap day = curve_gap(given.get("daily_heat") / units::day, units::day, 0, given.charging);
    result.power = result.step("power", "the steepest slope of the supply curve", day.power, power);
    return;
  }
  if (given.demand.empty()) throw RuleError("demand", "is missing, as is gap", true);
  const CurveGap worst = worst_day(given);
  result.step("period_heat", "demand and loss on the busiest day", worst.heat, energy);
  size_from_gap(worst.gap, given.get("reserve") * worst.heat, given, result);
  result.power = result.step("power", "the steepest slope of the supply curve", worst.power, power);
  if (given.get("reserve") < 0.15) result.warnings.emplace_back("the paper asks for a reserve of at least 15 %");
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
          apply};
}

}  // namespace thermocline
