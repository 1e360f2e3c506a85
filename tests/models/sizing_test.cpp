// Each expected value is a source's own worked figure, or is worked out here by hand.
#include <cmath>

#include "engine/questions/size.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::litre;
using units::litre_per_hour;

void expect_size(const std::string& rule, const Overrides& inputs, double litres, double kilowatts,
                 double litre_tolerance = 0.05) {
  const Sizing sizing = size(rule, inputs);
  EXPECT_NEAR(sizing.volume.value_or(0) / litre, litres, litre_tolerance) << rule;
  EXPECT_NEAR(sizing.power.value_or(0) / 1000, kilowatts, kilowatts > 80 ? 0.005 : 0.0006) << rule;
}

TEST(Ds439Store, GivesTheNotesTables) {
  const Sizing secondary = size("ds439-store", {});
  const Sizing primary = size("ds439-store", {"side=primary"});
  EXPECT_NEAR(*secondary.volume / litre, 67.6, 0.05);
  EXPECT_NEAR(*primary.volume / litre, 106.1, 0.05);
  EXPECT_NEAR(secondary.value_of("required_energy") / kwh, 7.1, 0.01);
  EXPECT_NEAR(secondary.value_of("charged_energy") / kwh, 3.16, 0.005);
  EXPECT_NEAR(secondary.value_of("total_peak_flow") / litre_per_hour, 554, 0.5);
  EXPECT_NEAR(primary.value_of("total_peak_flow") / litre_per_hour, 729, 0.5);
  EXPECT_NEAR(primary.value_of("store_peak_flow") / litre_per_hour, 679, 0.5);
  EXPECT_NEAR(primary.value_of("scaled_reference") / litre, 136.0, 0.05);
  EXPECT_NEAR(secondary.value_of("scaled_reference") / litre, 103.4, 0.05);
  EXPECT_NEAR(*size("ds439-store", {"allowance=30l"}).volume / litre, 97.6, 0.05);
  EXPECT_NEAR(secondary.value_of("volume_at_100_l_per_h") / litre, 121.8 - 108.33, 0.01);
  EXPECT_TRUE(secondary.warnings.empty());
  EXPECT_TRUE(has(size("ds439-store", {"charge_flow=100l/h"}).warnings, "before the peak ends"));
}

TEST(PeakHour, GivesThePapersExample) {
  const Overrides building{"occupants=200", "hot=55C", "cold=10C"};
  const auto with = [&](Overrides more) {
    more.insert(more.end(), building.begin(), building.end());
    return more;
  };
  expect_size("peak-hour", with({"fraction=0.7", "efficiency=0.985"}), 850, 63.387);
  expect_size("peak-hour", with({"insulation=20mm", "pipe=32mm", "source=gas-condensing"}), 850, 52.201);
  expect_size("peak-hour", with({"insulation=32mm", "pipe=32mm", "efficiency=98.5%"}), 850, 46.706);
  EXPECT_NEAR(*size("peak-hour", with({"fraction=0.7", "source=heat-pump"})).heat / 1000, 63.387 * 0.985, 0.001);
}

TEST(PeakHour, DropsAtItsStepsAndWarnsOutsideItsRange) {
  for (const auto& [occupants, litres] : {std::pair{150, 675.0}, {151, 641.75}, {250, 1062.5}, {251, 1004.0}}) {
    EXPECT_NEAR(*size("peak-hour", {"occupants=" + std::to_string(occupants)}).volume / litre, litres, 1e-9);
  }
  EXPECT_TRUE(has(size("peak-hour", {"occupants=20"}).warnings, "150 to 300"));
}

const Overrides exercise{"peak_volume=100l", "supply_time=1h", "preheat_time=5h", "u_value=0.8 kcal/(h m2 K)",
                         "area=1.3m2"};

TEST(PreheatedStores, GiveTheLecturesFigures) {
  expect_size("mixed-store", exercise, 100.52, 1.187, 0.005);
  expect_size("mixed-store", {exercise.begin(), exercise.begin() + 3}, 100, 1.163);
  expect_size("coil-store", {"peak_volume=247l", "supply_time=1h"}, 185.25, 5.386);
  expect_size("coil-store", {"showers=2", "basins=2", "bidets=2", "kitchen_sinks=1", "floor_area=80m2"}, 185.25, 5.386);
  const Sizing by_area = size("mixed-store", {"floor_area=100m2"});
  EXPECT_NEAR(by_area.value_of("peak_volume") / litre, 325, 1e-9);
  EXPECT_EQ(by_area.value_of("supply_time"), 5400);
}

TEST(PreheatedStores, ExerciseEndsJustBelowTheTapsTemperatureWhenSimulated) {
  Document document = Document::load(THERMOCLINE_SOURCE_DIR "/validation/rules/mixed-store.yaml");
  for (const Solver solver : {Solver::cvode, Solver::fast})
    EXPECT_NEAR(*run(document, solver).final_mean, 39.99, 0.005);
  document.set("delivery=direct");
  EXPECT_NEAR(*run(document).final_mean, 34.77, 0.005);
}

TEST(Uni11300, GivesDailyVolumeAndYearlyEnergy) {
  const Sizing dwelling = size("uni-11300", {"floor_area=180m2"});
  EXPECT_NEAR(dwelling.value_of("daily_volume") / litre, 228.73, 1e-9);
  // The lecture prints 2,257; its own formula gives 2,525 from the rounded 229 l.
  EXPECT_NEAR(dwelling.value_of("yearly_energy") / kwh * 229 / 228.73, 2525, 0.5);
  const Sizing hotel = size("uni-11300", {"building=hotel", "beds=10"});
  EXPECT_NEAR(hotel.value_of("yearly_energy") / kwh, 6616, 0.5);
  for (const auto& [inputs, litres] :
       std::vector<std::pair<Overrides, double>>{{{"floor_area=30m2"}, 50},
                                                 {{"floor_area=40m2"}, 63.35},
                                                 {{"floor_area=300m2"}, 250},
                                                 {{"building=hotel", "beds=10"}, 600},
                                                 {{"building=guest-house", "beds=1"}, 40},
                                                 {{"building=luxury-hotel", "beds=1"}, 80},
                                                 {{"building=hospital", "beds=1"}, 80},
                                                 {{"building=day-hospital", "beds=1"}, 15},
                                                 {{"building=sports-hall", "showers=1"}, 50},
                                                 {{"building=school", "children=10"}, 2},
                                                 {{"building=kindergarten", "children=1"}, 8},
                                                 {{"building=office", "floor_area=10m2"}, 2}}) {
    EXPECT_NEAR(size("uni-11300", inputs).value_of("daily_volume") / litre, litres, 1e-9);
  }
}

TEST(SupplyDemand, GivesBothOfThePapersTables) {
  expect_size("supply-demand",
              {"gap=13kWh", "daily_heat=100kWh",
               "charging=06:00-07:00 30 %, 07:00-09:00 15 %, 14:00-14:30 10 %, 20:00-22:00 45 %"},
              248.4, 30);
  expect_size("supply-demand",
              {"gap=25kWh", "daily_heat=100kWh", "charging=06:00-08:00 55 kWh, 16:30-16:50 10 kWh, 20:00-21:30 35 kWh"},
              477.7, 30);
}

TEST(SupplyDemand, FindsTheGapOfAnyDemand) {
  // 240 l at 55 °C within an hour: a continuous supply has brought a 24th of it by the end, a nightly one none.
  const std::string draw = "demand={repeat: 24 h, draws: [{at: '07:00', volume: 240 l, for: 1 h}]}";
  const double kilowatts = 240 * 4.187 * 45 / 86400;
  expect_size("supply-demand", {draw, "reserve=0%"}, 230, kilowatts);
  expect_size("supply-demand", {draw}, 230 + 36, kilowatts);
  expect_size("supply-demand", {draw, "reserve=0%", "charging=22:00-06:00"}, 240, 3 * kilowatts);
}

TEST(SupplyDemand, CountsALastPartOfADay) {
  // The second day's 1,000 l come within 10 min, in which an even supply brings a 144th of them.
  const std::string draws =
      "demand={draws: [{at: 7 h, volume: 100 l, for: 10 min}, {at: 31 h, volume: 1000 l, for: 10 min}]}";
  expect_size("supply-demand", {draws, "reserve=0%"}, 1000 * 143.0 / 144, 1000 * 4.187 * 45 / 86400);
}

TEST(SupplyDemand, ChargesForEveryRepeatWithinADay) {
  const auto every = [](const std::string& period) {
    return Overrides{"demand={repeat: " + period + ", draws: [{at: 7 h, volume: 100 l, for: 10 min}]}", "reserve=0%",
                     "charging=00:00-06:00"};
  };
  expect_size("supply-demand", every("12 h"), 200, 200 * 4.187 * 45 / 21600);
  // At 7, 17, 27, 37 and 47 h: the first day has two draws, and the second three.
  EXPECT_NEAR(size("supply-demand", every("10 h")).value_of("period_heat"), 300 * 4187 * 45, 1e-3);
}

TEST(Csn060320, GivesTheCheckValues) { expect_size("csn-06-0320", {"occupants=200"}, 6162, 53.75, 0.5); }

TEST(PriorityReheat, GivesThePapersTimeAndCoilFlows) {
  const Sizing small = size("priority-reheat", {"volume=120l", "power=18kW", "tap_flow=720l/h"});
  EXPECT_NEAR(small.value_of("reheat_time"), 262, 0.5);
  EXPECT_NEAR(small.value_of("continuous_flow") / litre_per_hour / 438, 1, 0.015);
  EXPECT_NEAR(small.value_of("tap_power") / 1000, 29.3, 0.05);
  EXPECT_TRUE(has(small.warnings, "below tap_flow"));
  EXPECT_NEAR(size("priority-reheat", {"power=34kW"}).value_of("continuous_flow") / litre_per_hour / 834, 1, 0.015);
  EXPECT_TRUE(has(size("priority-reheat", {"volume=300l", "power=18kW", "construction=light"}).warnings,
                  "longer than the limit"));
  EXPECT_NEAR(*size("priority-reheat", {"power=18kW"}).volume / litre, 1200 * 18000 / (0.94 * 41870), 1e-6);
  for (const auto& [inputs, y] : std::vector<std::pair<Overrides, double>>{
           {{"volume=120l", "construction=light"}, 0.89},
           {{"volume=400l", "orientation=horizontal"}, 0.96},
           {{"volume=401l", "orientation=horizontal", "construction=light"}, 0.85}}) {
    EXPECT_NEAR(size("priority-reheat", inputs).value_of("y"), y, 1e-12);
  }
}

TEST(Din4708, GivesTheCheckValues) {
  const Sizing sizing = size("din-4708", {"demand_number=53", "power=62.5kW"});
  EXPECT_NEAR(sizing.value_of("heat_in_10_min") / kwh, 44.28, 0.005);
  EXPECT_NEAR(sizing.value_of("heat_in_1_h") / kwh, 136.54, 0.005);
  EXPECT_NEAR(*sizing.volume / litre, 1617, 1);
  EXPECT_NEAR(size("din-4708", {"occupants=35"}).value_of("demand_number"), 10, 1e-12);
  EXPECT_TRUE(has(sizing.warnings, "own construction"));
}

TEST(En12831, FindsTheVolumeOfABalanceDoneByHand) {
  // 300 l in 10 min against a source that heats 10 l/min. With the sensor at the bottom it starts in the second minute.
  const Overrides inputs{"demand={draws: [{at: 0 s, flow: 30 l/min, for: 10 min}]}", "power=34.891667kW", "sensor=1%"};
  EXPECT_NEAR(*size("en-12831-3", {inputs[0], inputs[1], inputs[2], "lag=0min"}).volume / litre, 300 - 90, 0.01);
  EXPECT_NEAR(*size("en-12831-3", inputs).volume / litre, 300 - 50, 0.01);
  Overrides lagging = inputs;
  lagging.insert(lagging.end(), {"lag=4min", "load_factor=50%"});
  EXPECT_NEAR(*size("en-12831-3", lagging).volume / litre, 2 * (300 - 50), 0.01);
  // With no source to speak of, a mixed store may fall to (1 − 0.25) × 30 K of its 50 K.
  EXPECT_NEAR(*size("en-12831-3", {inputs[0], "power=0.001W", "store=mixed"}).volume / litre, 300 / (1 - 0.75 * 0.6),
              0.01);
  EXPECT_NEAR(*size("en-12831-3", {inputs[0], "power=0.001W", "store=mixed", "tap=45C"}).volume / litre,
              300 / (1 - 0.75 * 0.7), 0.01);
  EXPECT_TRUE(has(size("en-12831-3", inputs).warnings, "unconfirmed"));
}

TEST(En12831, WarnsOfASourceThatCannotHelp) {
  const auto warnings = [](Overrides inputs) {
    inputs.insert(inputs.end(), {"demand=eu-xl", "power=1kW"});
    return size("en-12831-3", inputs).warnings;
  };
  EXPECT_FALSE(has(warnings({"store=mixed"}), "too late"));
  EXPECT_TRUE(has(warnings({"store=mixed", "tap=45C"}), "too late"));  // cuts in at 25 K, and fails at 26.25 K
  EXPECT_FALSE(has(warnings({}), "second pass"));                      // 24 kWh against 19.07
  EXPECT_TRUE(has(warnings({"loss=300W"}), "second pass"));
}

TEST(En12831, AnswersAboveANarrowBandThatFails) {
  // A separate minute balance passes at 28.9 l, and fails from 36.2 to 37.0 l.
  EXPECT_NEAR(*size("en-12831-3", {"demand=eu-m", "power=1kW", "lag=0min"}).volume / litre, 37.05, 0.1);
}

TEST(ExchangerLoads, GiveTheCheckValues) {
  expect_size("helsinki", {"flats=10"}, 0, 152.29);
  expect_size("helsinki", {"flats=60"}, 0, 337.54);
  expect_size("estonia", {"flats=10", "hot=55C"}, 0, 124.47);
  expect_size("estonia", {"flats=60", "hot=55C"}, 0, 263.41);
  expect_size("estonia", {"flats=60", "hot=65C"}, 0, 1.2 * 263.409);
  expect_size("ds439-exchanger", {"flats=10"}, 0, 88.95);
  EXPECT_NEAR(size("sweden", {"flats=100"}).value_of("design_flow") / litre, 1.103, 0.0005);
  const Sizing finnish = size("d1", {"flats=10"});
  EXPECT_NEAR(finnish.value_of("design_flow") / litre, 0.3 + 0.015 * 4.7 + 3.1 * std::sqrt(0.003 * 4.7), 1e-9);
  EXPECT_TRUE(has(finnish.warnings, "unconfirmed"));
  EXPECT_NEAR(size("d1", {"flats=10", "showers=10"}).value_of("total_flow") / litre, 3 + 2 + 2, 1e-9);
  EXPECT_NEAR(size("d1", {"flats=10", "baths=0"}).value_of("total_flow") / litre, 2, 1e-9);
}

TEST(Snip, ReadsBothTables) {
  const Sizing large = size("snip", {"occupants=400", "outlets=500"});
  EXPECT_NEAR(large.value_of("alpha"), 6.893, 1e-9);
  EXPECT_NEAR(large.value_of("design_flow") * 3600, 6.893, 1e-9);
  EXPECT_NEAR(size("snip", {"occupants=400", "edition=2020"}).value_of("np"), 13, 1e-9);
  EXPECT_EQ(size("snip", {"occupants=0.1"}).value_of("alpha"), 0.2);
  EXPECT_NEAR(size("snip", {"occupants=0.31"}).value_of("alpha"), 0.2035, 1e-9);
  EXPECT_NEAR(size("snip", {"occupants=40", "outlets=10"}).value_of("alpha"), 1.25, 1e-9);
  EXPECT_TRUE(has(size("snip", {"occupants=1640"}).warnings, "misprinted"));
}

TEST(Rules, RefuseBadInputByName) {
  const auto refused = [](const std::string& rule, const Overrides& inputs) {
    return refusal([&] { (void)size(rule, inputs); });
  };
  EXPECT_TRUE(has(refused("peek-hour", {}), "did you mean \"peak-hour\""));
  EXPECT_TRUE(has(refused("peak-hour", {}), "occupants is missing"));
  EXPECT_TRUE(has(refused("peak-hour", {"occupants=200", "hot=55"}), "hot needs a unit"));
  EXPECT_TRUE(has(refused("peak-hour", {"occupants=200", "hot=5C"}), "hot must be above cold"));
  EXPECT_TRUE(has(refused("peak-hour", {"occupants=200", "occupants=300"}), "twice"));
  EXPECT_TRUE(has(refused("estonia", {"flat=6"}), "did you mean \"flats\""));
  EXPECT_TRUE(has(refused("estonia", {"flats=0"}), "must be above 0"));
  EXPECT_TRUE(has(refused("en-12831-3", {"demand=ds439-day", "power=3kW", "cold=44C"}), "cold must be below"));
  EXPECT_TRUE(has(refused("supply-demand", {"demand=ds439-day", "cold=50C"}), "cold must be below"));
  EXPECT_TRUE(has(refused("supply-demand", {"gap=13kWh", "charging=06:00-08:00"}), "daily_heat is missing"));
  EXPECT_TRUE(has(refused("coil-store", {"floor_area=80m2", "minimum=5C"}), "minimum must be above cold"));
  EXPECT_TRUE(has(
      refused("mixed-store", {"peak_volume=10l", "supply_time=1h", "ambient=60C", "u_value=20 W/(m2 K)", "area=3m2"}),
      "gives no size"));
  EXPECT_TRUE(has(refused("csn-06-0320", {"occupants=9", "charging=06:00-08:00 50 %, 20:00-21:00 10 kWh"}), "mixes"));
  EXPECT_TRUE(
      has(refused("csn-06-0320", {"occupants=9", "charging=06:00-08:00 10 %, 20:00-21:00 10 %"}), "add up to 20 %"));
}

TEST(Rules, WarnOfAnInputThatHasNoEffect) {
  EXPECT_TRUE(has(size("supply-demand", {"gap=13kWh", "reserve=30%"}).warnings, "reserve has no effect"));
  EXPECT_TRUE(size("supply-demand", {"gap=13kWh"}).warnings.empty());
  EXPECT_TRUE(has(size("uni-11300", {"beds=10", "floor_area=400m2"}).warnings, "beds has no effect"));
  EXPECT_TRUE(
      has(size("mixed-store", {"peak_volume=100l", "showers=5", "supply_time=1h"}).warnings, "showers has no effect"));
  EXPECT_TRUE(has(size("ds439-store", {"return=25C"}).warnings, "return has no effect"));
}

TEST(Rules, WarnOutsideTheirRange) {
  EXPECT_TRUE(has(size("mixed-store", {"floor_area=1000m2"}).warnings, "one dwelling"));
  EXPECT_TRUE(has(size("supply-demand", {"demand=eu-xl", "hot=30C"}).warnings, "below the 55 °C"));
  EXPECT_TRUE(has(size("din-4708", {"demand_number=53", "hot=20C"}).warnings, "below the 45 °C"));
}

}  // namespace
}  // namespace thermocline::test
