#include "engine/simulation/run/run_warnings.hpp"

#include <algorithm>

#include "engine/base/amounts.hpp"
#include "engine/base/strings.hpp"
#include "engine/simulation/run/heat_budget.hpp"

namespace thermocline {
namespace {

void warn_of_heater(const HeaterResult& heater, std::vector<Finding>& warnings) {
  if (heater.time_outside_map > 0) {
    warnings.push_back({"heater {} is outside its map for {}; extend the map to the temperatures it meets",
                        {in_quotes(heater.name), lasting(heater.time_outside_map)}});
  }
  if (const auto& record = heater.disinfection; record && record->reached < record->cycles) {
    warnings.push_back(
        {"heater {} reaches the disinfection temperature in {} of {} cycles; give it longer, or more power",
         {in_quotes(heater.name), counted(record->reached), counted(record->cycles)}});
  }
}

void warn_of_unjudged_hygiene(const RunResult& run, std::vector<Finding>& warnings) {
  for (const HygieneCheck& check : run.hygiene->checks) {
    if (check.is_time && run.hygiene->holds && run.duration < units::day - 1)
      warnings.push_back({"{} cannot be judged in less than a day; lengthen the run", {check.description}});
    if (check.name == "return" && !check.worst)
      warnings.emplace_back("the circulation never runs, so its standing water is not judged; give it a flow");
  }
}

}  // namespace

Finding hygiene_finding(const HygieneCheck& check) {
  const auto text = [&](double value) {
    return check.is_time ? Amount{value / units::hour, "h", number_text(value / units::hour, 3)}
                         : fixed_amount(value, "°C", 1);
  };
  if (!check.worst) return check.description + " never occurs";
  return {"{} {} {} at {}, and the limit is {}",
          {check.description, check.is_upper_limit ? "reaches" : "falls to", text(*check.worst), at_clock(check.time),
           text(check.limit)}};
}

Finding late_cut_in(const Scenario& scenario, bool loops_too) {
  const double needed = scenario.highest_setpoint();
  double cut_in = -infinity;
  for (const Heater& heater : scenario.heaters) {
    if (!heater.source.is_on_demand()) continue;
    if (!heater.control.thermostat || (loop_of(heater.via) != nullptr && !loops_too)) return {};
    cut_in = std::max(cut_in, heater.control.thermostat->on_below.highest());
  }
  if (scenario.heaters.empty() || cut_in < 0 || cut_in >= needed - scenario.require.tolerance) return {};
  const Amount tap = degrees(needed);
  return {
      "the cut-in, {}, lies below {} {}, so the store can cool below that with the heater off; set on_below to {} or "
      "more",
      {degrees(cut_in), scenario.require.setpoint ? "the required" : "a tap's", tap, tap}};
}

std::vector<Finding> run_warnings(const Scenario& scenario, const RunResult& run, const RunTally& tally) {
  std::vector<Finding> warnings = findings_of(scenario);
  if (tally.hottest > 100) {
    warnings.push_back({"the tank reaches {}, and boiling is not modelled; give the heater a thermostat or a supply",
                        {fixed_amount(tally.hottest, "°C", 0)}});
  }
  for (const HeaterResult& heater : run.heaters) warn_of_heater(heater, warnings);
  if (run.hygiene) warn_of_unjudged_hygiene(run, warnings);
  if (run.verdict.cold_events > 0) {
    if (Finding cause = late_cut_in(scenario); !cause.empty()) warnings.push_back(std::move(cause));
  } else if (scenario.has_store() && run.verdict.worst && run.duration >= units::day && run.energy.stored_change < 0) {
    if (const HeatBudget budget = heat_budget(scenario, run, tally.began_at); budget.missing() > 0) {
      warnings.push_back(
          {"the plant holds only by draining its starting charge: {}; give it more power or longer windows",
           {budget.finding()}});
    }
  }
  return warnings;
}

}  // namespace thermocline
