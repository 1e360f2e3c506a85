#include "engine/questions/margin/diagnosis.hpp"

#include <algorithm>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/simulation/run/run_warnings.hpp"

namespace thermocline {
namespace {

/// The best that the heaters' supply temperatures and cut-outs let the taps get.
double hottest_reachable(const Scenario& scenario, bool within_cut_out) {
  double hottest = -infinity;
  for (const Heater& heater : scenario.heaters) {
    const auto& thermostat = heater.control.thermostat;
    const ChargeLoop* loop = loop_of(heater.via);
    const double charge = loop != nullptr ? loop->charge_temperature.value_or(infinity).highest() : infinity;
    // A charge loop hands the tank its supply temperature, whatever the sensor further down is set to.
    const bool heats_in_place =
        std::holds_alternative<ViaElement>(heater.via) || std::holds_alternative<ViaCoil>(heater.via);
    const double cut_out = within_cut_out && thermostat && heats_in_place ? thermostat->off_above.highest() : infinity;
    hottest = std::max(hottest, std::min({heater.source.supply.highest(), charge, cut_out}));
  }
  const auto* exchanger = std::get_if<IdealExchanger>(&scenario.delivery);
  return hottest - (exchanger != nullptr ? exchanger->approach : 0);
}

}  // namespace

Finding plain_cause(const Scenario& scenario) {
  const double setpoint = scenario.highest_setpoint();
  const double limit = setpoint - scenario.require.tolerance;
  if (scenario.heaters.empty()) return "there is no heater, and the starting charge is too cold or does not last";
  if (const auto& sent = scenario.delivery_temperature; sent && sent->highest() < limit)
    return {"delivery.temperature is {}, and the taps need {}; raise it",
            {degrees(sent->highest()), degrees(setpoint)}};
  if (const double reachable = hottest_reachable(scenario, false); reachable < limit) {
    return {"the source is too cold: it gives the taps at most {}, and they need {}; raise its supply",
            {degrees(reachable), degrees(setpoint)}};
  }
  if (const double reachable = hottest_reachable(scenario, true); reachable < limit) {
    return {"the thermostat is set too cold: it allows the taps {}, and they need {}; raise off_above",
            {degrees(reachable), degrees(setpoint)}};
  }
  return late_cut_in(scenario);
}

Finding broken_hygiene(const RunResult& run) {
  for (const HygieneCheck& check : run.hygiene ? run.hygiene->checks : std::vector<HygieneCheck>()) {
    if (!check.holds) return "hygiene is not met: " + hygiene_finding(check);
  }
  return {};
}

Finding why_nothing_holds(const Scenario& scenario, const RunResult& run, bool varies_volume) {
  if (!run.verdict.worst) return "the scenario is not valid at larger values";
  if (Finding cause = plain_cause(scenario); !cause.empty()) return cause;
  if (Finding cause = broken_hygiene(run); !cause.empty()) return cause;
  const double limit = run.verdict.worst->setpoint - scenario.require.tolerance;
  const auto by_temperature = [](const Layer& a, const Layer& b) { return a.temperature < b.temperature; };
  if (scenario.has_store()) {
    const std::vector<Layer>& layers = scenario.stores()[series_ends(scenario.stores()).second].initial;
    const double start = std::max_element(layers.begin(), layers.end(), by_temperature)->temperature;
    if (start < limit)
      return {"the store starts too cold, at {}, and is not warm in time for the first draw", {degrees(start)}};
  }
  if (!varies_volume && scenario.has_store())
    return "something else sets the limit: the volume, the charging flow or power, or the thermostat";
  const double needed = run.energy.delivered + run.energy.unmet + run.energy.tank_loss + run.energy.pipe_loss;
  const bool worked_hard = std::any_of(run.heaters.begin(), run.heaters.end(),
                                       [&](const HeaterResult& heater) { return heater.on_time > 0.5 * run.duration; });
  if (worked_hard && run.energy.supplied < needed) {
    return {"the source is too weak: it gives {} on average, and taps and losses take {}",
            {amount(run.energy.supplied / run.duration, Dimension::power, 3),
             amount(needed / run.duration, Dimension::power, 3)}};
  }
  return {"the supply still fails at {}: the controls or the delivery let it fall too far, whatever the size",
          {at_clock(run.verdict.first_failure.value_or(0))}};
}

}  // namespace thermocline
