// A program written against release 829d487. It fills the public structs by position, so it stops compiling, or fails,
// if a member is removed or moved. It is never changed to suit a later release.
#include <cmath>
#include <filesystem>
#include <iostream>
#include <thermocline/thermocline.hpp>

namespace tc = thermocline;

namespace {

int failures = 0;

void expect(bool is_true, const char* what) {
  if (is_true) return;
  std::cerr << "no longer true: " << what << '\n';
  ++failures;
}

bool near(double value, double expected) { return std::abs(value / expected - 1) < 0.002; }

class RowCounter final : public tc::Recorder {
 public:
  void begin(const tc::TraceLayout& layout) override { columns = layout.columns; }
  void row(const tc::TraceRow& row) override {
    ++rows;
    first_value = row.values[0];
  }
  void event(const tc::SwitchEvent& event) override { last_switch = event.time; }

  std::vector<tc::TraceColumn> columns;
  std::size_t rows = 0;
  double first_value = 0;
  double last_switch = 0;
};

tc::Scenario built_in_code() {
  const tc::Inlet inlet{0, 0.02, tc::InletType::pipe};
  tc::Shape shape;
  shape.volume = 200 * tc::units::litre;
  const tc::Tank tank{shape, 1, tc::Advection::upwind, tc::NoMixing{}, 0, tc::Wall{0, 0}, inlet, 1, {{0, 55}}};
  const tc::Source source{tc::Boiler{{}, 0.5}, 3000.0, tc::infinity, 0.0, 0, 0};
  const tc::Control control{tc::Thermostat{0.5, 0.5, 55.0, 60.0}, 1.0, std::nullopt, {}, std::nullopt, false};
  return {"by hand",
          tc::Water{1000, 4180, 0},
          10.0,
          20.0,
          tank,
          {tc::Heater{"element", source, tc::ViaElement{0.1}, control}},
          {tc::Stream{"idle", inlet, 1, 0.0, 10.0}},
          tc::Demand{{tc::Tap{0.0, false, 40.0}}, 3600},
          tc::MixingValve{},
          0,
          tc::Circulation{0.0, 1.0, 5, 20.0, inlet},
          tc::Requirement{std::nullopt, 0.05},
          tc::Simulation{3600, 60, tc::Method::adams, 1e-4},
          "",
          0,
          {}};
}

void simulates_a_scenario_built_in_code() {
  tc::Scenario scenario = built_in_code();
  RowCounter counter;
  const tc::RunResult run = tc::simulate(scenario, tc::RunOptions{tc::Solver::cvode, {&counter}, false, {}});
  // 200 l from 55 to 60 °C at 3 kW.
  expect(near(counter.last_switch, 1393.3) && near(run.heaters.at(0).input, 2 * 4.18e6), "the element heats");
  expect(counter.rows == 61 && near(counter.first_value, 60), "rows start with the supply temperature");
  expect(counter.columns.at(11).name == "heater_power" && counter.columns.at(11).of == "heater", "columns stay");
  expect(run.verdict.holds && near(*run.final_mean, 60) && run.final_nodes.size() == 1, "the result is whole");

  // 100 W/K of water at 50 °C, for an hour, into a store that is too large to warm.
  scenario.tank->shape.volume = 1e4;
  scenario.tank->initial = {{0, 10}};
  const double flow = 100 / 4.18e6;
  const tc::ChargeLoop loop{0, tc::Inlet{1}, flow, std::nullopt};
  scenario.heaters = {
      {"network", {tc::DistrictHeating{{}, 50, tc::infinity}, tc::infinity, 50.0}, tc::ViaDirect{loop}, {}},
      {"coil", {tc::DistrictHeating{}, tc::infinity, 50.0}, tc::ViaCoil{{0.5, 0, 1e6, std::nullopt}, flow}, {}},
      {"plate", {tc::DistrictHeating{}, tc::infinity, 50.0}, tc::ViaExchanger{loop, {100, 100, 100, 0}, flow}, {}}};
  const tc::RunResult charged = tc::simulate(scenario);
  expect(near(charged.heaters.at(0).heat, 7.2e6), "max_rate limits the network's flow");
  expect(near(charged.heaters.at(1).heat, 14.4e6) && near(charged.heaters.at(2).heat, 7.2e6),
         "coil and plate pass heat");
  expect(near(*charged.heaters.at(2).network->mean_return, 30), "the network's return is given");
}

void answers_questions(const std::filesystem::path& scenarios) {
  tc::Document document = tc::Document::load(scenarios / "ds439-secondary.yaml");
  document.set("building.flats=1");
  expect(tc::read_scenario(document).tank->nodes == 12, "one tank is read into `tank`");
  const tc::MarginResult margin =
      tc::find_margin(document, tc::MarginOptions{"tank.volume", tc::Solver::fast, true, 0, {}});
  expect(near(*margin.required, 0.0859) && !margin.holds && margin.is_monotonic() && margin.margin() < 0, "the margin");
  const tc::Comparison comparison = tc::compare(document);
  expect(comparison.rows.at(0).name == "ds439-store" && comparison.rows.at(0).shortfall() > 0, "the comparison");
  expect(near(*tc::size("peak-hour", {"occupants=200"}).volume, 0.85), "a rule");
  expect(!tc::to_json(margin).empty() && !tc::standard_demand("eu-m", {}).taps.empty(), "JSON and standards");
  try {
    (void)tc::read_scenario(scenarios / "electric.yaml", {"tank.volume=3"});
    expect(false, "a bare number is refused");
  } catch (const tc::InputError& error) {
    expect(error.diagnostics().at(0).path == "tank.volume", "errors name their key");
  }
}

void writes_and_reads_files(const std::filesystem::path& scenarios, const std::filesystem::path& scratch) {
  tc::SeriesCache cache;
  const tc::ResolvedScenario resolved = tc::resolve_scenario(tc::Document::load(scenarios / "coil.yaml"), cache);
  tc::RunFileWriter file(scratch / "release-run.h5", resolved);
  tc::RunCsvWriter table(scratch / "release-run.csv");
  file.finish(tc::simulate(resolved.scenario, {.recorders = {&file, &table}}));
  table.finish();
  RowCounter counter;
  const tc::StoredRun stored = tc::replay_run_file(scratch / "release-run.h5", counter);
  expect(counter.rows > 1 && !stored.result.empty(), "a run file plays back");

  const tc::Study study(tc::Document::load(scenarios / "study-volume-nodes.yaml"), tc::StudyOptions{{}, {}, 0});
  const tc::SweepSummary summary = tc::sweep(study, tc::SweepOptions{scratch / "release-sweep.h5", {}, 1});
  const tc::SweepFileReader reader(scratch / "release-sweep.h5");
  expect(summary.errors == 0 && reader.values("holds").size() == study.layout().cases(), "a sweep is read back");
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  try {
    simulates_a_scenario_built_in_code();
    answers_questions(argv[1]);
    writes_and_reads_files(argv[1], argv[2]);
  } catch (const std::exception& error) {
    expect(false, error.what());
  }
  return failures;
}
