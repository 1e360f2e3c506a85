#include "engine/output/sweep/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "engine/output/sweep/journal.hpp"
#include "engine/output/sweep/sweep_reader.hpp"
#include "engine/questions/sweep/sampling.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

Document study_of(const std::string& rest, const std::string& scenario = "ds439-secondary.yaml") {
  return Document::parse("scenario: " + scenario + "\n" + rest, "study.yaml", THERMOCLINE_SOURCE_DIR "/scenarios");
}

class Sweep : public ::testing::Test {
 protected:
  SweepFileReader swept(const Document& document, const StudyOptions& options = {}) {
    summary = sweep(Study(document, options), {.output = folder.path / "out.h5"});
    return SweepFileReader(folder.path / "out.h5");
  }

  Folder folder;
  SweepSummary summary;
};

TEST_F(Sweep, RangesEndOnTheirValuesAndConvertUnits) {
  const Study study(
      study_of("vary: {tank.aspect_ratio: {from: 1.1, to: 1.4, step: 0.1}, tank.volume: [70 l, 0.08 m3], cold_water: "
               "{from: 5 °C, to: 59 °F, step: 5 K}}"));
  EXPECT_EQ(study.layout().axes[0].coordinates[0].numbers, (std::vector{1.1, 1.2, 1.3, 1.4}));
  EXPECT_EQ(study.layout().axes[1].coordinates[0].numbers, (std::vector{70.0, 80.0}));
  EXPECT_EQ(study.layout().axes[2].coordinates[0].numbers, (std::vector{5.0, 10.0, 15.0}));
  EXPECT_EQ(study.layout().describe(10), "tank.aspect_ratio=1.2, tank.volume=80 l, cold_water=10 °C");
}

TEST_F(Sweep, BadPathsAndUnitsAreRefusedBeforeAnyWork) {
  const auto refused = [](const std::string& vary) { return refusal([&] { (void)Study(study_of("vary: " + vary)); }); };
  EXPECT_TRUE(has(refused("{tank.volme: [70 l]}"), "did you mean \"volume\""));
  EXPECT_TRUE(has(refused("{tank.volume: [70 l, 80 l, 90 kW, 99 l]}"), "\"kW\" is no unit"));
  EXPECT_TRUE(has(refused("{tank.volume: {from: 70, to: 80, step: 5}}"), "needs a unit"));
  EXPECT_TRUE(has(refused("{tank.volume: {from: 70 l, to: 80 l, step: 0 l}}"), "step"));
  EXPECT_TRUE(has(refused("{tank.advection: [upwind, limted]}"), "did you mean \"limited\""));
  EXPECT_TRUE(has(refused("{heaters.3.via.flow: [9 l/h]}"), "no entry \"3\""));
  EXPECT_TRUE(has(refused("{tank.nodes: [6, 6]}"), "twice"));
  EXPECT_TRUE(has(refused("{tank.loss.ua: [1 W/K, 2 W/K], tank.loss: [none, {class: A}]}"), "overwrites tank.loss.ua"));
  EXPECT_TRUE(has(refused("{heaters.0.via.flow: [9 l/h], heaters.00.via.flow: [8 l/h]}"), "overwrites"));
  EXPECT_TRUE(has(refused("{holds: {together: {tank.nodes: [6]}}}"), "name of a result"));
  EXPECT_TRUE(has(refused("{a: {together: {tank.nodes: [6, 7], tank.volume: [9 l]}}}"), "as many each"));
}

TEST_F(Sweep, RangesOfNodesHoldWholeNumbers) {
  const auto values = [](const std::string& vary) {
    std::vector<double> numbers = Study(study_of("vary: " + vary)).layout().axes[0].coordinates[0].numbers;
    std::sort(numbers.begin(), numbers.end());
    return numbers;
  };
  EXPECT_EQ(values("{tank.nodes: {from: 5, to: 50, count: 3}}"), (std::vector<double>{5, 28, 50}));
  EXPECT_EQ(values("{u: {sample: latin-hypercube, count: 4, over: {tank.nodes: {from: 5, to: 8}}}}"),
            (std::vector<double>{5, 6, 7, 8}));
}

TEST_F(Sweep, MarginCaseKeepsTheSearchsWarning) {
  const Study study(study_of("job: margin\nvary: {tank.volume: [300 l], tank.outlet: [1.3 m]}"));
  std::vector<double> values(study.layout().column_count());
  EXPECT_TRUE(has(study.run_case(0, values, [] {}), "the limit is not the taps'"));
}

TEST_F(Sweep, TemperatureAxesSpellTheirUnitOneWay) {
  const Study study(study_of("vary: {cold_water: [5C, 50F], ambient: [68 F]}"));
  EXPECT_EQ(study.layout().axes[0].coordinates[0].label(1), "10 °C");
  EXPECT_EQ(study.layout().axes[1].coordinates[0].label(0), "68 °F");
}

TEST_F(Sweep, CaseThatFailsIsRecordedAndTheRestGoOn) {
  const SweepFileReader file = swept(study_of("vary: {tank.nodes: [2000, 12], tank.volume: [100 l]}"));
  EXPECT_EQ(file.values("status"), (std::vector{1.0, 0.0}));
  EXPECT_EQ(file.values("holds"), (std::vector{0.0, 1.0}));
  file.for_each_block([](const CaseBlock& block) { EXPECT_TRUE(has(block.messages[0], "tank.nodes is 2000")); });
  EXPECT_EQ(summary.errors, 1U);
}

TEST_F(Sweep, MarginJobGivesTheRequiredVolumesAndAuditsThem) {
  const std::vector<double> required =
      swept(study_of("job: margin\nvary: {tank.nodes: [6, 12, 50]}")).values("required");
  const std::vector<double> known{99.1, 85.9, 75.2};
  for (std::size_t i = 0; i < known.size(); ++i) EXPECT_NEAR(required[i], known[i], 0.2);
  EXPECT_EQ(summary.audit.cases, 3U);
  EXPECT_GT(summary.audit.margin, 0);
  EXPECT_LT(summary.audit.required, 0.002);
}

TEST_F(Sweep, AuditReportsAVerdictThatFlips) {
  // Volumes so close together that some must lie between the two solvers' thresholds.
  (void)swept(study_of("vary: {tank.volume: {from: 85.8 l, to: 86 l, count: 200}}"), {.audit = 200});
  EXPECT_FALSE(summary.audit.flips.empty());
  EXPECT_TRUE(has(summary.warnings, "CVODE gives another verdict for tank.volume=85."));
}

TEST_F(Sweep, VariesRulesAndFiles) {
  const std::string small = folder.write("a.csv", "time_min,v [l]\n0,10\n1,0\n");
  const std::string large = folder.write("b.csv", "time_min,v [l]\n0,20\n1,0\n");
  const SweepFileReader file = swept(
      study_of("vary: {tank.size_by: [{rule: ds439-store}, {rule: peak-hour, occupants: 200}], demand.profile.file: [" +
                   small + ", " + large + "]}",
               "{water: {density: 1 kg/l, specific_heat: 4.2 kJ/(kg K)}, tank: {loss: none}}"));
  EXPECT_NEAR(file.values("volume_l")[0], 67.6, 0.05);
  EXPECT_NEAR(file.values("volume_l")[3], 850, 1e-9);
  EXPECT_NEAR(file.values("delivered_kWh")[3], 20 * 4200 * 50 / kwh, 1e-6);
}

TEST_F(Sweep, TracesComeOnlyOnRequest) {
  const SweepFileReader file = swept(study_of("traces: [supply_temperature]\nvary: {tank.volume: [60 l, 68 l]}"));
  const std::vector<double> both = file.values("supply_temperature");
  EXPECT_EQ(std::vector<double>(both.begin() + 391, both.end()),
            Trace(example("ds439-secondary")).column("supply_temperature"));
  EXPECT_TRUE(swept(study_of("vary: {tank.volume: [60 l]}")).layout().traces.empty());
}

TEST_F(Sweep, SeedsGiveAProbabilityAndAVolumeForAReliability) {
  const std::string plant =
      "{tank: {volume: 70 l, nodes: 6}, heaters: [{source: {type: electric, power: 2 kW}}], demand: {random: {}, "
      "temperature: 42 °C}, simulation: {duration: 7 d}}";
  const SweepFileReader file =
      swept(study_of("job: margin\nreliability: 90 %\nvary: {demand.random.seed: {from: 1, to: 20}}", plant));
  std::vector<double> required = file.values("required");
  const auto short_of =
      static_cast<double>(std::count_if(required.begin(), required.end(), [](double litres) { return litres > 70; }));
  std::sort(required.begin(), required.end());
  EXPECT_GT(short_of, 0);
  EXPECT_NEAR(file.values("shortfall_probability").at(0), short_of / 20, 0.051);
  EXPECT_EQ(file.values("required_for_reliability").at(0), required[17]);
}

TEST(Estimate, IsWilsonsInterval) {
  // Newcombe's (1998) examples: 81 of 263, and 0 of 20.
  EXPECT_NEAR(Estimate::of(81, 263).low, 0.2553, 1e-4);
  EXPECT_NEAR(Estimate::of(81, 263).high, 0.3662, 1e-4);
  EXPECT_EQ(Estimate::of(0, 20).low, 0);
  EXPECT_NEAR(Estimate::of(0, 20).high, 0.1611, 1e-4);
}

TEST(Sampling, LatinHypercubeAndSobolFillEveryStratum) {
  for (const Sampling sampling : {Sampling::latin_hypercube, Sampling::sobol}) {
    const auto cube = sample_cube(sampling, 3, 64, 7);
    EXPECT_NE(cube, sample_cube(sampling, 3, 64, 8));
    EXPECT_NE(cube[0], cube[1]);
    for (std::vector<double> points : cube) {
      std::sort(points.begin(), points.end());
      for (std::size_t i = 0; i < points.size(); ++i) EXPECT_EQ(std::floor(points[i] * 64), i);
    }
  }
}

TEST(Shards, CoverEveryCaseOnce) {
  for (const std::size_t cases : {1U, 2U, 51U, 1000U, 12345U}) {
    std::vector<int> seen(cases);
    for (std::size_t index = 0; index < 7; ++index) {
      for (const CaseRange range : Shard{index, 7}.ranges(cases)) {
        for (std::size_t i = range.first; i < range.end(); ++i) ++seen.at(i);
      }
    }
    EXPECT_EQ(seen, std::vector<int>(cases, 1));
  }
}

TEST_F(Sweep, JournalDropsOnlyAnEntryThatIsCutShort) {
  const auto path = folder.path / "journal";
  {
    Journal journal(path, "one", Journal::Mode::fresh);
    journal.append({0, {1, 2}, {"", "why"}});
    journal.append({5, {3}, {""}});
  }
  std::filesystem::resize_file(path, std::filesystem::file_size(path) - 3);
  EXPECT_TRUE(has(refusal([&] { (void)Journal(path, "one", Journal::Mode::fresh); }), "--resume"));
  EXPECT_TRUE(has(refusal([&] { (void)Journal(path, "two", Journal::Mode::resume); }), "another sweep"));
  const Journal journal(path, "one", Journal::Mode::resume);
  EXPECT_EQ(journal.missing({{0, 6}}).at(0).first, 2U);
  CaseBlock block = CaseBlock::blank({1, 1}, 1);
  journal.read_into(block);
  EXPECT_EQ(block.values[0], 2);
  EXPECT_EQ(block.messages[0], "why");
}

}  // namespace
}  // namespace thermocline::test
