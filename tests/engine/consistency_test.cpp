// One suite over every pair of source and route that makes sense, and over every example.
#include <cmath>
#include <tuple>

#include "engine/base/strings.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

struct Part {
  std::string name;
  std::string text;
};

const std::vector<Part> sources{
    {"electric", "electric, power: 4 kW, supply: 70 °C"},
    {"boiler", "boiler, power: 12 kW, supply: 70 °C, efficiency: gas-condensing"},
    {"carnot",
     "heat-pump, capacity: 5 kW, supply: 70 °C, source_temperature: 5 °C, rated_at: {source: 7 °C, sink: 55 °C}, "
     "min_rest: 10 min"},
    {"map",
     "heat-pump, supply: 70 °C, source_temperature: 5 °C, map: {source: [0 °C, 10 °C], sink: [10 °C, 70 °C], capacity: "
     "[[5 kW, 4 kW], [6 kW, 5 kW]], cop: [[5, 2], [6, 2.4]]}"},
    {"booster", "micro-booster, capacity: 2 kW, supply: 70 °C, network: 40 °C"},
    {"network", "district-heating, supply: 70 °C"},
    {"limited_network", "district-heating, supply: 70 °C, power: 5 kW, max_flow: 200 l/h, max_return: 58 °C"}};

const std::vector<Part> routes{
    {"element", "element"},
    {"direct", "direct, flow: 250 l/h"},
    {"single_pass", "direct, flow: 250 l/h, charge_temperature: 58 °C"},
    {"coil", "coil, ua: 500 W/K, flow: 400 l/h"},
    {"tube", "coil, tube: {length: 9 m, diameter: 22 mm}, flow: 400 l/h"},
    {"exchanger", "exchanger, ua: 900 W/K, flow: 250 l/h"},
    {"modulated_exchanger", "exchanger, rating: 8 kW at 70/30/10/58 °C, charge_temperature: 58 °C"}};

std::vector<std::pair<Part, Part>> pairs() {
  std::vector<std::pair<Part, Part>> all;
  for (const Part& source : sources) {
    for (const Part& route : routes) {
      const bool needs_flow = source.name == "booster" || source.name.ends_with("network");
      if (!needs_flow || route.name != "element") all.emplace_back(source, route);
    }
  }
  return all;
}

void expect_consistent(const RunResult& fast, const RunResult& cvode) {
  for (const RunResult* result : {&fast, &cvode}) {
    const Ledger& energy = result->energy;
    EXPECT_LT(std::abs(energy.residual), 1e-9 * (energy.supplied + energy.delivered));
  }
  EXPECT_NEAR(fast.energy.supplied / cvode.energy.supplied, 1, 0.005);
  EXPECT_NEAR(fast.heaters[0].input / cvode.heaters[0].input, 1, 0.005);
}

class Pair : public ::testing::TestWithParam<std::pair<Part, Part>> {};
INSTANTIATE_TEST_SUITE_P(, Pair, ::testing::ValuesIn(pairs()),
                         [](const auto& pair) { return pair.param.first.name + "_" + pair.param.second.name; });

TEST_P(Pair, KeepsBothLawsAndTheSolversAgreeOnAMonth) {
  const auto& [source, route] = GetParam();
  // Near 45 °C this pair has two daily cycles, 1 % apart in heat, and 0.2 K tips either solver from one to the other.
  const std::string cut_in = source.name == "boiler" && route.name == "exchanger" ? "44.6 °C" : "45 °C";
  const Document document =
      plain_tank({"tank={volume: 250 l, nodes: 12, initial: 50 °C}", "water.conductivity=0.6 W/(m K)", "demand=eu-l",
                  "simulation.duration=30 d", "simulation.output_step=20 min",
                  "heaters=[{source: {type: " + source.text + "}, via: {type: " + route.text +
                      "}, control: {sensor: 40 %, on_below: " + cut_in + ", off_above: 52 °C}}]"});
  const Trace fast(document, Solver::fast);
  const RunResult cvode = run(document, Solver::cvode);
  expect_consistent(fast.result, cvode);

  // Nothing gets hotter than the source, or colder than the mains.
  EXPECT_LE(fast.hottest(), 70 + 1e-9);
  EXPECT_GE(fast.coldest(), 10 - 1e-9);
  for (const RunResult* result : {&fast.result, &cvode}) {
    const HeaterResult& heater = result->heaters[0];
    const Ledger& energy = result->energy;
    // The tank's side of the exchanger, from the temperatures; and the source's side, from its own flow.
    EXPECT_NEAR(heater.heat / (energy.delivered + energy.tank_loss + 250 * 4180 * (*result->final_mean - 50)), 1, 1e-9);
    if (const auto& network = heater.network) {
      const double supply = source.name == "booster" ? 40 : 70;
      const double work = source.name == "booster" ? heater.input : 0;
      EXPECT_NEAR((network->volume * 4.18e6 * (supply - *network->mean_return) + work) / heater.heat, 1, 1e-9);
      EXPECT_GT(*network->mean_return, 10);
    }
    if (source.name == "carnot" || source.name == "map") {
      // Heat that is handed over at 10 °C or more takes at least this much work to lift from 5 °C.
      EXPECT_GT(heater.input / heater.heat, 5 / 283.15);
      EXPECT_LT(heater.input, heater.heat);
    } else if (source.name != "booster") {
      EXPECT_GE(heater.input, heater.heat * (1 - 1e-12));
    }
  }
}

class Example : public ::testing::TestWithParam<std::string> {};

std::vector<std::string> example_names() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(THERMOCLINE_SOURCE_DIR "/scenarios")) {
    const std::string name = entry.path().stem().string();
    if (entry.path().extension() == ".yaml" && !name.starts_with("study") && name != "calibration" && name != "design")
      names.push_back(name);
  }
  return names;
}
INSTANTIATE_TEST_SUITE_P(, Example, ::testing::ValuesIn(example_names()),
                         [](const auto& name) { return replaced(name.param, "-", "_"); });

TEST_P(Example, RunsOnBothSolversWithTheSameVerdict) {
  const RunResult fast = run(example(GetParam()), Solver::fast);
  const RunResult cvode = run(example(GetParam()), Solver::cvode);
  EXPECT_EQ(fast.verdict.holds, cvode.verdict.holds);
  EXPECT_NEAR(fast.energy.supplied / cvode.energy.supplied, 1, 0.002);
  EXPECT_LT(std::abs(fast.energy.residual) + std::abs(cvode.energy.residual), 1e-9 * cvode.energy.supplied);
  EXPECT_EQ(join(cvode.warnings), "");
}

TEST_P(Example, RunsAgainFromItsResolvedText) {
  SeriesCache cache;
  const std::string resolved = to_yaml(resolve_scenario(example(GetParam()), cache).document.root());
  EXPECT_EQ(run(Document::parse(resolved)).final_nodes, run(example(GetParam())).final_nodes);
}

TEST(Methods, BdfAgreesWithAdamsAndClosesItsLedger) {
  expect_consistent(run(example("boiler", {"simulation.method=bdf"}), Solver::cvode),
                    run(example("boiler"), Solver::cvode));
}

}  // namespace
}  // namespace thermocline::test
