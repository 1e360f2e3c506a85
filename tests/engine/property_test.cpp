#include <rapidcheck.h>

#include <cmath>
#include <numeric>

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
      "tank.inlet_mixing=" + one_of({"none", "jet", "jet", "{zone: 25 %}"}),
      "tank.inlet=" + between(0, 40, " %"),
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
