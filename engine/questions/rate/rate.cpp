#include "engine/questions/rate/rate.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/amounts.hpp"
#include "engine/input/readers/read_scenario.hpp"
#include "engine/questions/margin/threshold.hpp"
#include "engine/questions/rate/test_bench.hpp"
#include "models/demand/rating_cycles.hpp"
#include "models/demand/standards.hpp"
#include "models/tank/envelope.hpp"

namespace thermocline {
namespace {

constexpr TestBench::Room european{10, 20};
constexpr TestBench::Room american{units::from_fahrenheit(58), units::from_fahrenheit(67.5),
                                   units::from_fahrenheit(125)};

bool holds(const TestBench& bench, const Scenario& scenario, double duration) {
  RunOptions options = bench.options;
  options.stop_at_failure = true;
  Run run(scenario, bench.charged, options);
  run.advance_to(duration);
  return run.verdict().holds;
}

/// With the heaters off, until the outlet falls below 40 °C.
double v40_of(const TestBench& bench, double flow) {
  Scenario scenario = bench.drawing(flow);
  scenario.require = {.setpoint = 40.0, .tolerance = 0};
  for (Heater& heater : scenario.heaters) {
    heater.control.allowed = 0.0;
    heater.source.min_run = 0;
  }
  RunOptions options = bench.options;
  options.stop_at_failure = true;
  Run run(scenario, bench.charged, options);
  run.advance_to(10 * scenario.volume() / flow);
  return run.result().energy.delivered / (scenario.water.heat_capacity() * (40 - european.cold_water));
}

double standing_loss_of(const TestBench& bench) {
  Scenario scenario = bench.plant;
  scenario.heaters.clear();
  for (Tank& tank : scenario.stores()) tank.initial = {{0, european.air + standing_loss_difference}};
  Run run(scenario, bench.options);
  run.advance_to(1);
  return run.result().energy.tank_loss;
}

std::string class_of(double loss, double volume) {
  constexpr std::array<std::string_view, 7> names{"A+", "A", "B", "C", "D", "E", "F"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (loss <= class_standing_loss(static_cast<LossClass>(i), volume) * (1 + 1e-6)) return std::string(names.at(i));
  }
  return "G";
}

/// The largest that holds for five days within the plant's own windows. Null if none does.
const EuCycle* largest_cycle(const TestBench& bench, const Scenario& described, double hottest_tap) {
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 cannot compile this library's views::reverse
  for (auto cycle = eu_cycles().rbegin(); cycle != eu_cycles().rend(); ++cycle) {
    Scenario scenario = bench.drawing(standard_demand(cycle->name, {.heat_capacity = described.water.heat_capacity()}));
    for (Tap& tap : scenario.demand.taps) {
      tap.amount = tap.amount.starting_at(described.start_time_of_week);
      tap.temperature = std::min(tap.temperature->highest(), hottest_tap);
    }
    for (std::size_t i = 0; i < scenario.heaters.size(); ++i) {
      if (scenario.heaters[i].source.is_on_demand())
        scenario.heaters[i].control.allowed = described.heaters[i].control.allowed;
    }
    if (holds(bench, scenario, 5 * units::day)) return &*cycle;
  }
  return nullptr;
}

/// Regulation (EU) 814/2013 asks for this much mixed water of a store that declares a cycle.
double least_v40(std::string_view cycle) {
  constexpr auto minima = std::to_array<std::pair<std::string_view, double>>(
      {{"eu-m", 65}, {"eu-l", 130}, {"eu-xl", 210}, {"eu-xxl", 300}, {"eu-3xl", 520}, {"eu-4xl", 1040}});
  const auto* found =
      std::find_if(minima.begin(), minima.end(), [&](const auto& entry) { return entry.first == cycle; });
  return found != minima.end() ? found->second * units::litre : 0;
}

/// The largest demand number whose period holds.
std::optional<double> performance_number(const TestBench& bench) {
  const auto fails = [&](Rung rung) {
    const Scenario scenario = bench.drawing(standard_demand("din-4708", {.size = value_at(rung)}));
    return !holds(bench, scenario, scenario.demand.duration);
  };
  const Reach reach{rung_at(0.1), rung_at(1e4)};
  const int resolution = rungs_in(1.005);
  const Rung failing = find_threshold(fails, rung_at(2), rungs_in(2), reach, resolution);
  return reach.all_hold(failing) ? std::nullopt : std::optional(value_at(failing - resolution));
}

std::string pattern_of(double first_hour) {
  const double gallons = first_hour / units::us_gallon;
  if (gallons < 51) return gallons < 18 ? "us-very-small" : "us-low";
  return gallons < 75 ? "us-medium" : "us-high";
}

void rate_store(const Scenario& scenario, const TestBench& bench, const EuCycle* cycle, Ratings& ratings) {
  double flow = cycle != nullptr ? 0 : 6;
  for (std::size_t i = 0; cycle != nullptr && i < cycle->rows.size(); ++i) flow = std::max(flow, cycle->rows[i].flow);
  ratings.v40 = v40_of(bench, flow * units::litre_per_minute);
  if (*ratings.v40 < least_v40(ratings.eu_cycle))
    add_warning(ratings, ratings.eu_cycle + " holds, but its label asks for a larger V40");
  ratings.standing_loss = standing_loss_of(bench);
  ratings.loss_class = class_of(*ratings.standing_loss, scenario.volume());
  ratings.first_hour = first_hour_rating(TestBench(scenario, american, false, bench.options));
  if (ratings.first_hour) ratings.us_pattern = pattern_of(*ratings.first_hour);
  if (!ratings.first_hour)
    add_warning(ratings, "the first-hour test draws too little to cool this plant, so it has no such rating");
}

}  // namespace

Ratings rate(const Document& document, const RateOptions& options) {
  Document plant = document;
  if (plant.root().find("demand") == nullptr && plant.root().find("simulation.duration") == nullptr)
    plant.set("simulation.duration=1 s");
  const Scenario scenario = read_scenario(plant);
  const std::vector<std::string> tanks = tank_paths(plant);
  const bool states_start = std::any_of(tanks.begin(), tanks.end(), [&](const std::string& tank) {
    return plant.root().find(tank + ".initial") != nullptr;
  });
  RunOptions run{.solver = options.solver};
  if (options.progress) run.progress = [&](double /*share*/) { options.progress(); };
  const TestBench bench(scenario, european, states_start, run);

  Ratings ratings;
  ratings.name = scenario.name;
  ratings.construction = scenario.construction();
  ratings.solver = options.solver;
  add_warnings(ratings, scenario.findings);
  if (!bench.has_cut_out)
    add_warning(ratings, "a thermostat has not cut out after three days, and the tests start from there");
  const std::vector<double>& water = bench.charged.temperatures;
  const bool is_cool = !water.empty() && *std::max_element(water.begin(), water.end()) < 58;
  if (is_cool)
    add_warning(ratings,
                {"the store is too cool to keep the {} of the EU cycles' dish washing, so {} counts for those draws",
                 {degrees(55), degrees(45)}});
  const EuCycle* cycle = scenario.heaters.empty() ? nullptr : largest_cycle(bench, scenario, is_cool ? 45 : infinity);
  if (cycle != nullptr) ratings.eu_cycle = cycle->name;
  if (scenario.has_store()) rate_store(scenario, bench, cycle, ratings);
  ratings.performance_number = performance_number(bench);
  return ratings;
}

}  // namespace thermocline
