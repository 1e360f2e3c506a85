#include <algorithm>
#include <cmath>

#include "engine/base/errors.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::hour;

/// A tank so large that its temperature stays as it is.
Overrides steady(const std::string& temperature, Overrides more) {
  more.insert(more.begin(), {"tank.volume=100000 m3", "tank.initial=" + temperature, "simulation.duration=1 min"});
  return more;
}

std::string heater(const std::string& source, const std::string& via, const std::string& control = "always") {
  return "heaters=[{source: {type: " + source + "}, via: {type: " + via + "}, control: " + control + "}]";
}

class Plant : public OnBothSolvers {};
RUN_ON_BOTH_SOLVERS(Plant);

TEST_P(Plant, RatedCoilGivesItsDatasheetOutputOnAnyGrid) {
  for (const std::string nodes : {"10", "100"}) {
    for (const std::string mixing : {"none", "jet"}) {
      const Trace found = trace({"tank.volume=120 l", "tank.nodes=" + nodes, "tank.inlet_mixing=" + mixing,
                                 "simulation.output_step=10 min",
                                 heater("district-heating, supply: 80 °C", "coil, rating: 34 kW at 80/10/45 °C"),
                                 "demand.draws=[{at: 0 s, flow: 836.64 l/h, for: 3 h}]"});
      EXPECT_NEAR(found.column("heater_power").back(), 34, 0.1);
      EXPECT_NEAR(found.result.final_nodes.back(), 45, 0.1);
    }
  }
}

TEST_P(Plant, WaterBelowACoilStaysCold) {
  for (const std::string ends : {"from: 70 %, to: 40 %", "from: 40 %, to: 70 %"}) {
    const auto nodes = solve({"tank.nodes=10", "tank.initial=10 °C", "simulation.duration=12 h",
                              heater("district-heating, supply: 70 °C", "coil, ua: 500 W/K, flow: 0.1 l/s, " + ends)})
                           .final_nodes;
    for (std::size_t i = 0; i < nodes.size(); ++i) EXPECT_NEAR(nodes[i], i < 4 ? 10 : 70, 0.5) << ends;
  }
}

TEST_P(Plant, ChargingExchangerMeetsItsRatingPoint) {
  const RunResult result =
      solve(steady("10 °C", {heater("district-heating, supply: 65 °C", "exchanger, rating: 50 kW at 65/25/10/55 °C")}));
  EXPECT_NEAR(result.energy.supplied / 60, 50000, 1);
  EXPECT_NEAR(*result.heaters[0].network->mean_return, 25, 1e-3);
  EXPECT_NEAR(result.heaters[0].network->peak_flow, 50000 / (40 * 4.18e6), 1e-9);
}

TEST_P(Plant, ModulatingPumpChargesAtItsSetTemperature) {
  for (const std::string via : {"direct, flow: 900 l/h", "exchanger, ua: 2 kW/K, flow: 900 l/h"}) {
    const RunResult result = solve({"tank.nodes=40", "tank.initial=10 °C", "simulation.duration=1 h",
                                    heater("boiler, power: 6 kW, supply: 80 °C", via + ", charge_temperature: 55 °C")});
    EXPECT_NEAR(result.final_nodes.back(), 55, 0.01) << via;
    EXPECT_NEAR(result.energy.supplied / kwh, 6, 1e-3) << via;
  }
}

TEST_P(Plant, FixedFlowChargesInSeveralPasses) {
  // 6 kW warms 900 l/h by 5.74 K, and the first pass takes 13 min.
  const auto nodes = solve({"tank.nodes=40", "tank.initial=10 °C", "simulation.duration=6 min",
                            heater("heat-pump, capacity: 6 kW", "direct, flow: 900 l/h")})
                         .final_nodes;
  EXPECT_NEAR(nodes.back(), 15.742, 0.01);
}

TEST_P(Plant, NetworkValveKeepsEachLimit) {
  const auto use = [&](const std::string& limit) {
    return solve(steady("20 °C",
                        {heater("district-heating, supply: 70 °C, " + limit, "coil, ua: 500 W/K, flow: 0.1 l/s")}))
        .heaters[0];
  };
  EXPECT_NEAR(use("power: 5 kW").heat / 60, 5000, 0.1);
  EXPECT_NEAR(use("max_flow: 100 l/h").network->peak_flow / units::litre_per_hour, 100, 1e-6);
  const double limited = *use("max_return: 28 °C").network->mean_return;
  EXPECT_GT(limited, 26);
  EXPECT_LT(limited, 28);
  EXPECT_EQ(use("max_return: 15 °C").heat, 0);
}

TEST_P(Plant, MicroBoosterLiftsOnlyWhatTheNetworkCannot) {
  // 50 l/h from 17 to 55 °C, of which the heat pump gives the last 15 K at a COP of 5.
  const HeaterResult primary =
      solve(steady("17 °C", {heater("micro-booster, side: primary, capacity: 2 kW, cop: 5", "direct, flow: 50 l/h")}))
          .heaters[0];
  const double rate = 50 * 4180 / hour;
  EXPECT_NEAR(primary.heat / 60, rate * 38, 0.01);
  EXPECT_NEAR(primary.input / 60, rate * 15 / 5, 0.01);
  EXPECT_NEAR(primary.network->peak_flow / units::litre_per_hour, 50 + 50 * 12.0 / 15, 1e-6);
  // From 10 to 60 °C, with the preheater reaching 37 °C.
  const HeaterResult secondary =
      solve(steady("10 °C", {heater("micro-booster, capacity: 2 kW, cop: 4", "direct, flow: 50 l/h")})).heaters[0];
  EXPECT_NEAR(secondary.input / 60, rate * 23 / 4, 0.01);
}

TEST_P(Plant, BoilerBurnsMoreThanItGives) {
  const HeaterResult boiler =
      solve(steady("20 °C", {heater("boiler, power: 10 kW, efficiency: oil-standard-old", "element")})).heaters[0];
  EXPECT_NEAR(boiler.input / 60, 12500, 1e-6);
}

TEST_P(Plant, DeliveryExchangerReturnsAtItsRatedTemperature) {
  const RunResult result =
      solve(steady("55 °C", {"delivery={type: exchanger, rating: 29.26 kW at 55/17/10/45 °C, max_flow: 2000 l/h}",
                             "demand.draws=[{at: 0 s, flow: 0.2 l/s, for: 1 min, temperature: 45 °C}]"}));
  EXPECT_TRUE(result.verdict.holds);
  EXPECT_NEAR(*result.delivery.mean_return, 17, 1e-3);
}

TEST_P(Plant, IdealExchangersReturnFollowsItsSchedule) {
  // Equal heat in both halves of the minute takes flows of 1/40 and 1/30 from a store at 60 °C.
  const RunResult result =
      solve(steady("60 °C", {"delivery={type: exchanger, return: {daily: {'00:00': 20 °C, '00:00:30': 30 °C}}}",
                             "demand.draws=[{at: 0 s, flow: 0.1 l/s, for: 1 min, temperature: 45 °C}]"}));
  EXPECT_NEAR(*result.delivery.mean_return, (20.0 / 40 + 30.0 / 30) / (1.0 / 40 + 1.0 / 30), 1e-3);
}

TEST_P(Plant, CoilThroughTheStoreFollowsItsEffectiveness) {
  const RunResult result =
      solve(steady("60 °C", {"tank.nodes=9", "delivery={type: coil, ua: 1 kW/K}",
                             "demand.draws=[{at: 0 s, flow: 0.1 l/s, for: 1 min, temperature: 40 °C}]"}));
  EXPECT_NEAR(*result.verdict.min_supply, 60 - 50 * std::exp(-1000.0 / 418), 1e-3);
  EXPECT_NEAR(result.energy.delivered / 60, 418 * 30, 0.01);
}

TEST_P(Plant, InstantaneousHeaterFallsShortByItsMissingPower) {
  const RunResult result = run(Document::parse("{water: {density: 1 kg/l, specific_heat: 4.2 kJ/(kg K)}, heaters: "
                                               "[{source: {type: electric, power: 21 kW}}], "
                                               "demand: ds439-peak, delivery: instantaneous}"),
                               GetParam());
  // Shower and kitchen tap together take 0.24 l/s, twice for 150 s.
  EXPECT_NEAR(*result.verdict.min_supply, 10 + 21000 / (0.24 * 4200), 1e-9);
  EXPECT_NEAR(result.verdict.time_below, 300, 1e-9);
  EXPECT_NEAR(result.energy.unmet, (32340 - 21000) * 300, 1e-3);
  EXPECT_EQ(result.heaters[0].starts, 4U);
}

TEST_P(Plant, DistributionLossIsAShareOfTheDemand) {
  const Ledger energy = solve({"delivery.distribution_loss=20 %",
                               "demand.draws=[{at: 0 s, volume: 50 l, for: 5 min, temperature: 40 °C}]"})
                            .energy;
  EXPECT_NEAR(energy.delivered, 50 * 4180 * 30, 1e-3);
  EXPECT_NEAR(energy.pipe_loss, 10 * 4180 * 30, 1e-3);
}

TEST_P(Plant, CirculationRunsOnlyInItsWindows) {
  const Ledger energy =
      solve(steady("60 °C", {"circulation={flow: 0.05 kg/s, ua: 10 W/K, windows: [06:00-08:00, 23:00-01:00]}",
                             "simulation.duration=1 d"}))
          .energy;
  EXPECT_NEAR(energy.pipe_loss / (4 * hour), 390.6, 0.05);
}

TEST_P(Plant, WallAndWaterConductLikeTwoNodesInAStack) {
  const auto nodes = solve({"tank={volume: 200 l, height: 1 m, nodes: 2, loss: none, initial: [[50 %, 20 °C], [50 %, "
                            "60 °C]], wall: {thickness: 3 mm, conductivity: 50 W/(m K)}}",
                            "water.conductivity=0.6 W/(m K)", "simulation.duration=2 d"})
                         .final_nodes;
  const double conductance = (0.6 * 0.2 + 50 * 0.003 * std::sqrt(4 * M_PI * 0.2)) / 0.5;
  EXPECT_NEAR(nodes[1] - nodes[0], 40 * std::exp(-2 * conductance * 48 * hour / 418000), 0.01);
}

TEST_P(Plant, TwoSensorsStartHighAndStopLow) {
  // Of ten layers the upper sensor calls once seven are cold, and the lower one stops when nine are hot again.
  const Trace found =
      trace({"tank.nodes=100", "demand.draws=[{at: 0 s, flow: 10 l/min, for: 15 min}]", "simulation.duration=5 h",
             heater("district-heating, supply: 60 °C", "direct, flow: 60 l/h",
                    "{sensor: 70 %, off_sensor: 10 %, on_below: 35 °C, off_above: 35.1 °C}")});
  ASSERT_EQ(found.events.size(), 2U);
  EXPECT_NEAR(found.events[0].time / 60, 14.1, 0.1);
  EXPECT_NEAR(*found.result.final_mean, 55, 0.5);
}

TEST_P(Plant, WindowsAndScheduledSetpointsTimeTheCharging) {
  const Trace found = trace({"tank.initial=30 °C", "simulation.duration=1 d",
                             heater("electric, power: 4.18 kW", "element",
                                    "{windows: [02:00-03:00, 12:00-23:00], on_below: {daily: {'00:00': 35 °C, '14:00': "
                                    "55 °C}}, off_above: {daily: {'00:00': 40 °C, '14:00': 60 °C}}}")});
  ASSERT_EQ(found.events.size(), 4U);
  const std::vector<double> times{2 * hour, 2 * hour + 2000, 14 * hour, 14 * hour + 4000};
  for (std::size_t i = 0; i < times.size(); ++i) EXPECT_NEAR(found.events[i].time, times[i], 0.01);
}

TEST_P(Plant, MinimumRunAndRestOutlastTheThermostat) {
  const Trace found = trace({"tank.initial=40 °C", "tank.loss.ua=200 W/K", "simulation.duration=2 h",
                             heater("electric, power: 12 kW, min_run: 10 min, min_rest: 1 h", "element",
                                    "{on_below: 40 °C, off_above: 41 °C}")});
  ASSERT_GE(found.events.size(), 3U);
  EXPECT_NEAR(found.events[1].time, 600, 1e-6);
  EXPECT_NEAR(found.events[2].time, 4200, 1e-6);
}

TEST_P(Plant, LowerElementYieldsToTheUpper) {
  const Trace found(example("year-electric", {"tank.initial=10 °C", "simulation.duration=6 h"}), GetParam());
  ASSERT_EQ(found.events.size(), 4U);
  // The upper element heats 4 of 12 nodes, with a little loss and conduction.
  EXPECT_NEAR(found.events[1].time, 0.19 / 3 * 995 * 4180 * 42.8 / 4500, 20);
  EXPECT_EQ(found.events[2].time, found.events[1].time);
  EXPECT_EQ(found.events[2].heater, 1U);
}

TEST_P(Plant, BackupWaitsUnlessTheMainHeaterIsLockedOut) {
  Overrides plant{"tank.initial=20 °C", "simulation.duration=2 h",
                  "heaters=[{name: main, via: {type: element}, source: {type: heat-pump, source_temperature: 5 °C, "
                  "map: {source: [0 °C, 9 °C], sink: [9 °C, 70 °C], "
                  "capacity: [[1 kW, 1 kW], [1 kW, 1 kW]], cop: [[2, 2], [2, 2]], outside: lock-out}}}, "
                  "{source: {type: electric, power: 2 kW}, control: {backs_up: main, after: 45 min}}]"};
  EXPECT_NEAR(solve(plant).heaters[1].on_time, 75 * 60, 1e-6);
  plant.emplace_back("heaters.0.source.source_temperature=-5 °C");
  EXPECT_NEAR(solve(plant).heaters[1].on_time, 2 * hour, 1e-6);
}

TEST_P(Plant, DisinfectionComesWeeklyAndIsCounted) {
  Overrides plant{"tank.loss.ua=3 W/K", "simulation.duration=15 d",
                  heater("electric, power: 3 kW", "element",
                         "{on_below: 50 °C, off_above: 55 °C, disinfection: {day: tuesday, at: '03:00'}}")};
  const Trace found = trace(plant);
  EXPECT_EQ(found.result.heaters[0].disinfection->reached, 2U);
  EXPECT_NEAR(found.hottest(), 70, 0.02);
  EXPECT_TRUE(std::any_of(found.events.begin(), found.events.end(),
                          [](const SwitchEvent& event) { return event.on && event.time == 27 * hour; }));
  plant.emplace_back("heaters.0.source.power=500 W");
  EXPECT_TRUE(has(solve(plant).warnings, "disinfection temperature in 0 of 2 cycles"));
}

TEST_P(Plant, PriorityReportsTheReheatTime) {
  // The paper's 120 l with y = 0.94, reheated by 10 K at 18 kW.
  const HeaterResult boiler = solve({"tank.volume=112.8 l", "water.specific_heat=4187 J/(kg K)", "tank.initial=50 °C",
                                     "simulation.duration=1 h",
                                     heater("boiler, power: 18 kW", "coil, ua: 5 kW/K, flow: 1500 l/h",
                                            "{on_below: 50 °C, off_above: 60 °C, priority: true}")})
                                  .heaters[0];
  EXPECT_TRUE(boiler.has_priority);
  EXPECT_NEAR(boiler.longest_run, 262.4, 0.1);
}

TEST_P(Plant, SensorTooHighGoesColdAndTooLowCycles) {
  const auto at = [&](const std::string& height) {
    return run(example("sensor-height", {"heaters.0.control.sensor=" + height}), GetParam());
  };
  const RunResult right = at("55 %");
  EXPECT_TRUE(right.verdict.holds);
  EXPECT_FALSE(at("95 %").verdict.holds);
  EXPECT_GT(at("8 %").heaters[0].starts, 4 * right.heaters[0].starts);
}

TEST_P(Plant, HopelessFlowIsASolverErrorThatSaysWhenAndWhere) {
  try {
    (void)solve({"tank.volume=0.01 l", "tank.nodes=1000", "demand.draws=[{at: 1 h, flow: 50 m3/s, for: 1 h}]"});
    FAIL() << "no error";
  } catch (const SolverError& error) {
    EXPECT_TRUE(has(error.what(), "failed at 1:00:00"));
    EXPECT_TRUE(has(error.what(), "°C at the top"));
  }
}

TEST_P(Plant, ChatterIsStoppedByName) {
  try {
    (void)solve({"tank.volume=0.1 l", "tank.loss.ua=20 W/K", "simulation.duration=1 year",
                 heater("electric, power: 3 kW", "element", "{on_below: 59.99 °C, off_above: 60 °C}")});
    FAIL() << "no error";
  } catch (const SolverError& error) {
    EXPECT_TRUE(has(error.what(), "dead band"));
  }
}

class Jet : public OnBothSolvers {
 protected:
  static std::vector<double> after_inflow(const std::string& stream, Overrides more = {}) {
    more.insert(more.begin(),
                {"tank.inlet_mixing=jet", "tank.nodes=50", "simulation.duration=5 min", "streams=[{" + stream + "}]"});
    return solve(more).final_nodes;
  }
};
RUN_ON_BOTH_SOLVERS(Jet);

TEST_P(Jet, PlumeStopsAtItsOwnLevel) {
  const auto nodes = after_inflow("enters: 10 %, leaves: 0 %, flow: 3 l/min, temperature: 45 °C",
                                  {"tank.initial=[[60 %, 20 °C], [60 %, 60 °C]]"});
  EXPECT_NEAR(nodes[31], 60, 1e-3);
  EXPECT_GT(nodes[29], nodes[10] + 0.1);
  EXPECT_LT(nodes[29], 30) << "it has taken in the cold water that it passed";
}

TEST_P(Jet, FasterInflowMixesMore) {
  const auto smeared = [&](const std::string& inlet) {
    const auto nodes = after_inflow("flow: 10 l/min, temperature: 10 °C, " + inlet);
    return std::count_if(nodes.begin(), nodes.end(), [](double node) { return node > 12 && node < 58; });
  };
  EXPECT_GT(smeared("diameter: 12 mm"), smeared("diameter: 25 mm"));
  EXPECT_GT(smeared("diameter: 25 mm"), smeared("diameter: 25 mm, type: diffuser"));
}

TEST_P(Jet, ConvergesWithTheNodeCount) {
  std::vector<double> litres;
  for (const std::string nodes : {"25", "50", "100", "200"}) {
    litres.push_back(*solve({"tank.inlet_mixing=jet", "tank.nodes=" + nodes, "water.conductivity=0.6 W/(m K)",
                             "demand.draws=[{at: 0 s, flow: 10 l/min, for: 30 min}]", "require.setpoint=50 °C"})
                          .verdict.first_failure /
                     6);
  }
  EXPECT_LT(std::abs(litres[3] - litres[2]), 0.6 * std::abs(litres[2] - litres[1]));
  EXPECT_LT(std::abs(litres[2] - litres[1]), 0.6 * std::abs(litres[1] - litres[0]));
  EXPECT_LT(std::abs(litres[3] - litres[2]), 0.01 * 200);
}

}  // namespace
}  // namespace thermocline::test
