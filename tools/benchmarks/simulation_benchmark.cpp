#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "engine/input/readers/read_scenario.hpp"
#include "engine/simulation/run/simulate.hpp"

namespace thermocline {
namespace {

/// A year of one of the examples, without reading or recording.
void year(benchmark::State& state, const std::string& example, Solver solver, std::vector<std::string> overrides) {
  overrides.push_back("tank.nodes=" + std::to_string(state.range(0)));
  overrides.emplace_back("simulation.duration=365 d");
  if (state.range(0) == 0) overrides.erase(overrides.end() - 2);
  const Scenario scenario = read_scenario(THERMOCLINE_SOURCE_DIR "/scenarios/" + example + ".yaml", overrides);
  RunResult result;
  for ([[maybe_unused]] const auto pass : state) result = simulate(scenario, {.solver = solver});
  state.counters["steps"] = static_cast<double>(result.steps);
  state.counters["supplied_kWh"] = result.energy.supplied / units::kilowatt_hour;
}

benchmark::internal::Benchmark* add(const std::string& name, const std::string& example, Solver solver,
                                    const std::vector<std::string>& overrides = {}) {
  const std::string label = name + "/" + std::string(name_of(solver));
  return benchmark::RegisterBenchmark(label.c_str(), year, example, solver, overrides)->Unit(benchmark::kMillisecond);
}

/// A year of this many equal tanks in series, each of 50 nodes, that one loop charges.
void tanks_in_series(benchmark::State& state) {
  std::string tanks = "{volume: 200 l}";
  for (int i = 1; i < state.range(0); ++i) tanks += ", {volume: 200 l}";
  const Scenario scenario =
      read_scenario(Document::parse("{demand: eu-xl, simulation: {duration: 365 d}, tanks: [" + tanks +
                                    "], heaters: [{source: {type: heat-pump, capacity: 5 kW, supply: 65 °C}}]}"));
  RunResult result;
  for ([[maybe_unused]] const auto pass : state) result = simulate(scenario, {.solver = Solver::fast});
  state.counters["steps"] = static_cast<double>(result.steps);
}
BENCHMARK(tanks_in_series)->Arg(1)->Arg(2)->Arg(4)->Arg(8)->Unit(benchmark::kMillisecond);

[[maybe_unused]] const bool registered = [] {
  add("electric", "year-electric", Solver::fast)->Arg(12)->Arg(24)->Arg(96);
  add("electric", "year-electric", Solver::cvode)->Arg(12)->Arg(96);
  add("electric-bdf", "year-electric", Solver::cvode, {"simulation.method=bdf"})->Arg(12)->Arg(96);
  add("electric-limited", "year-electric", Solver::fast, {"tank.advection=limited"})->Arg(12)->Arg(50);
  add("electric-jet", "year-electric", Solver::fast, {"tank.inlet_mixing=jet"})->Arg(12)->Arg(96);
  add("electric-limited-jet", "year-electric", Solver::fast, {"tank.advection=limited", "tank.inlet_mixing=jet"})
      ->Arg(12)
      ->Arg(50);
  for (const char* plant :
       {"booster-primary", "booster-secondary", "substation", "boiler", "sensor-height", "heat-pump"}) {
    add(plant, plant, Solver::fast)->Arg(12);
  }
  for (const std::string plant : {"electric", "heat-pump", "boiler", "substation", "flats-60", "flats-600"})
    add("speed-" + plant, "speed/" + plant, Solver::fast)->Arg(50);
  add("instantaneous", "instantaneous", Solver::fast)->Arg(0);
  return true;
}();

}  // namespace
}  // namespace thermocline
