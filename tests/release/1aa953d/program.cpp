// A program written against release 1aa953d. It fills the public structs by position, so it stops compiling, or fails,
// if a member is removed or moved. It is never changed to suit a later release.
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>
#include <thermocline/thermocline.hpp>

namespace tc = thermocline;
namespace fs = std::filesystem;

namespace {

int broken = 0;

void check(bool is_true, const char* what) {
  if (!is_true) std::cerr << "broken promise " << ++broken << ": " << what << '\n';
}

bool within(double share, double value, double expected) { return std::abs(value - expected) < share * expected; }

std::string text_of(const fs::path& file) { return (std::ostringstream() << std::ifstream(file).rdbuf()).str(); }

/// 200 l in one node that 2 kW warm by 1 K in 418 s.
tc::Document kettle() {
  return tc::Document::parse(
      "{water: {density: 1000 kg/m3, specific_heat: 4180 J/(kg K)}, simulation: {duration: 1 h},"
      " tank: {volume: 200 l, nodes: 1, loss: none, initial: 20 °C}, heaters: [{source: {type: electric, power: 2 "
      "kW}}]}");
}

void pauses_and_resumes(const fs::path& stored) {
  const tc::Scenario scenario = tc::read_scenario(kettle());
  tc::Run run(scenario, tc::RunOptions{tc::Solver::fast, {}, false, {}, nullptr});
  run.advance_to(418);
  const tc::RunState state = run.state();
  check(within(1e-6, state.temperatures.at(0), 21) && state.starts() == 1, "a run pauses");
  tc::Run twin(scenario, tc::RunState::load(state.save()), {.solver = tc::Solver::fast});
  twin.advance_past(500, 836);
  twin.advance_to(836);
  run.advance_to(836);
  check(twin.state().temperatures == run.state().temperatures && twin.state().meters == run.state().meters &&
            within(1e-6, run.stored_heat(), 836e3 * 22),
        "a twin goes on bit for bit");
  run.resume(state.as_start_at(0));
  check(run.time() == 0 && run.verdict().holds && run.repeats_after(86400) && run.result().steps == 0, "it resumes");
  check(!run.state().has_failed_since(state), "states are compared");

  run.resume(tc::RunState::load(text_of(stored / "state.txt")));
  run.advance_to(836);
  check(within(1e-6, *run.result().final_mean, 22), "a state that the release saved goes on");
  run.resume(tc::RunState{0, {30}, {tc::ControlMemory{true, true}}});
  run.advance_to(418);
  check(within(1e-6, *run.result().final_mean, 31), "a state is made by hand");
}

void is_steered(const fs::path& stored) {
  tc::LiveSimulation live(kettle(), tc::Solver::fast);
  live.set({tc::Change{"heaters.0.source.power", "4 kW"}});
  live.advance(418, [](double) {});
  const std::vector<std::string>& warnings = live.warnings();
  check(live.time() == 418 && within(1e-6, live.temperatures().at(0), 22) && live.running().at(0), "it is steered");
  check(warnings.empty() && within(1e-6, live.result().heaters.at(0).input, 4000 * 418), "it gives its result");
  for (const std::string& saved : {live.save(), text_of(stored / "live.json")}) {
    tc::LiveSimulation twin = tc::LiveSimulation::load(saved);
    twin.advance(418);
    check(within(1e-6, twin.temperatures().at(0), 24), "a saved simulation goes on");
  }
}

void recommends(const fs::path& scenarios) {
  const tc::Document document = tc::Document::load(scenarios / "electric.yaml");
  std::size_t calls = 0;
  const tc::MarginOptions options{
      "tank.volume", tc::Solver::fast, true, 0, [&](std::size_t) { ++calls; }, true, 2, false, false};
  tc::SeriesCache cache;
  const tc::MarginResult margin = tc::find_margin(document, options, cache);
  const tc::Recommendation& found = *margin.recommendation;
  check(calls > 0 && margin.is_enough() && margin.recommended_margin() > 0 && margin.confirmed, "the starter holds");
  check(found.demand == tc::DemandKind::repeating && found.reliability == 1 && !found.basis.empty(), "its basis");
  check(found.size->low <= found.size->value && found.size->value <= found.size->high, "its range");
  double sum = *margin.required;
  for (const tc::Allowance& allowance : found.allowances) sum += allowance.amount;
  check(within(1e-9, sum, *margin.recommended()) && found.allowances.at(1).cause == "thermostat timing", "allowances");
  check(!found.missing_heat && !found.fails_as_given && found.by_reliability.empty() && margin.reason.empty(), "flags");
  check(!margin.trials.empty() && margin.construction == "ordinary" && !margin.if_ordinary && !margin.without_sun,
        "the rest of the result");

  const tc::ResolvedScenario resolved = tc::resolve_scenario(document, cache);
  check(tc::varied_value(resolved, tc::path_to_vary(document, "tank.volume")).value == margin.given,
        "the varied value");
  check(tc::search_warnings(margin, resolved.scenario).size() <= margin.warnings.size(), "the search's warnings");

  tc::MarginResult own{"own", "tank.volume", tc::Dimension::volume, 0.3, true, 0.1};
  own.recommendation = tc::Recommendation{tc::DemandKind::random,
                                          0.99,
                                          tc::SizeRange{0.2, 0.19, 0.21},
                                          "a basis",
                                          {tc::Allowance{"grid", 0.1}},
                                          {tc::ReliableSize{0.99, tc::SizeRange{0.2, 0.19, 0.21}}},
                                          365,
                                          std::nullopt,
                                          false};
  own.warnings = {"a remark"};
  check(own.is_enough() && within(1e-9, *own.recommended_margin(), 0.5), "a result is made by hand");
  check(tc::to_json(own).find("a remark") != std::string::npos, "its warnings reach its JSON");
}

void rates_designs_and_calibrates(const fs::path& scenarios) {
  const tc::Ratings ratings =
      tc::rate(tc::Document::load(scenarios / "electric.yaml"), tc::RateOptions{tc::Solver::fast, [] {}});
  check(ratings.v40 > 0.12 && ratings.first_hour > 0.1 && ratings.standing_loss > 0 && ratings.performance_number > 0,
        "the ratings");
  check(!ratings.eu_cycle.empty() && !ratings.us_pattern.empty() && !ratings.loss_class.empty(), "their classes");

  const tc::Document choices = tc::Document::parse(
      "{scenario: ds439-secondary.yaml, choose: {tank.volume: {60 l: 1, 120 l: 2, 200 l: 3}}}", "design", scenarios);
  const tc::DesignResult design = tc::find_design(choices, tc::DesignOptions{{}, 1, [](const std::string&) {}});
  check(design.best->price == 2 && design.best->values.at(0).second == "120 l" && design.margin->is_enough(),
        "a design");
  check(design.runners_up.at(0).cost == 3 && design.combinations == 3 && design.reason.empty(), "its runner-up");

  const tc::Calibration fit = tc::calibrate(tc::Document::load(scenarios / "calibration.yaml"),
                                            tc::CalibrationOptions{tc::Solver::fast, 1, {}});
  check(within(0.01, fit.values.at(0).value, 2) && fit.rms < 0.02 && fit.runs.size() == 1, "a calibration");
  check(!tc::to_json(ratings).empty() && !tc::to_json(design).empty() && !tc::to_json(fit).empty(), "their JSON");
}

void keeps_warnings_as_text(const fs::path& scenarios) {
  tc::Scenario scenario = tc::read_scenario(scenarios / "series.yaml", {"simulation.duration=1 h"});
  scenario.warnings.emplace_back("my own remark");
  const tc::RunResult run = tc::simulate(scenario, {.solver = tc::Solver::fast});
  check(run.tanks.size() == 2 && scenario.stores().size() == 2, "several tanks are simulated");
  check(run.warnings.at(scenario.warnings.size() - 1) == "my own remark", "a scenario's warnings reach its result");

  tc::Arguments arguments;
  arguments.numbers = {{"flats", 60}, {"hot", 70}};
  tc::Sizing sizing;
  tc::find_rule("estonia").apply(arguments, sizing);
  check(sizing.warnings.at(0).find("55 to 65 °C") != std::string::npos, "a rule is applied by hand");
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const fs::path scenarios = argv[1];
  try {
    pauses_and_resumes(scenarios / "../stored");
    is_steered(scenarios / "../stored");
    recommends(scenarios);
    rates_designs_and_calibrates(scenarios);
    keeps_warnings_as_text(scenarios);
  } catch (const std::exception& error) {
    check(false, error.what());
  }
  return broken;
}
