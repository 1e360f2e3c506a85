// The shortcuts that make runs and searches quick must not change what they find.
#include <algorithm>
#include <cmath>

#include "engine/questions/margin/margin.hpp"
#include "engine/questions/margin/plain_run.hpp"
#include "engine/simulation/plant/plant.hpp"
#include "models/demand/random_draws.hpp"
#include "models/tank/whirl.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::day;
using units::litre;

class RealPlant : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, RealPlant,
                         ::testing::Values("electric", "heat-pump", "boiler", "substation", "flats-60", "flats-600"),
                         [](const auto& name) { return std::to_string(name.index); });

TEST_P(RealPlant, FastFollowsCvodeForFourWeeks) {
  const Document document = example("speed/" + GetParam(), {"simulation.duration=28 d"});
  const RunResult fast = run(document, Solver::fast);
  const RunResult cvode = run(document, Solver::cvode);
  EXPECT_NEAR(fast.energy.supplied / cvode.energy.supplied, 1, 0.002);
  EXPECT_NEAR(fast.delivery.tap_volume / cvode.delivery.tap_volume, 1, 1e-10);
  EXPECT_NEAR(fast.verdict.worst->margin(), cvode.verdict.worst->margin(), 0.2 + 0.03 * cvode.verdict.worst->margin());
  EXPECT_LT(std::abs(fast.energy.residual), 1e-9 * fast.energy.supplied);
}

TEST_P(RealPlant, FastFollowsCvodeOnAnOrdinaryTank) {
  const Document document = example("speed/" + GetParam(), {"simulation.duration=28 d", "tank.construction=ordinary"});
  const RunResult fast = run(document, Solver::fast);
  const RunResult cvode = run(document, Solver::cvode);
  // Where a thermostat's timing has drifted apart, the runs end with different charges.
  EXPECT_NEAR((fast.energy.supplied - fast.energy.stored_change) / (cvode.energy.supplied - cvode.energy.stored_change),
              1, 0.002);
  EXPECT_LT(std::abs(fast.energy.residual), 1e-9 * fast.energy.supplied);
}

TEST(HeldJets, GiveTheRatesOfTheJetsThatTheyHold) {
  const Scenario scenario = read_scenario(
      example("speed/substation", {"tank.construction=ordinary", "tank.initial=[[0 %, 25 °C], [100 %, 50 °C]]",
                                   "demand={draws: [{at: 0 h, flow: 20 l/min, for: 1 h}]}"}));
  Plant plant(scenario);
  NodeArray state = plant.initial_state();
  plant.update(0, state.data());
  NodeArray fresh(plant.state_size());
  NodeArray held(plant.state_size());
  plant.rates(state.data(), fresh.data(), Stage::first);
  plant.rates(state.data(), held.data(), Stage::later);
  double largest = 0;
  for (std::size_t i = 0; i < plant.network().nodes(); ++i) largest = std::max(largest, std::abs(fresh[i]));
  EXPECT_GT(largest, 0.01);
  // A held plume leaves all its water at one temperature, where the true one has two.
  for (std::size_t i = 0; i < plant.network().nodes(); ++i) EXPECT_NEAR(held[i], fresh[i], 0.05 * largest) << i;
}

TEST(Whirl, DampedRatesSolveTheImplicitStep) {
  // A plume leaves node 3, takes 2 and 1 W/K from nodes 3 and 2, and ends in node 1. Its 1 W/K came from node 4.
  PlumePath path(5);
  path.first = 1;
  path.last = 3;
  path.taken = {0, 0, 1, 2, 0};
  path.left = {0, 4, 0, 0, 0};
  Whirl whirl(5, 10);
  whirl.follow(path, 1, 4);
  whirl.prepare(30);
  const std::vector<double> rate{7, -1, 2, 5, 3};
  std::vector<double> x = rate;
  whirl.damp(x.data());
  const double stream = (x[2] + 2 * x[3] + x[4]) / 4;
  const std::vector<double> heat{0, 4 * (stream - x[1]), 4 * (x[1] - x[2]), 3 * (x[2] - x[3]), x[3] - x[4]};
  for (std::size_t i = 0; i < 5; ++i) EXPECT_NEAR(x[i] - 30 * heat[i] / 10, rate[i], 1e-12);
}

TEST(Whirl, NodesStayCloseToCvodeUnderACirculation) {
  // With no thermostat, the solvers' nodes can be compared at every moment.
  const Document document =
      example("speed/boiler", {"simulation.duration=1 d", "heaters.0.control=always", "heaters.0.source.power=800 W"});
  const Trace fast(document, Solver::fast);
  const Trace cvode(document, Solver::cvode);
  double worst = 0;
  for (std::size_t row = 0; row < fast.nodes.size(); ++row) {
    for (std::size_t i = 0; i < fast.nodes[row].size(); ++i)
      worst = std::max(worst, std::abs(fast.nodes[row][i] - cvode.nodes[row][i]));
  }
  EXPECT_LT(worst, 0.7);
}

TEST(Spans, TakeFewerStepsThanThereAreDrawsAndKeepTheTapsTrace) {
  const Document document = example("speed/flats-60", {"simulation.duration=2 d"});
  const Trace fast(document, Solver::fast);
  const std::vector<double> flows = fast.column("tap_flow");
  const std::vector<Step> changes = read_scenario(document).demand.taps[0].amount.steps_until(2 * day);
  EXPECT_LT(2 * fast.result.steps, changes.size());
  const Signal draws(changes);
  for (std::size_t row = 1; row < flows.size(); ++row)
    ASSERT_NEAR(flows[row], draws.at(fast.times[row] - 30) / units::litre_per_minute, 1e-6) << row;
}

TEST(Spans, LeaveColdDrawsToThemselves) {
  const Document document = example("speed/flats-60", {"simulation.duration=3 d", "heaters.0.source.capacity=11 kW",
                                                       "tank.volume=1000 l", "heaters.0.control=always"});
  const Verdict fast = run(document, Solver::fast).verdict;
  const Verdict cvode = run(document, Solver::cvode).verdict;
  ASSERT_FALSE(cvode.holds);
  EXPECT_NEAR(fast.first_cold.value_or(0), *cvode.first_cold, 30);
  EXPECT_NEAR(fast.time_below / cvode.time_below, 1, 0.01);
  EXPECT_NEAR(fast.volume_below / cvode.volume_below, 1, 0.01);
}

TEST(Spans, HideNoDipBeneathAThinHotLayer) {
  // An element near the top keeps up with the mean flow, but not with the burst.
  const Document document = Document::parse(R"(
tank: {volume: 300 l, construction: ordinary}
heaters: [{source: {type: electric, power: 6 kW}, via: {at: 94.5 %}, control: {sensor: 95 %, on_below: 48 °C, off_above: 49 °C}}]
simulation: {duration: 4 h}
)");
  Scenario scenario = read_scenario(document);
  std::vector<Draw> draws;
  for (int i = 0; i < 24; ++i) {
    for (const double start : {10, 110, 210, 310})
      draws.push_back({600 * i + start, 10, 0.2 * units::litre_per_minute, 46});
    draws.push_back({600.0 * i + 370, 23, 30 * units::litre_per_minute, 46});
  }
  scenario.demand = Demand::from_draws(draws);
  const Verdict cvode = simulate(scenario).verdict;
  ASSERT_FALSE(cvode.holds);
  EXPECT_NEAR(*simulate(scenario, {.solver = Solver::fast}).verdict.min_supply, *cvode.min_supply, 0.3);
}

TEST(Spans, DoNotStartAHeaterEarly) {
  const Document document = Document::parse(R"(
tank: {volume: 500 l, construction: ordinary, aspect_ratio: 1.5, inlet: {at: 40 %}}
heaters: [{source: {type: electric, power: 24 kW}, via: {type: element, at: 70 %}}]
demand: {random: {flats: 20, daily_volume: 110 l, seed: 66}, temperature: 45 °C}
simulation: {duration: 1 d}
)");
  const Verdict cvode = run(document, Solver::cvode).verdict;
  ASSERT_FALSE(cvode.holds);
  EXPECT_NEAR(*run(document, Solver::fast).verdict.min_supply, *cvode.min_supply, 0.1);
}

TEST(RandomDraws, AreThoseOfTheFirstReleaseInEveryYear) {
  for (const auto& [days, litres] : {std::pair(365, 132'716), std::pair(400, 148'270), std::pair(1200, 434'139)}) {
    const Document document =
        plain_tank({"demand={random: {flats: 3, seed: 7}}", "simulation.duration=" + std::to_string(days) + " d"});
    EXPECT_NEAR(read_scenario(document).demand.taps[0].amount.integral(0, days * day) / litre, litres, 1e-3);
  }
}

TEST(RandomDraws, ALaterYearIsTheSameFromAnyWayIn) {
  const Signal draws = random_draws({3, 120 * litre, 1.0, 7}, 800 * day).starting_at(5000);
  const std::vector<Step> walked = draws.steps_until(800 * day);
  for (std::size_t i = 0; i + 1 < walked.size(); i += 9973) EXPECT_EQ(draws.at(walked[i].start + 1), walked[i].value);
  EXPECT_EQ(draws.at(900 * day), 0);
}

TEST(Draws, ManyTemperaturesShareFewTaps) {
  std::vector<Draw> draws;
  double heat = 0;
  for (int i = 0; i < 500; ++i) {
    draws.push_back({170.0 * i, 100.0 + 60 * (i % 7), 1e-5 * (1 + i % 3), 30 + 0.05 * i});
    heat += draws.back().duration * draws.back().flow * 4.18e6 * (*draws.back().temperature - 10);
  }
  Scenario scenario = read_scenario(plain_tank({"tank.volume=1000 m3", "simulation.duration=2 d"}));
  scenario.demand = Demand::from_draws(draws, day);
  EXPECT_LE(scenario.demand.taps.size(), 3);
  const RunResult result = simulate(scenario, {.solver = Solver::fast});
  EXPECT_NEAR(result.energy.delivered / (2 * heat), 1, 1e-9);
  EXPECT_EQ(result.verdict.worst->setpoint, 30 + 0.05 * 499);
}

TEST(Pausing, AtTheNextEventChangesNoBit) {
  const Scenario scenario = read_scenario(example("speed/substation", {"simulation.duration=2 d"}));
  thermocline::Run whole(scenario, {.solver = Solver::fast});
  whole.advance_to(2 * day);
  thermocline::Run paused(scenario, {.solver = Solver::fast});
  for (int i = 1; i < 100; ++i) {
    paused.advance_past(1700.0 * i, 2 * day);
    paused = thermocline::Run(paused);
  }
  paused.advance_to(2 * day);
  EXPECT_EQ(paused.state(), whole.state());
}

TEST(Recurrence, EndsARunThatRepeats) {
  const Scenario scenario = read_scenario(example("speed/heat-pump"));
  double reached = 0;
  EXPECT_TRUE(holds_throughout(scenario, {.solver = Solver::fast, .progress = [&](double share) { reached = share; }}));
  EXPECT_LT(reached, 0.2);
}

TEST(Recurrence, IsNotFooledByASlowDrain) {
  // Each day takes 0.03 K more than the heater brings, so 60 °C fall to 40 °C in 667 days.
  const auto holds_for = [](const std::string& duration) {
    return holds_throughout(
        read_scenario(plain_tank(
            {"tank.volume=20000 l", "heaters=[{source: {type: electric, power: 29.0278 W}, control: always}]",
             "demand={repeat: 24 h, draws: [{at: 1 h, for: 1 min, volume: 40 l, temperature: 40 °C}]}",
             "simulation.duration=" + duration})),
        {.solver = Solver::fast});
  };
  EXPECT_TRUE(holds_for("650 d"));
  EXPECT_FALSE(holds_for("690 d"));
}

TEST(HardDays, GiveAThresholdThatWholeRunsReproduce) {
  const Overrides plant{"tank.nodes=12", "simulation.duration=120 d"};
  const MarginResult margin = find_margin(example("speed/flats-60", plant), {.confirm = false});
  for (const double volume : {*margin.required, *margin.fails_at}) {
    Overrides sized = plant;
    sized.push_back("tank.volume=" + std::to_string(volume / litre) + " l");
    EXPECT_EQ(run(example("speed/flats-60", sized)).verdict.holds, volume == margin.required);
  }
  EXPECT_EQ(find_margin(example("speed/flats-60", plant), {.confirm = false, .threads = 3}).required, margin.required);
}

}  // namespace
}  // namespace thermocline::test
