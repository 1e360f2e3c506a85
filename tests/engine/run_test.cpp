#include "engine/simulation/run/run.hpp"

#include "engine/output/json.hpp"
#include "engine/simulation/run/heat_budget.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::day;
using units::hour;
using Paused = thermocline::Run;

class Pause : public OnBothSolvers {};
RUN_ON_BOTH_SOLVERS(Pause);

TEST_P(Pause, CopiesAndSavedStatesGoOnBitForBit) {
  for (const std::string name : {"heat-pump", "substation", "flats", "instantaneous"}) {
    const Scenario scenario = read_scenario(example(name));
    Paused original(scenario, {.solver = GetParam()});
    original.advance_to(6 * hour + 100);  // within a draw
    Paused copy = original;
    Paused resumed(scenario, RunState::load(original.state().save()), {.solver = GetParam()});
    for (Paused* each : {&original, &copy, &resumed}) each->advance_to(day);
    EXPECT_TRUE(copy.state() == original.state()) << name;
    EXPECT_EQ(to_json(resumed.result()), to_json(original.result())) << name;
  }
}

TEST_P(Pause, PausesLeaveTheResultAsItIs) {
  const Scenario scenario = read_scenario(example("heat-pump", {"simulation.duration=2 d"}));
  const RunResult whole = simulate(scenario, {.solver = GetParam()});
  Paused cut(scenario, {.solver = GetParam()});
  for (int i = 1; i <= 1000; ++i) cut.advance_to(2 * day * i / 1000);
  EXPECT_NEAR(cut.result().energy.supplied / whole.energy.supplied, 1, 0.002);
  EXPECT_EQ(cut.result().heaters[0].starts, whole.heaters[0].starts);
}

TEST_P(Pause, AStartAtAnotherTimeCountsFromThere) {
  // Mixed, 2 W/K: a day of cooling from 60 °C gives 52.5306 °C, whenever it begins.
  const Scenario scenario = read_scenario(plain_tank({"tank.loss.ua=2 W/K", "simulation.duration=1 h"}));
  Paused late(scenario, Paused(scenario).state().as_start_at(100 * day), {.solver = GetParam()});
  late.advance_to(101 * day);
  EXPECT_NEAR(*late.result().final_mean, 52.5306, 1e-3);
  EXPECT_EQ(late.result().duration, day);
  EXPECT_NEAR(late.result().energy.tank_loss, 836000 * (60 - 52.5306), 1000);
}

TEST(PausedRun, RefusesWhatItCannotGoOnFrom) {
  const Scenario scenario = read_scenario(example("electric"));
  Paused run(scenario, {.solver = Solver::fast});
  run.advance_to(hour);
  EXPECT_TRUE(has(refusal([&] { run.advance_to(60); }), "cannot go from 3600 s to 60 s"));
  const Scenario other = read_scenario(example("electric", {"tank.nodes=7"}));
  EXPECT_TRUE(has(refusal([&] { (void)Paused(other, run.state()); }), "another plant"));
  const std::string saved = run.state().save();
  for (const std::string& text : {std::string("hello"), saved.substr(0, saved.size() / 2), saved + "1"})
    EXPECT_TRUE(has(refusal([&] { (void)RunState::load(text); }), "damaged"));
}

TEST(ColdDays, AreCountedWithTheirEvents) {
  // The store is too cool for every draw: two close together, one later, and one across the third midnight.
  const auto draw = [](const std::string& at) { return "{at: " + at + ", for: 2 min, flow: 1 l/min}"; };
  const Verdict verdict = run(plain_tank({"tank.initial=30 °C", "simulation.duration=5 d",
                                          "demand.draws=[" + draw("7 h") + ", " + draw("7 h 10 min") + ", " +
                                              draw("9 h") + ", " + draw("71 h 59 min") + "]"}))
                              .verdict;
  EXPECT_EQ(verdict.cold_events, 3U);
  EXPECT_EQ(verdict.cold_days, 3U);
  EXPECT_EQ(verdict.days, 5U);
}

TEST(ColdDays, RunSaysWhenItRestsOnOneSeed) {
  EXPECT_TRUE(run(fault("answers/one-seed")).rests_on_one_seed);
  EXPECT_FALSE(run(example("electric")).rests_on_one_seed);
}

std::vector<double> start_of(const std::string& heaters, const std::string& nodes = "10") {
  Document document = plain_tank({"tank.nodes=" + nodes, "heaters=[" + heaters + "]", "simulation.duration=1 h"});
  document.erase("tank.initial");
  SeriesCache cache;
  // As a stored scenario has it.
  const std::string stored = to_yaml(resolve_scenario(document, cache).document.root());
  const Scenario scenario = read_scenario(Document::parse(stored));
  std::vector<double> start = Paused(scenario).state().temperatures;
  for (double& temperature : start) temperature = std::round(temperature * 1e6) / 1e6;
  return start;
}

TEST(DefaultStart, IsHotOnlyWhereTheHeatersReach) {
  using Nodes = std::vector<double>;
  const std::string element = "{source: {type: electric, power: 2 kW}, via: {at: 55 %}}";
  EXPECT_EQ(start_of(element), (Nodes{10, 10, 10, 10, 10, 60, 60, 60, 60, 60}));
  EXPECT_EQ(start_of(element, "1"), Nodes{60});
  EXPECT_EQ(start_of(element + ", {source: {type: boiler, power: 9 kW}, via: {type: coil, ua: 400 W/K, to: 20 %}, "
                               "control: {off_above: 45 °C}}"),
            (Nodes{10, 10, 45, 45, 45, 60, 60, 60, 60, 60}));
  // One pass at 65 °C, down to the sensor that stops it.
  EXPECT_EQ(start_of("{source: {type: heat-pump, capacity: 9 kW, supply: 65 °C}, control: {off_above: 40 °C}}"),
            (Nodes{10, 10, 10, 65, 65, 65, 65, 65, 65, 65}));
  // Many passes of 5 K each.
  EXPECT_EQ(start_of("{source: {type: boiler, power: 4180 W}, via: {flow: 0.2 l/s}}"),
            (Nodes{55, 55, 55, 60, 60, 60, 60, 60, 60, 60}));
}

TEST(HeatBudget, CountsWindowsLimitsMapsAndLockOuts) {
  const auto available = [](const std::string& heater) {
    const Scenario scenario =
        read_scenario(plain_tank({"heaters=[" + heater + "]", "tank.initial=70 °C", "simulation.duration=2 d"}));
    return heat_budget(scenario, simulate(scenario, {.solver = Solver::fast})).available;
  };
  EXPECT_NEAR(available("{source: {type: electric, power: 3 kW}, control: {windows: 22:00-06:00}}"), 1000, 1e-6);
  EXPECT_NEAR(available("{source: {type: district-heating, supply: 60 °C, max_flow: 36 l/h}}"), 41.8 * 50, 1);
  EXPECT_NEAR(available("{source: {type: heat-pump, source_temperature: {daily: {00:00: -20 °C, 18:00: 0 °C}}, map: "
                        "{source: [-5 °C, 5 °C], sink: [50 °C], capacity: [[2 kW], [6 kW]], cop: [[2], [3]], outside: "
                        "lock-out}}}"),
              4000.0 / 4, 1);
}

TEST(HeatBudget, RunWarnsWhenItOnlyDrainsItsStartingCharge) {
  const RunResult draining = run(fault("answers/night-tariff"));
  EXPECT_TRUE(draining.verdict.holds);
  EXPECT_TRUE(has(draining.warnings, "draining its starting charge: the heaters can give 16 kWh a day"));
  // The heater could keep up, but its coil passes 10 W/K × 70 K at most.
  EXPECT_TRUE(has(run(fault("answers/hot-start", {"tank.volume=1100 l", "simulation.duration=3 d",
                                                  "heaters.0.via={type: coil, ua: 10 W/K, from: 10 %, to: 0 %}"}))
                      .warnings,
                  "draining its starting charge"));
  // A large store may rest for a day, and its heater still be ample.
  EXPECT_TRUE(run(example("electric", {"tank.volume=2 m3", "simulation.duration=1 d"})).warnings.empty());
}

}  // namespace
}  // namespace thermocline::test
