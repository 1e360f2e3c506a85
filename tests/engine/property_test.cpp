#include <rapidcheck.h>

#include <cmath>
#include <numeric>

#include "engine/base/strings.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

std::string between(int low, int high, const std::string& unit) {
  return std::to_string(*rc::gen::resize(100, rc::gen::inRange(low, high + 1))) + unit;
}

std::string one_of(const std::vector<std::string>& choices) {
  return *rc::gen::resize(100, rc::gen::elementOf(choices));
}
std::string height() { return between(0, 100, " %"); }

/// Nothing in these plants is hotter than 70 °C or colder than 10 °C.
std::string random_heater() {
  const std::string source =
      one_of({"district-heating", "district-heating, power: 6 kW, max_return: 45 °C", "boiler, power: 9 kW",
              "heat-pump, capacity: 4 kW, min_run: 10 min", "micro-booster, capacity: 2 kW"});
  const std::string ends = ", from: " + height() + ", to: " + height() + ", flow: " + between(30, 600, " l/h");
  const std::string via = one_of({"direct", "direct, charge_temperature: 55 °C", "coil, ua: 400 W/K",
                                  "exchanger, ua: 900 W/K, charge_temperature: 50 °C"});
  const std::string control = one_of({"always", "{sensor: " + height() + ", on_below: 42 °C, off_above: 48 °C}"});
  return "{source: {type: " + source + ", supply: " + between(50, 70, " °C") + "}, via: {type: " + via + ends +
         "}, control: " + control + "}";
}

Overrides random_plant() {
  Overrides plant{
      "water.conductivity=0.6 W/(m K)",
      "tank.volume=" + between(30, 600, " l"),
      "tank.nodes=" + between(1, 30, ""),
      "tank.orientation=" + one_of({"vertical", "horizontal"}),
      "tank.heads=" + one_of({"flat", "dished"}),
      "tank.advection=" + one_of({"upwind", "limited"}),
      "tank.inlet_mixing=" + one_of({"none", "jet", "wide-jet", "stirring-jet", "{zone: 25 %}"}),
      "tank.inlet={at: " + between(0, 40, " %") + ", type: " + one_of({"pipe", "pipe", "dip-tube", "from-below"}) + "}",
      "tank.wall=" + one_of({"none", "{thickness: 4 mm, material: steel}", "{thickness: 0.5 mm, material: copper}"}),
      "tank.outlet=" + between(60, 100, " %"),
      "tank.loss.ua=" + between(0, 10, " W/K"),
      "tank.initial=[[0 %, " + between(10, 70, " °C") + "], [100 %, " + between(10, 70, " °C") + "]]",
      "heaters=[" + random_heater() + one_of({"", ", " + random_heater()}) + "]",
      "delivery=" + one_of({"mixing-valve", "direct", "exchanger", "{type: exchanger, ua: 3 kW/K, max_flow: 900 l/h}",
                            "{type: coil, ua: 2 kW/K, distribution_loss: 20 %}"}),
      "demand={repeat: 50 min, draws: [{at: 2 min, for: 9 min, temperature: 42 °C, flow: " + between(1, 15, " l/min") +
          "}, {at: " + between(0, 45, " min") + ", for: 3 min, flow: 5 l/min}]}",
      "simulation.duration=3 h"};
  if (one_of({"with", "without"}) == "with")
    plant.push_back("circulation={flow: 90 l/h, ua: 6 W/K, to: " + height() + "}");
  return plant;
}

/// Up to four tanks, of which the last may be a buffer, an outer tank or a loop tank. Every source is at most 70 °C,
/// and `has_work` says whether there is one at all.
Document random_network(bool has_work) {
  const int count = std::stoi(between(2, 4, ""));
  const std::string extra = one_of({"series", "buffer", "outer", "loop"});
  const int in_series = extra == "series" ? count : count - 1;
  const std::string last = "t" + std::to_string(count - 1);
  const auto any_tank = [&] { return between(0, in_series - 1, "").insert(0, "t"); };
  const auto place = [&](int low, int high) {
    return "{tank: " + any_tank() + ", at: " + between(low, high, " %") + "}";
  };

  std::string tanks;
  for (int i = 0; i < count; ++i) {
    tanks += "\n  - {name: t" + std::to_string(i) + ", volume: " + between(80, 400, " l") +
             ", count: " + between(1, 2, "") + ", nodes: " + between(1, 9, "") +
             ", inlet_mixing: " + one_of({"none", "jet"}) + ", inlet: " + between(0, 20, " %") +
             ", outlet: " + between(80, 100, " %") + ", initial: [[0 %, " + between(10, 40, " °C") + "], [100 %, " +
             between(40, 70, " °C") + "]]";
    if (i == 0 && extra == "outer") tanks += ", inside: {tank: " + last + ", from: 20 %, u_value: 100 W/(m2 K)}";
    tanks += i == in_series && extra != "outer" ? ", role: " + extra + "}" : "}";
  }
  std::vector<std::string> heaters;
  if (has_work) {
    const std::string source =
        one_of({"boiler, power: 9 kW", "heat-pump, capacity: 4 kW", "district-heating, power: 6 kW"});
    const std::string via =
        one_of({"direct", "direct, charge_temperature: 60 °C", "exchanger, ua: 900 W/K, charge_temperature: 55 °C"});
    heaters.push_back("{source: {type: " + source + ", supply: 70 °C}, via: {type: " + via +
                      ", flow: 150 l/h, from: {tank: t0, at: 0 %}, to: " + place(60, 100) +
                      "}, control: " + one_of({"always", "{off_above: 50 °C}"}) + "}");
    if (extra != "series")
      heaters.push_back("{tank: " + last + ", source: {type: electric, power: 1 kW, supply: 70 °C}}");
  }
  if (extra == "buffer")
    heaters.push_back("{tank: " + any_tank() + ", source: {type: buffer, tank: " + last +
                      "}, via: {ua: 200 W/K, flow: 200 l/h}, control: always}");

  Document document = Document::parse("tanks:" + tanks + "\nheaters: [" + join(heaters) + "]\ndemand: eu-l\n");
  document.set("delivery.type=" + (extra == "loop" ? "direct" : one_of({"mixing-valve", "exchanger"})));
  if (one_of({"set", "free"}) == "set") document.set("delivery.temperature=55 °C");
  if (extra == "loop" || one_of({"with", "without"}) == "with")
    document.set("circulation={flow: 40 l/h, ua: 3 W/K" + (extra == "loop" ? "" : ", to: " + place(10, 80)) + "}");
  return document;
}

class Property : public OnBothSolvers {};
RUN_ON_BOTH_SOLVERS(Property);

TEST_P(Property, EnergyClosesAndTracesSumToTheLedger) {
  EXPECT_TRUE(rc::check([] {
    const Trace found = trace(random_plant());
    const Ledger& energy = found.result.energy;
    const double throughput = std::abs(energy.supplied) + std::abs(energy.delivered) + std::abs(energy.stored_change);
    RC_ASSERT(std::abs(energy.residual) < 1e-9 * throughput);
    const std::vector<double> power = found.column("delivered_power");
    RC_ASSERT(std::abs(std::accumulate(power.begin(), power.end(), 0.0) * 1e4 - energy.delivered) < 1e-9 * throughput);
  }));
}

TEST_P(Property, TemperaturesStayBoundedAndRiseWithHeight) {
  EXPECT_TRUE(rc::check([] {
    const Trace found = trace(random_plant());
    const double noise = GetParam() == Solver::fast ? 1e-9 : 0.02;
    RC_ASSERT(found.coldest() >= 10 - noise);
    RC_ASSERT(found.hottest() <= 70 + noise);
    RC_ASSERT(found.worst_inversion() <= noise);
  }));
}

TEST_P(Property, OutputStepChangesNoBit) {
  EXPECT_TRUE(rc::check([] {
    Overrides plant = random_plant();
    const RunResult unrecorded = solve(plant);
    plant.push_back("simulation.output_step=" + between(1, 4000, ".5 s"));
    const RunResult recorded = trace(plant).result;
    RC_ASSERT(recorded.final_nodes == unrecorded.final_nodes);
    RC_ASSERT(recorded.energy.supplied == unrecorded.energy.supplied);
    RC_ASSERT(recorded.verdict.worst->margin() == unrecorded.verdict.worst->margin());
    RC_ASSERT(recorded.verdict.time_below == unrecorded.verdict.time_below);
  }));
}

TEST_P(Property, NetworksCloseTheirEnergyAndMakeNoNewExtremes) {
  EXPECT_TRUE(rc::check([] {
    const Trace found(random_network(true), GetParam());
    const Ledger& energy = found.result.energy;
    RC_ASSERT(std::abs(energy.residual) <
              1e-9 * (energy.supplied + std::abs(energy.delivered) + std::abs(energy.stored_change)));
    const double noise = GetParam() == Solver::fast ? 1e-6 : 0.05;
    RC_ASSERT(found.coldest() >= 10 - noise);
    RC_ASSERT(found.hottest() <= 70 + noise);
  }));
}

TEST_P(Property, WithoutWorkHeatFlowsOnlyFromHotToCold) {
  EXPECT_TRUE(rc::check([] {
    // With no draw and no loss, whatever moves between the tanks must even them out: Σ C T² never rises.
    Document document = random_network(false);
    for (const char* assignment : {"demand=none", "simulation.duration=6 h", "tanks.*.loss=none",
                                   "circulation.ua=0 W/K", "circulation.flow=40 l/h"})
      document.set(assignment);
    const Trace found(document, GetParam());
    double before = infinity;
    for (const std::vector<double>& row : found.nodes) {
      double sum = 0;
      auto node = row.begin();
      for (const TankResult& tank : found.result.tanks) {
        const auto end = node + static_cast<std::ptrdiff_t>(tank.final_nodes.size());
        sum += std::inner_product(node, end, node, 0.0) * tank.volume / static_cast<double>(tank.final_nodes.size());
        node = end;
      }
      RC_ASSERT(sum <= before * (1 + 2e-5));
      before = sum;
    }
  }));
}

TEST(PropertyOfBoth, FastFollowsCvodeOnCoarseGridsWithStrongPlumes) {
  EXPECT_TRUE(rc::check([] {
    const Document document =
        plain_tank({"tank.nodes=" + between(2, 5, ""), "tank.inlet_mixing=jet", "simulation.duration=1 h",
                    "tank.initial=[[0 %, 15 °C], [100 %, 65 °C]]",
                    "streams=[{enters: " + height() + ", leaves: " + height() + ", flow: " + between(1, 20, " l/min") +
                        ", temperature: " + between(5, 90, " °C") + ", diameter: " + between(5, 30, " mm") + "}]"});
    const Trace fast(document, Solver::fast);
    const Trace cvode(document, Solver::cvode);
    // A stratification may give way some seconds sooner on one solver, so the error is taken over the whole run.
    for (std::size_t i = 0; i < fast.nodes.front().size(); ++i) {
      double squares = 0;
      for (std::size_t row = 0; row < fast.nodes.size(); ++row)
        squares += std::pow(fast.nodes[row][i] - cvode.nodes[row][i], 2);
      RC_ASSERT(std::sqrt(squares / static_cast<double>(fast.nodes.size())) < 0.5);
    }
  }));
}

TEST(PropertyOfBoth, SolversAgreeOnAMonthOfRandomNetworks) {
  EXPECT_TRUE(rc::check([] {
    Document document = random_network(true);
    document.set("simulation.duration=30 d");
    RC_ASSERT(std::abs(run(document, Solver::fast).energy.supplied / run(document, Solver::cvode).energy.supplied - 1) <
              0.005);
  }));
}

TEST(PropertyOfBoth, SolversAgreeOnRandomPlants) {
  EXPECT_TRUE(rc::check([] {
    const Document document = plain_tank(random_plant());
    const Ledger fast = run(document, Solver::fast).energy;
    const Ledger cvode = run(document, Solver::cvode).energy;
    RC_ASSERT(std::abs(fast.delivered - cvode.delivered) < 0.01 * (std::abs(cvode.delivered) + cvode.unmet));
  }));
}

}  // namespace
}  // namespace thermocline::test
