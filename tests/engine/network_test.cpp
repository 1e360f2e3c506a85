#include <algorithm>
#include <cmath>

#include "engine/output/json.hpp"
#include "engine/questions/compare/compare.hpp"
#include "engine/simulation/run/run.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::litre;

/// The exact cases' water and surroundings, with these tanks: mixed, at 60 °C and without loss unless they say so.
Document tanks(const std::vector<std::string>& entries, const Overrides& overrides) {
  Document document = plain_tank({});
  document.erase("tank");
  std::string list;
  for (const std::string& entry : entries) list += (list.empty() ? "{" : ", {") + entry + "}";
  document.set("tanks=[" + list + "]");
  for (std::size_t i = 0; i < entries.size(); ++i) {
    for (const std::string usual : {"nodes=1", "initial=60 °C", "loss=none", "inlet_mixing=none"}) {
      if (entries[i].find(usual.substr(0, usual.find('=')) + ":") == std::string::npos)
        document.set("tanks." + std::to_string(i) + "." + usual);
    }
  }
  for (const std::string& assignment : overrides) document.set(assignment);
  return document;
}

class Tanks : public OnBothSolvers {
 protected:
  static RunResult run_of(const Document& document) { return run(document, GetParam()); }
};
RUN_ON_BOTH_SOLVERS(Tanks);

TEST_P(Tanks, Exact23TwoInSeriesAreOneOfTwiceTheNodes) {
  Document document = example("ds439-secondary");
  const std::string tank = to_yaml(*document.root().find("tank"), true);
  document.erase("tank");
  document.set("tanks=[" + tank + ", " + tank + "]");
  document.set("tanks.*.nodes=6");
  document.set("heaters.0.via.from={tank: tank 1, at: 0 %}");
  document.set("heaters.0.via.to={tank: tank 2, at: 100 %}");
  const MarginResult margin = find_margin(document, {.solver = GetParam(), .confirm = false});
  EXPECT_EQ(margin.vary, "tanks.*.volume");
  EXPECT_NEAR(margin.given / litre, 136, 1e-9);
  EXPECT_NEAR(*margin.required / litre, 85.9, 0.15);
}

TEST_P(Tanks, Exact24TwoInParallelAreOneOfTwiceTheVolume) {
  const Overrides plant{"water.conductivity=0.6 W/(m K)", "heaters=[{source: {type: electric, power: 3 kW}}]",
                        "demand=eu-l"};
  const RunResult pair = run_of(tanks({"volume: 100 l, height: 1 m, nodes: 10, count: 2"}, plant));
  const RunResult whole = run_of(tanks({"volume: 200 l, height: 1 m, nodes: 10"}, plant));
  for (std::size_t i = 0; i < 10; ++i) EXPECT_NEAR(pair.final_nodes[i], whole.final_nodes[i], 1e-3);
  EXPECT_NEAR(pair.tanks[0].volume / litre, 200, 1e-9);
}

TEST_P(Tanks, EachOfSeveralInParallelHasItsOwnLossAndItsShareOfTheJet) {
  const auto drawn = [&](int count) {
    return run_of(tanks({"volume: 100 l, nodes: 10, inlet_mixing: jet, outlet: 80 %, loss: {class: F}, count: " +
                         std::to_string(count)},
                        {"demand.draws=[{at: 0 s, for: 5 min, flow: " + std::to_string(10 * count) + " l/min}]"}));
  };
  const RunResult one = drawn(1);
  const RunResult three = drawn(3);
  for (std::size_t i = 0; i < 10; ++i) EXPECT_NEAR(three.final_nodes[i], one.final_nodes[i], 1e-2);
  EXPECT_NEAR(three.energy.tank_loss / one.energy.tank_loss, 3, 1e-3);
}

TEST_P(Tanks, Exact25TwoMixedTanksInSeries) {
  const RunResult found =
      run_of(tanks({"volume: 100 l", "volume: 100 l"}, {"demand.draws=[{at: 0 s, volume: 100 l, for: 10 min}]"}));
  EXPECT_NEAR(found.tanks[1].final_mean, 46.788, 2e-3);
}

TEST_P(Tanks, Exact26SwingTankCoversTheLoopAlone) {
  const RunResult found = run_of(
      tanks({"volume: 200 l, initial: 30 °C", "name: swing, volume: 200 l"},
            {"heaters=[{tank: swing, source: {type: electric, power: 2 kW}, control: {on_below: 59.99 °C, off_above: "
             "60.01 °C}}]",
             "circulation={flow: 0.05 kg/s, ua: 10 W/K, to: {tank: swing, at: 10 %}}", "simulation.duration=1 d"}));
  EXPECT_NEAR(found.heaters[0].heat / units::day, 390.6, 0.2);
  EXPECT_EQ(found.tanks[0].final_mean, 30);
  EXPECT_NEAR(*found.circulation->mean_return, 58.131, 0.01);
}

TEST_P(Tanks, Exact27CirculationPassesThroughTheStation) {
  for (const std::string station :
       {"{type: exchanger, ua: 8 kW/K, max_flow: 2 m3/h}", "{type: exchanger}", "{type: coil, ua: 8 kW/K}"}) {
    const RunResult found =
        solve({"tank.volume=2 m3", "tank.initial=75 °C", "delivery=" + station, "delivery.temperature=60 °C",
               "circulation={flow: 500 l/h, ua: 70 W/K}", "simulation.duration=1 h"});
    EXPECT_NEAR(*found.circulation->min_return, 55.456, 1e-3) << station;
    EXPECT_NEAR(found.energy.pipe_loss / units::hour, 2638, 1) << station;
    EXPECT_NEAR(found.energy.stored_change / units::hour, -2638, 1) << station;
    EXPECT_GE(*found.delivery.mean_return, 55.456 - 1e-3) << station;
  }
}

TEST_P(Tanks, CirculationPassesThroughAnInstantaneousHeater) {
  Document document =
      plain_tank({"delivery={type: instantaneous, temperature: 60 °C}", "simulation.duration=1 h",
                  "heaters=[{source: {type: electric, power: 20 kW}}]", "circulation={flow: 500 l/h, ua: 70 W/K}"});
  document.erase("tank");
  EXPECT_NEAR(run_of(document).heaters[0].heat / units::hour, 2638, 1);
  // With half the power the loop settles where it loses just that: 20 °C + 40 K × 1319/2638.
  document.set("heaters.0.source.power=1319 W");
  EXPECT_NEAR(*run_of(document).circulation->mean_return, 20 + 35.456 / 2, 0.01);
}

TEST_P(Tanks, FlowBetweenTanksReverses) {
  // 100 l at 60 °C go into the second tank and out of the first: case 25 backwards.
  const RunResult found = run_of(
      tanks({"name: a, volume: 100 l, initial: 10 °C", "name: b, volume: 100 l, initial: 10 °C"},
            {"streams=[{enters: {tank: b, at: 100 %}, leaves: {tank: a, at: 0 %}, flow: 10 l/min, temperature: 60 °C}]",
             "simulation.duration=10 min"}));
  EXPECT_NEAR(found.tanks[0].final_mean, 70 - 46.788, 2e-3);
  EXPECT_NEAR(found.tanks[1].final_mean, 60 - 50 / M_E, 2e-3);
}

TEST_P(Tanks, CentralValveSendsItsTemperatureAndSparesTheStore) {
  // 100 l sent at 45 °C take 14.63 MJ, which is 17.5 K of the store.
  const RunResult found = solve({"tank.initial=70 °C", "delivery={type: direct, temperature: 45 °C}",
                                 "demand.draws=[{at: 0 s, volume: 100 l, for: 10 min}]"});
  EXPECT_NEAR(*found.verdict.min_supply, 45, 1e-9);
  EXPECT_NEAR(*found.final_mean, 52.5, 1e-6);
  // The loop of case 22 loses 390.6 W for 40 K, and so three quarters of that behind a valve at 50 °C.
  EXPECT_NEAR(
      solve({"delivery.temperature=50 °C", "circulation={flow: 0.05 kg/s, ua: 10 W/K}", "simulation.duration=1 h"})
              .energy.pipe_loss /
          units::hour,
      390.6 * 0.75, 0.1);
}

TEST_P(Tanks, LoopTankLeavesTheStoreAlone) {
  const RunResult found = run_of(tanks({"volume: 200 l", "volume: 100 l, role: loop"},
                                       {"circulation={flow: 0.05 kg/s, ua: 10 W/K}", "simulation.duration=5 h"}));
  EXPECT_EQ(found.tanks[0].final_mean, 60);
  EXPECT_NEAR(found.tanks[1].final_mean, 20 + 40 * std::exp(-390.6 / 40 * 18000 / 418000), 5e-3);
}

/// Between mixed tanks of 200 l at 70 °C and 100 l at 10 °C, the difference decays at K (1/C₁ + 1/C₂).
void expect_exchange(const RunResult& found, double conductance) {
  const double difference = 60 * std::exp(-conductance * (1 / 836000.0 + 1 / 418000.0) * units::hour);
  EXPECT_NEAR(found.tanks[0].final_mean, 50 + difference / 3, 0.01);
  EXPECT_NEAR(found.tanks[1].final_mean, 50 - 2 * difference / 3, 0.01);
  EXPECT_EQ(found.energy.supplied, 0);
}

TEST_P(Tanks, BufferFeedsAStoreThroughItsCoilAndNeverCoolsIt) {
  const auto with_buffer_at = [&](const std::string& temperature) {
    return run_of(tanks({"name: buffer, role: buffer, volume: 200 l, initial: " + temperature,
                         "name: store, volume: 100 l, initial: 10 °C"},
                        {"heaters=[{tank: store, source: {type: buffer, tank: buffer}, via: {ua: 100 W/K, flow: 0.1 "
                         "l/s}, control: always}]",
                         "simulation.duration=1 h"}));
  };
  expect_exchange(with_buffer_at("70 °C"), 418 * (1 - std::exp(-100 / 418.0)));
  EXPECT_EQ(with_buffer_at("5 °C").tanks[1].final_mean, 10);
}

TEST_P(Tanks, TankInATankTakesHeatThroughItsWall) {
  expect_exchange(run_of(tanks({"name: outer, volume: 200 l, initial: 70 °C",
                                "volume: 100 l, initial: 10 °C, inside: {tank: outer, ua: 100 W/K}"},
                               {"simulation.duration=1 h"})),
                  100);
}

TEST_P(Tanks, InlineHeaterMakesUpWhatTheStoreLacks) {
  const auto with_power = [&](const std::string& power) {
    return solve({"tank={volume: 1000 m3, nodes: 1, initial: 30 °C, loss: none}",
                  "heaters=[{source: {type: electric, power: " + power + "}, via: {type: inline}}]",
                  "demand.draws=[{at: 1 min, flow: 0.1 l/s, for: 100 s, temperature: 40 °C}]"});
  };
  const RunResult ample = with_power("9 kW");
  EXPECT_TRUE(ample.verdict.holds);
  EXPECT_NEAR(ample.heaters[0].heat, 418 * 10 * 100, 20);
  EXPECT_NEAR(ample.heaters[0].on_time, 100, 1e-6);
  EXPECT_NEAR(*with_power("2090 W").verdict.min_supply, 35, 1e-3);
}

TEST_P(Tanks, WrappedCondenserHeatsItsSpanEvenly) {
  // 1 kW for 836 s gives each of the two nodes in the span 2 K, and the water above them is warmer still.
  const RunResult found =
      solve({"tank.nodes=4", "tank.initial=[[50 %, 20 °C], [50 %, 60 °C]]", "simulation.duration=836 s",
             "heaters=[{source: {type: heat-pump, capacity: 1 kW, cop: 3}, via: {type: wrap, from: 0 %, to: 50 %}, "
             "control: always}]"});
  const std::vector<double> expected{22, 22, 60, 60};
  for (std::size_t i = 0; i < 4; ++i) EXPECT_NEAR(found.final_nodes[i], expected[i], 1e-3);
}

TEST_P(Tanks, WrappedCondenserHeatsNoWaterAboveItsSupply) {
  // The top is at the supply temperature, so the 100 l below it get all of 1 kW for 836 s: 2 K.
  const Overrides plant{"tank.nodes=10", "tank.initial=[[70 %, 20 °C], [70 %, 55 °C]]",
                        "heaters=[{source: {type: heat-pump, capacity: 1 kW, cop: 3, supply: 55 °C}, control: always, "
                        "via: {type: wrap, from: 20 %, to: 100 %}}]"};
  const RunResult early = solve({plant[0], plant[1], plant[2], "simulation.duration=836 s"});
  EXPECT_NEAR(early.final_nodes[4], 22, 1e-3);
  const RunResult late = solve({plant[0], plant[1], plant[2], "simulation.duration=1 d"});
  EXPECT_NEAR(late.final_nodes.back(), 55, 1e-3);
}

TEST(Network, StoresOnlyHeaterKeepsItsThermostatWhenItDisinfectsToo) {
  const Scenario plant = read_scenario(example("buffer", {"heaters.1.control={disinfection: {day: daily}}"}));
  EXPECT_EQ(plant.heaters[1].control.thermostat->off_above.highest(), 60);
}

TEST(Network, ControlsThatCouldDoNothingAreRefused) {
  EXPECT_TRUE(has(refusal(example("series", {"heaters.0.control.off_sensor={tank: second, at: 90 %}"})),
                  "would stop the heater first"));
  EXPECT_TRUE(has(refusal(example("inline", {"heaters.1.source.min_run=1 h"})), "a source that charges a tank"));
}

TEST_P(Tanks, ExamplesHoldAndResumeBitForBit) {
  for (const std::string name :
       {"series", "preheat", "swing", "loop-tank", "buffer", "tank-in-tank", "inline", "station"}) {
    SeriesCache cache;
    const ResolvedScenario resolved = resolve_scenario(example(name, {"simulation.duration=1 d"}), cache);
    const Scenario stored = read_scenario(Document::parse(to_yaml(resolved.document.root())));
    thermocline::Run original(resolved.scenario, {.solver = GetParam()});
    original.advance_to(7.5 * units::hour);
    thermocline::Run resumed(stored, RunState::load(original.state().save()), {.solver = GetParam()});
    original.advance_to(units::day);
    resumed.advance_to(units::day);
    EXPECT_TRUE(original.verdict().holds) << name;
    EXPECT_EQ(to_json(resumed.result()), to_json(original.result())) << name;
  }
}

TEST_P(Tanks, SwingTankGoesColdWhenThePrimaryStoreIsSpent) {
  // The evening's 230 kWh are more than 1,800 l and three hours of 32 kW can give.
  const RunResult found = run_of(fault("plants/swing", {"simulation.duration=1 d"}));
  EXPECT_NEAR(found.verdict.first_failure.value_or(0) / units::hour, 19, 1);
  EXPECT_EQ(found.tanks.size(), 3U);
}

TEST(Network, MarginAndCompareSpeakOfAllTheVolume) {
  const Overrides quick{"tanks.*.nodes=6", "building={occupants: 50}", "simulation.duration=2 d"};
  const MarginResult margin = find_margin(example("series", quick), {.confirm = false, .refinements = 1});
  EXPECT_NEAR(margin.given / litre, 1000, 1e-9);
  EXPECT_EQ(margin.grids.back().nodes, 12U);
  for (const double total : {*margin.required, *margin.fails_at}) {
    Document document = example("series", quick);
    document.set("tanks.*.volume=" + std::to_string(total / litre) + " l");
    const RunResult found = run(document);
    EXPECT_NEAR(found.tanks[0].volume, total / 2, 1e-9);
    EXPECT_EQ(found.verdict.holds, total == margin.required);
  }
  const Comparison comparison = compare(example("series", quick), {.confirm = false});
  EXPECT_EQ(comparison.rows.front().name, "peak-hour");
  EXPECT_NEAR(comparison.rows.front().margin.given / litre, 50 * 4.5, 1e-6);
  EXPECT_EQ(comparison.rows.back().margin.required, margin.required);
}

TEST(Network, ImpossibleWiringIsRefusedWithItsLineAndTheMend) {
  const std::string two =
      "tanks:\n  - {name: a, volume: 99 l}\n  - {name: b, volume: 99 l, role: buffer}\ndemand: eu-s\n";
  const std::string boiler = "heaters:\n  - source: {type: boiler, power: 9 kW}\n";
  std::string many = "demand: eu-s\ntanks:\n";
  for (int i = 0; i < 21; ++i) many += "  - {volume: 9 l}\n";
  const std::vector<std::array<std::string, 3>> faults{
      {two + boiler + "    tank: c\n", ":7:11: heaters.0.tank cannot be \"c\"", "choose from: a, b"},
      {two + boiler, ":6:5: heaters.0.via.at does not say which tank", "give a heater its \"tank\""},
      {two + boiler + "    via: {type: direct, from: {tank: a}, to: {tank: b}}\n",
       ":7:46: heaters.0.via.to sends water", "no way back"},
      {two + boiler + "    via: {type: coil, ua: 9 W/K, from: {tank: a}, to: {tank: b}}\n", ":7:55: heaters.0.via.to",
       "in one tank"},
      {two + "streams: [{enters: {tank: b}, leaves: {tank: a}, flow: 1 l/h, temperature: 9 °C}]",
       ":5:39:", "no way back"},
      {two + "circulation: {flow: 9 l/h, ua: 1 W/K, to: {tank: b}}", ":5:43: circulation.to", "no way back"},
      {two + "heaters: [{tank: a, source: {type: buffer, tank: b}, via: {type: direct}}]",
       ":5:66:", "coil or exchanger"},
      {two + "tank: {volume: 9 l}", "tanks cannot be given together with tank", "keep one"},
      {"demand: eu-s\ntank: {volume: 9 l, role: buffer}", ":2:27: tank.role leaves no tank", "series"},
      {"demand: eu-s\ntanks: [{volume: 9 l}, {volume: 9 l, role: loop}]", ":2:44: tanks.1.role is loop", "circulation"},
      {"demand: eu-s\ntanks: [{name: a, volume: 9 l, inside: a}, {volume: 9 l}]", ":2:40:", "names this tank itself"},
      {many, ":3:3: tanks has 21 entries, and the limit is 20", "count"}};
  for (const auto& [text, place, mend] : faults) {
    EXPECT_TRUE(has(refusal(Document::parse(text)), place));
    EXPECT_TRUE(has(refusal(Document::parse(text)), mend));
  }
  Scenario in_code = read_scenario(example("buffer"));
  std::get<ViaDirect>(in_code.heaters[0].via).loop.to.tank = 1;
  EXPECT_TRUE(has(refusal([&] { (void)simulate(in_code); }), "no way back"));
}

}  // namespace
}  // namespace thermocline::test
