#include <fmt/format.h>

#include <algorithm>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/context.hpp"
#include "models/controls/controller.hpp"

namespace thermocline {
namespace {

void check_thermostat(Field field, const Heater& heater, const Scenario& scenario) {
  const Thermostat& thermostat = *heater.control.thermostat;
  const ChargeLoop* loop = loop_of(heater.via);
  const double charge = loop != nullptr ? loop->charge_temperature.value_or(infinity).highest() : infinity;
  const double supply = std::min(heater.source.supply.highest(), charge);
  if (supply <= thermostat.off_above.highest()) {
    field["off_above"].warn(
        {"is {}, and the source supplies at most {}: the thermostat never reaches its cut-out; lower it",
         {degrees(thermostat.off_above.highest()), degrees(supply)}});
  }
  const Place lowest = span_of(heater.via)->first;
  if (scenario.stores()[lowest.tank].nodes > 1 && thermostat.off_sensor_tank == lowest.tank &&
      thermostat.off_sensor < lowest.height - 1e-9) {
    field["sensor"].warn("lies below all the water that this heater warms, so it may never switch off");
  }
  if (const auto& cycle = heater.control.disinfection) {
    if (supply <= cycle->temperature)
      field["disinfection"].warn({"cannot be reached: the source supplies at most {}", {degrees(supply)}});
    if (cycle->temperature < thermostat.off_above.highest())
      field["disinfection"].warn("is cooler than off_above, and lowers the setpoint while it runs");
  }
}

void check_heater(Field field, const Heater& heater, const Scenario& scenario) {
  const auto* network = std::get_if<DistrictHeating>(&heater.source.conversion);
  if (network != nullptr && network->max_return <= scenario.cold_water.lowest()) {
    field["source"]["max_return"].fail("is not above the cold water, so the valve would never open", "raise it");
  }
  if (heater.source.supply.highest() <= scenario.cold_water.lowest())
    field["source"]["supply"].warn("is not above the cold water");
  if (!scenario.has_store() || is_inline(heater.via)) return;
  if (heater.control.thermostat) check_thermostat(field["control"], heater, scenario);
  if (const auto [lowest, highest] = *span_of(heater.via);
      lowest.tank == highest.tank && lowest.height > scenario.stores()[lowest.tank].outlet)
    field["via"].warn("heats only water above the tank's outlet");
  const ChargeLoop* loop = loop_of(heater.via);
  const double power = heater.source.highest_power();
  if (const auto* direct = std::get_if<ViaDirect>(&heater.via);
      direct != nullptr && heater.source.has_own_power() && std::isfinite(power)) {
    const double carried = direct->loop.flow.highest() * scenario.water.heat_capacity() *
                           (heater.source.supply.highest() - scenario.cold_water.lowest());
    if (carried < 0.9 * power && !heater.source.has_cop()) {
      field["via"]["flow"].warn(
          {"carries {} at most, which caps the source's {}; more power changes nothing without more flow",
           {amount(carried, Dimension::power, 3), amount(power, Dimension::power, 3)}});
    }
  }
  if (loop != nullptr && loop->charge_temperature &&
      loop->charge_temperature->highest() > heater.source.supply.highest() + 1e-6) {
    field["via"]["charge_temperature"].warn(
        {"is above the source's supply of {}, and is never reached", {degrees(heater.source.supply.highest())}});
  }
}

void check_tanks(Field root, const Scenario& scenario) {
  if (!scenario.has_store() || !root.findings().errors.empty()) return;
  const std::vector<Field> fields = root["tanks"].given() ? root["tanks"].items() : std::vector{root["tank"]};
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Tank& tank = scenario.stores()[i];
    if (tank.inlet.height > tank.outlet) fields[i]["inlet"].warn("is above the outlet");
    if (tank.role == Role::loop && !(scenario.circulation && stores_drinking_water(scenario.delivery))) {
      fields[i]["role"].fail("is loop, and no stored drinking water circulates",
                             "add \"circulation\", with delivery by a mixing valve or direct");
    }
  }
}

void check_demand(Field root, const Context& context) {
  const Scenario& scenario = context.scenario;
  double changes = 0;
  for (const Tap& tap : scenario.demand.taps) {
    if (tap.temperature && tap.temperature->lowest() <= scenario.cold_water.highest()) {
      root["cold_water"].fail(fmt::format("reaches {}, which is not below a tap's {}",
                                          quantity_text(scenario.cold_water.highest(), Dimension::temperature),
                                          quantity_text(tap.temperature->lowest(), Dimension::temperature)),
                              "check it, and the demand's temperatures");
    }
    changes += tap.amount.changes_within(scenario.simulation.duration);
  }
  constexpr double most_changes = 2e8;
  if (changes > most_changes)
    root["simulation"]["duration"].fail("takes the demand through more than the limit of 200 million changes",
                                        "shorten the run");

  constexpr double coarse_step = 10 * units::minute;
  constexpr double coarse_share = 0.25;
  if (context.row_length >= coarse_step &&
      (!scenario.has_store() || context.largest_row > coarse_share * scenario.volume())) {
    const std::string against = scenario.has_store() ? fmt::format("the busiest draws {:.0f} % of the store",
                                                                   100 * context.largest_row / scenario.volume())
                                                     : "there is no store";
    root["demand"]["profile"].warn(
        fmt::format("has rows of {}, and {}; shorter peaks are hidden, so try \"spread: {{seed: 1}}\"",
                    duration_text(context.row_length), against));
  }
}

}  // namespace

void check_plausibility(Field root, const Context& context) {
  const Scenario& scenario = context.scenario;
  const std::vector<Field> fields = root["heaters"].items();
  std::vector<const Control*> controls;
  for (std::size_t i = 0; i < scenario.heaters.size(); ++i) {
    check_heater(fields[i], scenario.heaters[i], scenario);
    controls.push_back(&scenario.heaters[i].control);
  }
  if (root.findings().errors.empty() && update_order(controls).size() != controls.size()) {
    root["heaters"].fail("wait for each other in a circle of yields_to and backs_up", "let one of them go first");
  }
  check_tanks(root, scenario);
  const auto* exchanger = std::get_if<IdealExchanger>(&scenario.delivery);
  if (exchanger != nullptr && exchanger->return_temperature.highest() < scenario.cold_water.highest()) {
    root["delivery"].warn({"cannot return at {} while the cold water is warmer, and then returns at that",
                           {degrees(exchanger->return_temperature.highest())}});
  }
  check_demand(root, context);
}

}  // namespace thermocline
