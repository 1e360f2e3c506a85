// Cases with closed-form answers. Each guards against a fault that users have met in other tank simulators.
#include <cmath>

#include "models/delivery/taps.hpp"
#include "models/sources/heat_pump.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

class Exact : public OnBothSolvers {
 protected:
  /// Runs with output steps of 1 s, 1 h and 24 h, which must change nothing.
  static Trace exact(Overrides overrides) {
    const RunResult unrecorded = solve(overrides);
    for (const char* step : {"24 h", "1 h"}) {
      overrides.push_back(std::string("simulation.output_step=") + step);
      EXPECT_EQ(trace(overrides).result.final_nodes, unrecorded.final_nodes);
    }
    overrides.emplace_back("simulation.output_step=1 s");
    Trace fine = trace(overrides);
    EXPECT_EQ(fine.result.final_nodes, unrecorded.final_nodes);
    EXPECT_EQ(fine.result.verdict.time_below, unrecorded.verdict.time_below);
    return fine;
  }
};
RUN_ON_BOTH_SOLVERS(Exact);

const std::string element =
    "heaters=[{source: {type: electric, power: 3 kW}, via: {type: element, at: 0 %}, control: always}]";
const std::string thermostat = "heaters.0.control={sensor: 50 %, on_below: 55 °C, off_above: 60 °C}";
const std::string shower = "demand.draws=[{at: 0 s, volume: 50 l, for: 5 min, temperature: 40 °C}]";

TEST_P(Exact, Case01HeatIsConservedAtAnyNodeCount) {
  for (const std::string nodes : {"1", "7", "50"}) {
    const RunResult result =
        exact({element, "tank.nodes=" + nodes, "tank.initial=10 °C", "simulation.duration=13933.3333 s"}).result;
    EXPECT_NEAR(*result.final_mean, 60, 1e-6);
  }
  EXPECT_NEAR(*solve({element, "tank.nodes=1000", "tank.initial=10 °C", "simulation.duration=13933.3333 s"}).final_mean,
              60, 1e-6);
}

const Overrides hot_under_cold{"tank.advection=upwind", "tank.initial=[[49.99999 %, 10 °C], [50.00001 %, 60 °C]]",
                               "streams=[{flow: 10 l/min, temperature: 60 °C}]"};

TEST_P(Exact, LayersMixOnlyOnceTheyMeet) {
  // Two nodes of 100 l are tanks in series until both reach 60 − 50/e after 10 min, and one tank from then on.
  Overrides tank = hot_under_cold;
  tank.insert(tank.end(), {"tank.nodes=2", "simulation.duration=5 min"});
  const RunResult apart = solve(tank);
  EXPECT_NEAR(apart.final_nodes[0], 60 - 50 * std::exp(-0.5), 0.02);
  EXPECT_NEAR(apart.final_nodes[1], 60 - 25 * std::exp(-0.5), 0.02);
  tank.emplace_back("simulation.duration=30 min");
  for (const double node : solve(tank).final_nodes) EXPECT_NEAR(node, 60 - 50 * std::exp(-2), 0.02);
}

TEST_P(Exact, HotInflowUnderColdMatchesTinyEulerSteps) {
  std::vector<double> expected(20, 10.0);
  std::fill(expected.begin() + 10, expected.end(), 60.0);
  constexpr int steps = 50'000;
  for (int step = 0; step < steps; ++step) {  // five nodes' worth of water in all
    for (std::size_t i = expected.size(); i-- > 0;)
      expected[i] += ((i > 0 ? expected[i - 1] : 60) - expected[i]) * 5 / steps;
    std::size_t pool = 1;
    double sum = expected[0];
    while (pool < expected.size() && expected[pool] * static_cast<double>(pool) < sum) sum += expected[pool++];
    std::fill_n(expected.begin(), pool, sum / static_cast<double>(pool));
  }
  Overrides tank = hot_under_cold;
  tank.insert(tank.end(), {"tank.nodes=20", "simulation.duration=5 min"});
  const RunResult result = solve(tank);
  for (std::size_t i = 0; i < expected.size(); ++i) EXPECT_NEAR(result.final_nodes[i], expected[i], 0.03) << i;
}

TEST_P(Exact, Case02CoilObeysTheFirstLaw) {
  const Trace coil(example("coil", {"simulation.output_step=0.01 s", "simulation.duration=1 s"}), GetParam());
  EXPECT_NEAR(coil.column("heater_power")[1] * 1000 / (418 * 50), 0.69765, 1e-4);
  const RunResult result = run(example("coil"), GetParam());
  EXPECT_NEAR(*result.final_mean, 55.757, 0.001);
  const NetworkUse& primary = *result.heaters[0].network;
  EXPECT_NEAR(primary.volume * 4.18e6 * (70 - *primary.mean_return) / (836000 * (*result.final_mean - 20)), 1, 1e-9);
}

TEST_P(Exact, Case03DrawingAndChargingMakeNoOvershoot) {
  const std::string heaters =
      "heaters=[{source: {type: district-heating, supply: 60 °C}, via: {type: direct, flow: 300 l/h}, "
      "control: {always: true, windows: 00:30-02:00}}]";
  for (const std::string scheme : {"upwind", "limited"}) {
    const Trace found =
        exact({"tank.nodes=20", "tank.advection=" + scheme, "demand.draws=[{at: 0 s, flow: 10 l/min, for: 30 min}]",
               heaters, "simulation.duration=90 min"});
    EXPECT_GE(found.coldest(), 10 - 1e-3);
    EXPECT_LE(found.hottest(), 60 + 1e-3);
    EXPECT_LE(found.worst_inversion(), 1e-3);
    EXPECT_GT(*found.result.final_mean, 59);
  }
}

TEST_P(Exact, Case04DrawMayExceedTheTank) {
  EXPECT_NEAR(*exact({"demand.draws=[{at: 0 s, volume: 300 l, for: 60 s}]"}).result.final_mean, 21.157, 0.002);
}

TEST_P(Exact, Case05HighTurnoverStaysStable) {
  const Trace found = exact({"tank.volume=5 l", "tank.nodes=20", "demand.draws=[{at: 0 s, flow: 20 l/min, for: 1 h}]"});
  for (const double node : found.result.final_nodes) EXPECT_NEAR(node, 10, 1e-3);
  EXPECT_GE(found.coldest(), GetParam() == Solver::fast ? 10 - 1e-9 : 10 - 1e-3);
}

TEST_P(Exact, Case06TwoInletsMix) {
  const RunResult result = solve({"tank.nodes=10", "simulation.duration=2 d",
                                  "streams=[{enters: 0 %, flow: 1 l/min, temperature: 10 °C}, {enters: 50 %, flow: 1 "
                                  "l/min, temperature: 40 °C}]"});
  EXPECT_NEAR(result.final_nodes.back(), 25, 1e-3);
  EXPECT_NEAR(result.streams[0].final_outlet, 25, 1e-3);
}

TEST_P(Exact, Case07InversionMixesAndTheReverseStays) {
  const Overrides common{"tank.nodes=10", "simulation.duration=1 h"};
  Overrides inverted = common;
  inverted.emplace_back("tank.initial=[[50 %, 60 °C], [50 %, 20 °C]]");
  for (const double node : exact(inverted).result.final_nodes) EXPECT_NEAR(node, 40, 1e-9);
  Overrides stable = common;
  stable.emplace_back("tank.initial=[[50 %, 20 °C], [50 %, 60 °C]]");
  const std::vector<double> nodes = exact(stable).result.final_nodes;
  for (std::size_t i = 0; i < nodes.size(); ++i) EXPECT_NEAR(nodes[i], i < 5 ? 20 : 60, 1e-9);
}

TEST_P(Exact, Case08HeatStaysAboveItsElement) {
  const std::vector<double> nodes =
      exact({element, "heaters.0.via.at=51 %", "tank.nodes=12", "tank.initial=20 °C", "simulation.duration=1 h"})
          .result.final_nodes;
  for (std::size_t i = 0; i < nodes.size(); ++i) EXPECT_NEAR(nodes[i] - 20, i < 6 ? 0 : 25.84, 0.005);
}

TEST_P(Exact, Case09CoolingDoesNotDependOnTheStep) {
  EXPECT_NEAR(*exact({"tank.loss.ua=2 W/K", "simulation.duration=24 h"}).result.final_mean, 52.5306, 5e-4);
}

TEST_P(Exact, Case10ThermostatSwitchesOnTime) {
  const Trace found = exact({element, thermostat, "tank.initial=55 °C", "simulation.duration=1 h"});
  ASSERT_EQ(found.events.size(), 2U);
  EXPECT_NEAR(found.events[1].time, 1393.33, 0.01);
}

TEST_P(Exact, Case11HysteresisGivesBothPeriods) {
  const Trace found =
      exact({element, thermostat, "tank.initial=55 °C", "tank.loss.ua=2 W/K", "simulation.duration=17 h"});
  ASSERT_EQ(found.events.size(), 4U);
  EXPECT_NEAR(found.events[2].time - found.events[1].time, 55816, 4);
  EXPECT_NEAR(found.events[3].time - found.events[2].time, 1429.1, 0.1);
}

TEST_P(Exact, Case11EverySourceKeepsBothThresholds) {
  for (const std::string source : {"boiler, power: 3 kW", "heat-pump, supply: 70 °C, capacity: 3 kW",
                                   "micro-booster, supply: 70 °C, capacity: 3 kW", "district-heating, supply: 70 °C"}) {
    const Trace found =
        trace({"heaters=[{source: {type: " + source + "}, via: {type: coil, ua: 500 W/K, flow: 0.1 l/s}}]", thermostat,
               "tank.initial=55 °C", "tank.loss.ua=2 W/K", "simulation.duration=24 h", "simulation.output_step=1 s"});
    ASSERT_EQ(found.events.size(), 4U) << source;
    EXPECT_NEAR(found.events[2].time - found.events[1].time, 55816, 4) << source;
    EXPECT_NEAR(found.hottest(), 60, 0.005) << source;
    EXPECT_NEAR(found.coldest(), 55, 0.005) << source;
  }
}

TEST(ExactInput, Case12ZeroDeadBandIsRefusedByName) {
  const std::string error =
      refusal(plain_tank({element, thermostat, "heaters.0.control.on_below=60 °C", "simulation.duration=1 h"}));
  EXPECT_TRUE(has(error, "heaters.0.control.on_below leaves no dead band"));
}

TEST_P(Exact, Case13ShortDrawIsNotLost) {
  EXPECT_NEAR(
      *exact({"demand.draws=[{at: '07:00:20', volume: 10 l, for: 60 s}]", "simulation.duration=8 h"}).result.final_mean,
      57.561, 0.001);
}

TEST_P(Exact, Case14UpwindNodesActAsTanksInSeries) {
  for (const auto& [nodes, litres] : {std::pair{1, 102.17}, {6, 169.70}, {12, 180.44}, {50, 191.62}}) {
    const Verdict verdict =
        exact({"tank.advection=upwind", "tank.nodes=" + std::to_string(nodes),
               "demand.draws=[{at: 0 s, flow: 10 l/min, for: 30 min}]", "require={setpoint: 40 °C, tolerance: 0 K}"})
            .result.verdict;
    EXPECT_NEAR(*verdict.first_failure / 6, litres, GetParam() == Solver::fast ? 0.1 : 0.01);
    EXPECT_NEAR(verdict.volume_below / units::litre, 300 - litres, 0.1);
  }
}

TEST_P(Exact, Case15MixingValveHasNoSingularity) {
  EXPECT_DOUBLE_EQ(hot_share(40, 60, 10), 0.6);
  for (const double supply : {40, 35, 10, 8}) {
    EXPECT_EQ(hot_share(40, supply, 10), 1);
    const RunResult result = solve({shower, "tank.initial=" + std::to_string(supply) + " °C"});
    EXPECT_NEAR(result.delivery.hot_volume / units::litre, 50, 1e-6);
  }
}

TEST_P(Exact, Case16TapVolumeIsNotTankVolume) {
  for (const double start : {60, 70}) {
    const RunResult result = exact({shower, "tank.initial=" + std::to_string(start) + " °C"}).result;
    EXPECT_NEAR(result.energy.delivered / kwh, 1.7417, 1e-4);
    EXPECT_NEAR(start - *result.final_mean, 7.5, 1e-6);
  }
}

TEST_P(Exact, Case17UnmetDemandShows) {
  const RunResult result = exact({shower, "tank.initial=35 °C", "tank.volume=1000 m3", "tank.nodes=4"}).result;
  EXPECT_NEAR(result.energy.unmet / kwh, 0.2903, 1e-4);
  EXPECT_FALSE(result.verdict.holds);
  EXPECT_EQ(result.verdict.first_failure, 0);
  EXPECT_NEAR(result.verdict.volume_below / units::litre, 50, 1e-9);
}

TEST_P(Exact, Case18HeatPumpKeepsUpWithTheTank) {
  for (const std::string via : {"element", "direct, flow: 600 l/h", "coil, ua: 800 W/K, flow: 900 l/h"}) {
    const RunResult result =
        exact({"heaters=[{source: {type: heat-pump, supply: 70 °C, capacity: 5 kW, cop: 3}, via: {type: " + via + "}}]",
               thermostat, "tank.initial=20 °C", "simulation.duration=4 h"})
            .result;
    EXPECT_NEAR(result.heaters[0].input / kwh, 3.096, 0.001);
    EXPECT_NEAR(*result.heaters[0].seasonal_cop, 3, 1e-9);
  }
}

TEST_P(Exact, Case19MapIsNeverExtrapolated) {
  Overrides plant{
      "heaters=[{via: {type: element}, control: always, source: {type: heat-pump, source_temperature: -20 °C, map: "
      "{source: [0 °C, 10 °C], sink: [20 °C, 60 °C], capacity: [[2 kW, 2 kW], [3 kW, 3 kW]], cop: [[3, 3], [4, 4]]}}}]",
      "tank.initial=30 °C", "simulation.duration=1 h"};
  const RunResult clamped = solve(plant);
  EXPECT_NEAR(clamped.heaters[0].heat / kwh, 2, 1e-9);
  EXPECT_NEAR(*clamped.heaters[0].seasonal_cop, 3, 1e-9);
  EXPECT_NEAR(clamped.heaters[0].time_outside_map, 3600, 1e-6);
  EXPECT_TRUE(has(clamped.warnings, "outside its map for 1 h"));

  plant.insert(plant.end(), {"heaters.0.source.source_temperature=-70 °C", "tank.initial=50 °C"});
  EXPECT_LT(*solve(plant).heaters[0].seasonal_cop, 323.15 / 120);
  plant.emplace_back("heaters.0.source.map.outside=lock-out");
  const RunResult locked = solve(plant);
  EXPECT_EQ(locked.heaters[0].heat, 0);
  EXPECT_EQ(locked.heaters[0].time_outside_map, 3600);
}

TEST_P(Exact, Case20PartsWorkAtAnyHeightOnTheTank) {
  for (const int nodes : {1, 2, 7, 12}) {
    for (const int boundary : {0, nodes / 2, nodes}) {
      const std::string height = std::to_string(100.0 * boundary / nodes + (boundary < nodes ? 1e-6 : 0)) + " %";
      const RunResult result =
          solve({element, "heaters.0.via.at=" + height,
                 "heaters.0.control={on_below: 25 °C, off_above: 30 °C, sensor: " + height + "}",
                 "tank.nodes=" + std::to_string(nodes), "tank.initial=20 °C", "simulation.duration=1 h"});
      const int heated = nodes - std::min(boundary, nodes - 1);
      EXPECT_NEAR(result.energy.supplied, 836000.0 * 10 * heated / nodes, 200) << nodes << " nodes, " << height;
    }
  }
  const std::vector<double> halves =
      solve({element, "heaters.0.via.at=50 %", "tank.nodes=2", "simulation.duration=1 min"}).final_nodes;
  EXPECT_EQ(halves[0], 60);
  EXPECT_TRUE(has(refusal(plain_tank({element, "heaters.0.via.at=101 %", "simulation.duration=1 h"})),
                  "heaters.0.via.at is 101 %, which is above the tank"));
}

TEST_P(Exact, Case21LossHasTheSameUnitsEitherWay) {
  for (const std::string loss : {"{ua: 2 W/K}", "{standing_loss: 2.16 kWh/d, at: 45 K}", "{standing_loss: 90 W}",
                                 "{u_value: 0.5 W/(m2 K), area: 4 m2}"}) {
    for (const std::string nodes : {"1", "12", "200"}) {
      EXPECT_NEAR(solve({"tank.loss=" + loss, "tank.nodes=" + nodes, "simulation.duration=1 s"}).energy.tank_loss, 80,
                  1e-3);
    }
  }
}

TEST_P(Exact, Case22CirculationLosesItsPipesHeat) {
  const RunResult result =
      solve({"circulation={flow: 0.05 kg/s, ua: 10 W/K, to: 0 %}", "tank.nodes=20", "simulation.duration=20 min"});
  EXPECT_NEAR(result.energy.pipe_loss / 1200, 390.6, 0.05);
  EXPECT_NEAR(result.final_nodes.front(), 58.131, 0.01);
}

}  // namespace
}  // namespace thermocline::test
