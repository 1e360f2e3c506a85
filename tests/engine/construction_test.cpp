// Walls and coils that hold heat, inlets that point along the tank, and the ordinary construction.
#include <cmath>
#include <numbers>

#include "engine/output/json.hpp"
#include "engine/questions/margin/margin.hpp"
#include "engine/simulation/run/run.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

class ExactMetal : public OnBothSolvers {};
RUN_ON_BOTH_SOLVERS(ExactMetal);

const std::string one_element = "heaters=[{source: {type: electric, power: 3 kW}, control: always}]";

TEST_P(ExactMetal, Case28WaterAndWallHoldTheHeat) {
  const std::string until_hot =
      R"(heaters.0.source.power={daily: {"00:00": 3 kW, "03:57:46": 2 kW, "03:57:47": 0 kW}})";
  const Overrides tank{one_element, "tank.initial=10 °C", "tank.wall={heat_capacity: 20 kJ/K}"};
  Overrides heating = tank;
  heating.emplace_back("simulation.duration=14266.6667 s");
  const RunResult heated = solve(heating);
  EXPECT_NEAR(heated.energy.stored_change, (836'000 + 20'000) * 50.0, 1);
  EXPECT_NEAR(*heated.final_mean, 60, 0.005) << "the wall lags by seconds";
  Overrides resting = tank;
  resting.insert(resting.end(), {until_hot, "simulation.duration=8 h"});
  EXPECT_NEAR(*solve(resting).final_mean, 60, 1e-4);
}

TEST_P(ExactMetal, AWallLagsAsItsFilmSays) {
  // In 2 h of steady heating the lag settles at rate × τ, with τ = C_wall / (h A); the water is ahead by its share.
  const double diameter = std::cbrt(4 * 0.2 / (std::numbers::pi * 2.5));
  const double area = std::numbers::pi * diameter * diameter * (2.5 + 0.5);
  const double rate = 3000 / (836e3 + 100e3);
  const double lag = rate * 100e3 / (100 * area);
  const RunResult result = solve({one_element, "tank.initial=10 °C", "tank.aspect_ratio=2.5", "simulation.duration=2 h",
                                  "tank.wall={heat_capacity: 100 kJ/K, film: 100 W/(m2 K)}"});
  EXPECT_NEAR(*result.final_mean, 10 + rate * 7200 + lag * 100 / 936, 0.002);
}

TEST_P(ExactMetal, AFlushedTankGivesUpTheHeatOfWallAndCoil) {
  const double diameter = std::cbrt(4 * 0.2 / (std::numbers::pi * 2.5));
  const double area = std::numbers::pi * diameter * diameter * (2.5 + 0.5);
  const std::vector<std::pair<std::string, double>> materials{
      {"steel", 7800 * 450}, {"stainless-steel", 7900 * 500}, {"copper", 8900 * 380}, {"plastic", 910 * 1800}};
  const std::string heaters =
      "heaters=[{source: {type: boiler, power: 9 kW}, control: {windows: 20:00-21:00},"
      " via: {type: coil, ua: 500 W/K, content: 5 l, heat_capacity: 4 kJ/K}}]";
  for (const auto& [material, per_volume] : materials) {
    const RunResult result =
        solve({"tank.nodes=20", "tank.aspect_ratio=2.5", "tank.wall={thickness: 3 mm, material: " + material + "}",
               heaters, "streams=[{flow: 10 l/min, temperature: 10 °C}]", "simulation.duration=3 h"});
    EXPECT_NEAR(result.energy.delivered / (50 * (836e3 + 0.003 * area * per_volume + 5 * 4180 + 4000)), 1, 1e-4);
  }
}

TEST(Metal, AWallWithoutAMaterialHoldsNoHeat) {
  const Overrides heating{one_element, "tank.initial=10 °C", "simulation.duration=13933.3333 s",
                          "tank.wall={thickness: 5 mm}"};
  EXPECT_NEAR(*run(plain_tank(heating)).final_mean, 60, 1e-6);
}

TEST(Metal, APausedRunKeepsItsWall) {
  const Scenario scenario = read_scenario(example("electric"));
  thermocline::Run whole(scenario, {.solver = Solver::fast});
  whole.advance_to(7 * 3600 + 8 * 60);
  const RunState state = RunState::load(whole.state().save());
  EXPECT_NE(state.metal, state.temperatures);
  thermocline::Run resumed(scenario, state, {.solver = Solver::fast});
  whole.advance_to(units::day);
  resumed.advance_to(units::day);
  EXPECT_EQ(resumed.state(), whole.state());
}

/// How high, in m, cold water has reached after some seconds in a tall hot tank.
double cooled_height(const std::string& inlet, const std::string& flow) {
  const std::vector<double> nodes =
      run(plain_tank({"tank={volume: 400 l, height: 2 m, nodes: 100, loss: none, initial: 60 °C, inlet: " + inlet + "}",
                      "demand.draws=[{at: 0 s, volume: 2 l, flow: " + flow + "}]", "simulation.duration=30 s"}))
          .final_nodes;
  // Nine tenths of the cold that has come in lies below this height.
  double deficit = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    deficit += (60 - nodes[i]) * 4;
    if (deficit > 0.9 * 2 * 50) return 0.02 * static_cast<double>(i + 1);
  }
  return 2;
}

TEST(Inlets, APipeFromBelowMakesAFountainOfTurnersHeight) {
  for (const double litres : {10.0, 20.0}) {
    // z = 1.74 u √(d / g′), with Δρ/ρ = 0.0168 between 10 and 60 °C.
    const double speed = litres / 6e4 / (std::numbers::pi * 1e-4);
    const double height = 1.74 * speed * std::sqrt(0.02 / (9.81 * 0.0168));
    const std::string flow = std::to_string(litres) + " l/min";
    // A fountain first shoots to 1.43 times the height at which it settles.
    const double reached = cooled_height("{at: 0 %, type: from-below, diameter: 20 mm}", flow);
    EXPECT_GT(reached, height);
    EXPECT_LT(reached, 1.43 * height);
    EXPECT_LT(cooled_height("{at: 0 %, diameter: 20 mm}", flow), 0.4 * height);
  }
}

TEST(Inlets, ADipTubeLeavesTheWaterAboveItAlone) {
  EXPECT_LE(cooled_height("{type: dip-tube, diameter: 20 mm}", "20 l/min"), 0.22) << "it ends 0.2 m above the floor";
}

TEST(Inlets, ChargingFromAboveReachesFurtherDownThanFromTheSide) {
  const auto top_after_charge = [](const std::string& type) {
    return run(plain_tank(
                   {"tank.nodes=50", "tank.inlet_mixing=jet", "tank.initial=10 °C", "simulation.duration=2 min",
                    "streams=[{enters: 100 %, leaves: 0 %, flow: 15 l/min, temperature: 60 °C, type: " + type + "}]"}))
        .final_nodes.back();
  };
  EXPECT_LT(top_after_charge("from-above"), top_after_charge("pipe") - 10);
}

TEST(Inlets, KeepTheirHeightWhenTheirPipeIsSet) {
  const Scenario scenario =
      read_scenario(plain_tank({"tank.inlet=38 %", "tank.inlet.diameter=23 mm", "simulation.duration=1 h"}));
  EXPECT_DOUBLE_EQ(scenario.tank->inlet.height, 0.38);
  EXPECT_DOUBLE_EQ(scenario.tank->inlet.diameter.value_or(0), 0.023);
}

std::string stored(const Document& document) {
  SeriesCache cache;
  return to_yaml(resolve_scenario(document, cache).document.root(), true);
}

TEST(Construction, AStoredScenarioHoldsEveryConstant) {
  const std::string ideal = stored(plain_tank({"tank.inlet_mixing=jet", "simulation.duration=1 h"}));
  for (const char* constant :
       {"reach: 0.284", "entrainment: 0.291", "richardson: 0.0268", "plume: 1.79", "withdrawal: 7.21"})
    EXPECT_TRUE(has(ideal, constant));
  const std::string ordinary = stored(example("electric"));
  for (const char* key : {"construction: ordinary", "wide-jet: {", "reach: ", "density: 7800", "film: ", "thickness: "})
    EXPECT_TRUE(has(ordinary, key));
}

TEST(Construction, WhatIsStatedGoesBeforeItsDefaults) {
  const Overrides as_ideal{"tank.wall=none", "tank.inlet=0 %", "tank.inlet_mixing=jet"};
  EXPECT_EQ(run(example("electric", as_ideal)).final_nodes,
            run(example("electric", {"tank.construction=ideal"})).final_nodes);
}

TEST(Construction, ResultsNameIt) {
  EXPECT_TRUE(has(to_json(run(example("electric"))), R"("construction": "ordinary")"));
  EXPECT_EQ(run(example("ds439-secondary")).construction, "ideal");
  EXPECT_EQ(run(example("series", {"tanks.0.construction=ideal"})).construction, "mixed");
  EXPECT_EQ(run(example("instantaneous")).construction, "");
}

TEST(Construction, TheMarginOfAnIdealTankSaysWhatAnOrdinaryOneNeeds) {
  const MarginOptions options{.confirm = false, .recommend = true, .also_ordinary = true};
  for (const auto& [name, nodes] : {std::pair("ds439-secondary", "30"), std::pair("electric", "12")}) {
    const auto margin_of = [&, name = name, nodes = nodes](const std::string& construction) {
      Document document = example(name, {std::string("tank.nodes=") + nodes, "tank.construction=" + construction});
      if (construction == "ordinary") document.erase("tank.inlet_mixing");
      return find_margin(document, options);
    };
    const MarginResult ordinary = margin_of("ordinary");
    EXPECT_FALSE(ordinary.if_ordinary);
    EXPECT_NEAR(margin_of("ideal").if_ordinary.value_or(0) / ordinary.recommended().value_or(1), 1, 0.06) << name;
  }
}

}  // namespace
}  // namespace thermocline::test
