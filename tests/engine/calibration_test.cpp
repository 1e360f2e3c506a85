// Runs against logs, and fits to them. The logs are made up from closed forms, or from runs with known values.
#include <algorithm>
#include <cmath>

#include "engine/base/strings.hpp"
#include "engine/questions/calibrate/calibrate.hpp"
#include "models/numerics/random.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

const std::string water = "water: {density: 1000 kg/m3, specific_heat: 4180 J/(kg K), conductivity: 0 W/(m K)}\n";

/// 200 l, mixed, flushed from 60 °C with 10 l/min at 10 °C.
double flushed(double time) { return 10 + 50 * std::exp(-time / 1200); }

/// Rows of a minute, whose readings belong this far into them. The first column reads `offset` too warm.
std::string flush_log(double within, double offset = 0) {
  std::string text = "time_s,tank_C,out_C\n";
  for (int row = 0; row < 30; ++row) {
    const double exact = flushed(60 * (row + within));
    text += std::to_string(60 * row) + "," + (row == 7 ? "" : std::to_string(exact + offset)) + "," +
            std::to_string(exact) + "\n";
  }
  return text;
}

Document flush_scenario(const Folder& folder, const std::string& log, const Overrides& overrides = {}) {
  (void)folder.write("log.csv", log);
  Document document = Document::parse(water +
                                          "tank: {volume: 200 l, nodes: 1, loss: none, initial: 60 °C}\n"
                                          "demand: {draws: [{at: 0 s, for: 30 min, flow: 10 l/min}]}\n"
                                          "measured: {file: log.csv, supply: out_C, sensors: {tank_C: 50 %}}\n",
                                      "flush", folder.path);
  for (const std::string& assignment : overrides) document.set(assignment);
  return document;
}

class Measurements : public OnBothSolvers {};
RUN_ON_BOTH_SOLVERS(Measurements);

TEST_P(Measurements, ReadingsBelongToTheStatedMomentOfTheirRow) {
  const Folder folder;
  for (const auto& [within, word] : {std::pair(0.0, "start"), std::pair(0.5, "middle"), std::pair(1.0, "end")}) {
    const Overrides readings{std::string("measured.readings=") + word};
    EXPECT_LT(run(flush_scenario(folder, flush_log(within), readings), GetParam()).measured->rms, 0.005) << word;
  }
  EXPECT_GT(run(flush_scenario(folder, flush_log(1)), GetParam()).measured->rms, 1);
}

TEST_P(Measurements, EachSensorGetsItsErrorAndEmptyCellsAreLeftOut) {
  const Folder folder;
  const MeasuredResult found = *run(flush_scenario(folder, flush_log(0, 2)), GetParam()).measured;
  ASSERT_EQ(found.sensors.size(), 2);
  EXPECT_EQ(found.sensors[0].times.size(), 29);
  EXPECT_NEAR(found.sensors[0].bias, -2, 0.005);
  EXPECT_NEAR(found.rms, 2, 0.005);
  EXPECT_EQ(found.sensors[1].times.front(), 60) << "a pipe counts after a minute of flow";
  EXPECT_LT(*found.supply_rms, 0.005);
}

TEST(Log, ItsBalanceShowsAMeterThatReadsHigh) {
  const Folder folder;
  const LogBalance sound = *run(flush_scenario(folder, flush_log(0))).measured->balance;
  EXPECT_NEAR(sound.stored_change / (836e3 * (flushed(29 * 60) - 60)), 1, 1e-6);
  EXPECT_NEAR(sound.residual_share(), 0, 0.001);
  const RunResult high = run(flush_scenario(folder, flush_log(0), {"demand.scale=1.25"}));
  EXPECT_NEAR(high.measured->balance->residual_share(), -0.2, 0.001);
  EXPECT_TRUE(has(high.warnings, "balance is off by 20 %"));
}

TEST(Log, ARunStartsFromItsFirstRowAndLastsAsLong) {
  const Folder folder;
  (void)folder.write("log.csv", "time_s,low_C,high_C\n0,20,60\n600,20,60\n");
  const Document document = Document::parse(water +
                                                "tank: {volume: 200 l, nodes: 10, loss: none}\n"
                                                "measured: {file: log.csv, sensors: {high_C: 75 %, low_C: 25 %}}",
                                            "rest", folder.path);
  const RunResult result = run(document);
  EXPECT_EQ(result.duration, 1200);
  EXPECT_NEAR(result.final_nodes[4], 36, 1e-9) << "at 45 %, on the line between the two";
  EXPECT_NEAR(*result.final_mean, 40, 1e-9);
}

TEST(Log, ASensorThatStartsLateHasNoSayInTheStart) {
  const Folder folder;
  (void)folder.write("log.csv", "time_s,low_C,high_C\n0,,60\n60,,60\n120,,60\n180,20,60\n");
  const RunResult result = run(Document::parse(
      "{tank: {volume: 200 l, loss: none}, measured: {file: log.csv, sensors: {high_C: 75 %, low_C: 25 %}}}", "late",
      folder.path));
  EXPECT_NEAR(*result.final_mean, 60, 1e-9);
  EXPECT_TRUE(has(result.warnings, "low_C has no reading at the start"));
}

TEST(Log, HasNoBalanceOfAHeatersRunThatItCoversInPart) {
  const Folder folder;
  (void)folder.write("log.csv", "time_h,all_C\n0,20\n1,32.9\n2,\n3,\n4,\n");
  Document document = Document::parse(R"(
tank: {volume: 200 l, loss: none, nodes: 1}
heaters: [{source: {type: electric, power: 3 kW}, control: {always: true, windows: [00:00-01:00]}}]
measured: {file: log.csv, sensors: {all_C: 50 %}}
)",
                                      "part", folder.path);
  EXPECT_FALSE(run(document).measured->balance);
  document.set("simulation.duration=1 h");
  EXPECT_NEAR(run(document).measured->balance->residual_share(), 0, 0.02);
}

TEST(Log, FaultsNameTheirCause) {
  const Folder folder;
  const auto refused = [&](const std::string& assignment) {
    return refusal(flush_scenario(folder, flush_log(0), {assignment}));
  };
  EXPECT_TRUE(has(refused("measured.sensors={tnak_C: 50 %}"), "tank_C"));
  EXPECT_TRUE(has(refused("measured.sensors={tank_C: 3 m}"), "above the tank"));
  EXPECT_TRUE(has(refused("measured.streams={charge: out_C}"), "names no stream"));
  const Document spelt = Document::parse(
      "{tank: {volume: 200 l}, cold_water: {file: ./log.csv, column: out_C, from: 1 min, repeat: true},"
      " measured: {file: log.csv, supply: out_C}}",
      "spelt", folder.path);
  EXPECT_TRUE(has(refusal(spelt), "the same \"from\""));
  EXPECT_TRUE(has(refused("measured={file: log.csv}"), "measured.sensors is missing"));
  EXPECT_TRUE(has(refusal(flush_scenario(folder, "time_s,tank_C,out_C\n0,-99,50\n60,50,50\n")), "failed sensor"));
  EXPECT_TRUE(
      has(refusal(plain_tank({"tank.initial=measured", "simulation.duration=1 h"})), "no sensor is in this tank"));
}

/// A hot tank that is drawn for a while and then rests, logged at three heights with noise.
class Fit : public ::testing::Test {
 protected:
  void log_run(const std::string& name, const Overrides& truth, std::uint64_t seed) const {
    const std::string scenario = water +
                                 "tank: {volume: 200 l, nodes: 10, loss: {ua: 1 W/K}, initial: 60 °C}\n"
                                 "demand: {draws: [{at: 0 s, for: 1 h, flow: 1.5 l/min}]}\n"
                                 "simulation: {duration: 10 h, output_step: 10 min}\n";
    Document document = Document::parse(scenario);
    for (const std::string& assignment : truth) document.set(assignment);
    const Trace trace(document);
    Random random(seed);
    std::string log = "time_s,low_C,mid_C,high_C\n";
    for (std::size_t row = 0; row < trace.times.size(); ++row) {
      log += std::to_string(trace.times[row]);
      for (const std::size_t node : {1U, 5U, 8U})
        log += "," + std::to_string(trace.nodes[row][node] + random.uniform() - 0.5);
      log += "\n";
    }
    (void)folder_.write(name + ".csv", log);
    (void)folder_.write(name + ".yaml", scenario + "measured: {file: " + name +
                                            ".csv, sensors: {low_C: 15 %, mid_C: 55 %, high_C: 85 %}}");
  }

  [[nodiscard]] Calibration fit(const std::string& text, std::size_t threads = 1) const {
    return calibrate(Document::parse(text, "fit", folder_.path), {.solver = Solver::fast, .threads = threads});
  }

  Folder folder_;
};

/// Of noise that is even within ±0.5 K.
const double noise = 1 / std::sqrt(12.0);

TEST_F(Fit, ItsIntervalsCoverTheTrueValues) {
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    log_run("a", {"tank.loss.ua=3 W/K", "tank.volume=220 l"}, seed);
    const Calibration found =
        fit("{runs: a.yaml, scouts: 0, fit: {tank.loss.ua: {from: 1 W/K, to: 6 W/K}, tank.volume: {from: 150 l, to: "
            "300 l}}}");
    covered += std::abs(found.values[0].value - 3) <= found.values[0].uncertainty ? 1 : 0;
    covered += std::abs(found.values[1].value - 0.22) <= found.values[1].uncertainty ? 1 : 0;
    EXPECT_LT(found.values[0].uncertainty, 0.2);
    EXPECT_LT(found.values[1].uncertainty, 0.003);
    EXPECT_NEAR(found.rms, noise, 0.03);
  }
  EXPECT_GE(covered, 17) << "of 20, at 95 %";
}

TEST_F(Fit, ItFindsAHeightThatMovesInSteps) {
  log_run("a", {"tank.inlet_mixing=none", "tank.inlet=54 %"}, 1);
  log_run("b", {"tank.inlet_mixing=none", "tank.inlet=54 %"}, 2);
  const std::string text =
      "{runs: [a.yaml], check: [b.yaml], set: {tank.inlet_mixing: none}, fit: {tank.inlet.at: {from: 0 %, to: 90 %, "
      "start: 5 %}}}";
  const Calibration found = fit(text);
  const FittedValue& height = found.values[0];
  EXPECT_NEAR(height.value, 0.55, 0.05) << "anywhere in that node";
  EXPECT_LE(std::abs(height.value - 0.54), height.uncertainty);
  EXPECT_LT(height.uncertainty, 0.25);
  EXPECT_NEAR(*found.check_rms, noise, 0.03);
  EXPECT_GT(found.runs[0].start_rms, 5);
  EXPECT_EQ(fit(text, 3).set, found.set);

  Document by_hand = Document::load(folder_.path / "a.yaml");
  for (const auto& [path, value] : found.set) by_hand.set(std::string(path).append("=").append(value));
  EXPECT_EQ(run(by_hand).measured->rms, found.rms);
  EXPECT_EQ(run(found.scenario).measured->rms, found.rms);
}

TEST_F(Fit, ItWarnsOfValuesThatTheDataDoNotFix) {
  log_run("a", {"tank.loss.ua=3 W/K"}, 1);
  const auto warnings = [&](const std::string& values) {
    return fit("{runs: a.yaml, scouts: 0, " + values + "}").warnings;
  };
  EXPECT_TRUE(has(warnings("fit: {tank.loss.ua: {from: 1 W/K, to: 2 W/K}}"), "ends on its bound, 2 W/K"));
  EXPECT_TRUE(has(warnings("fit: {require.tolerance: {from: 0 K, to: 1 K}}"), "has no effect"));
  EXPECT_TRUE(has(warnings("set: {tank.loss: {}}, fit: {tank.loss.u_value: {from: 1 W/m2K, to: 3 W/m2K}, "
                           "tank.loss.area: {from: 1 m2, to: 3 m2}}"),
                  "cannot tell tank.loss.u_value from tank.loss.area"));
  EXPECT_EQ(join(warnings("fit: {tank.loss.ua: {from: 1 W/K, to: 6 W/K}}")), "");
}

TEST_F(Fit, FaultsNameTheirCause) {
  log_run("a", {}, 1);
  (void)folder_.write("bare.yaml", "{tank: {volume: 9 l}, simulation: {duration: 1 h}}");
  const auto refused = [&](const std::string& text) { return refusal([&] { (void)fit(text); }); };
  const std::string loss = "fit: {tank.loss.ua: {from: 1 W/K, to: 6 W/K}}}";
  EXPECT_TRUE(has(refused("{runs: bare.yaml, " + loss), "has no measurements"));
  EXPECT_TRUE(has(refused("{runs: a.yaml, check: a.yaml, " + loss), "is listed twice"));
  EXPECT_TRUE(has(refused("{runs: [], " + loss), "names no scenario"));
  EXPECT_TRUE(has(refused("{runs: a.yaml, fit: {tank.nodes: {from: 2, to: 9}}}"), "cannot be fitted"));
  EXPECT_TRUE(has(refused("{runs: a.yaml, fit: {tank.volume: {from: 9 l, to: 2 l}}}"), "is not above"));
  EXPECT_TRUE(has(refused("{runs: a.yaml, fit: {tank.volum: {from: 1 l, to: 2 l}}}"), R"(did you mean "volume")"));
  EXPECT_TRUE(has(refused("{runs: a.yaml, fit: {tank.inlet.at: {from: 0 %, to: 0.5 m}}}"), "another kind of unit"));
}

}  // namespace
}  // namespace thermocline::test
