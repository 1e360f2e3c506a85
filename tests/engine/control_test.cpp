#include <algorithm>
#include <cmath>

#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::hour;

class Controls : public OnBothSolvers {
 protected:
  static RunResult run_of(const std::string& name, const Overrides& overrides = {}) {
    return run(fault("plants/" + name, overrides), GetParam());
  }
};
RUN_ON_BOTH_SOLVERS(Controls);

TEST_P(Controls, ChargingTemperatureIsHeld) {
  EXPECT_NEAR(Trace(fault("plants/substation-overshoot"), GetParam()).hottest(), 55, 0.5);
  EXPECT_NEAR(Trace(fault("plants/charge-temperature"), GetParam()).hottest(), 60, 0.5);
  EXPECT_NEAR(Trace(example("substation"), GetParam()).hottest(), 58, 0.5);
}

TEST_P(Controls, ThrottledNetworkPassesOnlyTheFlowThatTheChargeNeeds) {
  // The pump's 418 W/K from 45 to 55 °C take 4,180 W, in a store too large to warm.
  const auto network_of = [&](const std::string& via) {
    const RunResult found = solve({"tank.volume=1e5 m3", "tank.initial=45 °C", "simulation.duration=1 h",
                                   "heaters=[{source: {type: district-heating, supply: 85 °C}, control: always, via: "
                                   "{flow: 0.1 l/s, charge_temperature: 55 °C, " +
                                       via + "}}]"});
    EXPECT_NEAR(found.heaters[0].heat / hour, 4180, 0.1);
    return *found.heaters[0].network;
  };
  EXPECT_NEAR(network_of("type: direct").peak_flow / units::litre, 0.025, 1e-6);
  // A counter-flow exchanger passes UA times the logarithmic mean of its two ends.
  const NetworkUse use = network_of("type: exchanger, ua: 300 W/K, flow_exponent: 0");
  const double cold_end = *use.mean_return - 45;
  EXPECT_NEAR(300 * (30 - cold_end) / std::log(30 / cold_end), 4180, 1);
}

TEST_P(Controls, CirculationRaisesTheReturnOfAStationAndOfACoil) {
  const RunResult station = run_of("fresh-water-station");
  EXPECT_NEAR(*station.circulation->mean_return, 55.4, 0.2);
  EXPECT_GT(*station.delivery.mean_return, 25);
  // At 20 l/h the coil's water leaves at the store's own 55 to 60 °C, and the pipes leave it 17.3 % of its excess.
  const RunResult coil = run_of("circulation-coil");
  EXPECT_NEAR(*coil.circulation->mean_return, 20 + 0.173 * 38, 0.6);
  // The coil's flow is then the taps' and the loop's 480 l.
  EXPECT_GT(coil.delivery.hot_volume / units::litre, 480 + 200);
  EXPECT_GT(*coil.delivery.mean_return, 15);
}

TEST_P(Controls, HeaterMayServeDisinfectionAlone) {
  const Trace found(fault("plants/disinfection-only"), GetParam());
  EXPECT_GT(found.result.heaters[0].heat, 10 * found.result.heaters[1].heat);
  EXPECT_GT(found.result.heaters[1].starts, 0U);
  for (const SwitchEvent& event : found.events) {
    EXPECT_TRUE(event.heater == 0 || std::abs(event.time - (6 * units::day + 3 * hour)) <= hour) << event.time;
  }
}

TEST_P(Controls, DefaultCutInFollowsTheSchedule) {
  const HeaterResult element = run_of("setpoint-schedule").heaters[0];
  EXPECT_EQ(element.starts, 1U);
  EXPECT_NEAR(element.heat / kwh, 1, 1e-6);
}

TEST_P(Controls, WithTwoSensorsStoppingWins) {
  const RunResult ordinary = run_of("two-sensor-refused");
  EXPECT_GT(ordinary.heaters[0].starts, 2U);
  EXPECT_LT(ordinary.heaters[0].starts, 40U);
  // Both sensors have their say at 45 °C, and the heater waits until the lower one is a kelvin below its 40 °C.
  const Trace waiting = trace({"tank.initial=45 °C", "tank.loss.ua=2 W/K", "simulation.duration=33 h",
                               "heaters=[{source: {type: electric, power: 3 kW}, control: {sensor: 60 %, on_below: 50 "
                               "°C, off_sensor: 20 %, off_above: 40 °C}}]"});
  ASSERT_EQ(waiting.events.size(), 2U);
  EXPECT_NEAR(waiting.events[0].time, 418000 * std::log(25.0 / 19), 20);
}

TEST_P(Controls, NoWarningOfAKeyThatWasNeverSet) { EXPECT_TRUE(run_of("fahrenheit-supply").warnings.empty()); }

TEST_P(Controls, LimitsAndPrimaryFlowAreSignals) {
  const Folder folder;
  const std::string halves = "{file: " + folder.write("flow.txt", "360\n180\n") + ", unit: l/h, step: 1 h}";
  const auto litres = [&](const std::string& source, const std::string& via) {
    return solve({"tank.volume=1e5 m3", "tank.initial=30 °C", "simulation.duration=2 h",
                  "heaters=[{source: {type: district-heating, supply: 70 °C" + source +
                      "}, control: always, via: " + via + "}]"})
               .heaters[0]
               .network->volume /
           units::litre;
  };
  EXPECT_NEAR(litres(", max_flow: " + halves, "{flow: 900 l/h}"), 540, 0.01);
  EXPECT_NEAR(litres("", "{type: exchanger, ua: 900 W/K, flow: 400 l/h, primary_flow: " + halves + "}"), 540, 0.01);
  EXPECT_NEAR(litres(", max_return: {daily: {00:00: 60 °C, 01:00: 25 °C}}", "{flow: 900 l/h}"), 900, 0.01);

  // With no store, the taps ask for more than the primary flow can bring.
  Document tankless = plain_tank(
      {"delivery=instantaneous", "demand.draws=[{at: 0 s, for: 2 h, flow: 1 l/s}]",
       "heaters=[{source: {type: district-heating, supply: 70 °C}, via: {ua: 900 W/K, primary_flow: " + halves +
           "}}]"});
  tankless.erase("tank");
  EXPECT_NEAR(run(tankless, GetParam()).heaters[0].network->volume / units::litre, 540, 0.01);
}

TEST_P(Controls, LagDelaysTheFirstHeat) {
  // Case 10, five minutes later.
  const Trace found = trace(
      {"tank.initial=55 °C", "simulation.duration=1 h",
       "heaters=[{source: {type: electric, power: 3 kW, lag: 5 min}, control: {on_below: 55 °C, off_above: 60 °C}}]"});
  EXPECT_NEAR(found.events.at(1).time, 1393.3 + 300, 0.1);
  EXPECT_NEAR(found.result.heaters[0].heat, 4.18e6, 10);
}

TEST_P(Controls, SourceStopsBelowItsLeastPower) {
  // 418 W/K at 60 °C give a mixed store less than 2,090 W from 55 °C on.
  const RunResult found = solve({"tank.initial=50 °C", "simulation.duration=6 h",
                                 "heaters=[{source: {type: boiler, power: 20.9 kW, supply: 60 °C, min_power: 10 %}, "
                                 "via: {flow: 0.1 l/s}, control: always}]"});
  EXPECT_NEAR(*found.final_mean, 55, 1e-3);
  EXPECT_EQ(found.heaters[0].starts, 1U);
  EXPECT_NEAR(found.heaters[0].on_time, 2000 * std::log(2.0), 1);
}

}  // namespace
}  // namespace thermocline::test
