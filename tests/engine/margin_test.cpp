#include "engine/questions/compare/compare.hpp"
#include "engine/questions/margin/threshold.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::litre;

TEST(Margin, BothSidesAreWhatARunGives) {
  const MarginResult margin = find_margin(example("ds439-secondary"));
  EXPECT_NEAR(*margin.required / litre, 85.9, 0.15);
  EXPECT_NEAR(*margin.margin(), 68 / 85.9 - 1, 0.002);
  EXPECT_FALSE(margin.holds);
  EXPECT_TRUE(margin.confirmed);
  EXPECT_LT(*margin.required / *margin.fails_at, 1.0011);
  for (const double volume : {*margin.required, *margin.fails_at}) {
    EXPECT_EQ(run(example("ds439-secondary", {"tank.volume=" + std::to_string(volume / litre) + " l"}), Solver::cvode)
                  .verdict.holds,
              volume == margin.required);
  }
}

TEST(Margin, FindsAPowerAndAFlow) {
  // A mixed tank of 200 l may fall 20 K; a draw of 12.54 kW for an hour leaves the rest to the heater.
  const Document heated =
      plain_tank({"heaters=[{source: {type: electric, power: 3 kW}, control: always}]",
                  "demand.draws=[{at: 0 s, flow: 6 l/min, for: 1 h, temperature: 40 °C}]", "require.tolerance=0 K"});
  EXPECT_NEAR(*find_margin(heated, {.vary = "heaters.0.source.power"}).required / (12540 - 836000 * 20 / 3600.0),
              1.0005, 0.0006);
  EXPECT_NEAR(
      *find_margin(example("ds439-secondary", {"tank.volume=85.9 l"}), {.vary = "heaters.booster.via.flow"}).required /
          units::litre_per_hour,
      50, 0.2);
}

TEST(Margin, SaysWhyNothingHolds) {
  const MarginResult cold =
      find_margin(example("ds439-secondary", {"tank.initial=42 °C", "heaters.0.source.supply=42 °C"}));
  EXPECT_FALSE(cold.required);
  EXPECT_TRUE(has(cold.reason, "too cold"));
  const MarginResult weak =
      find_margin(example("electric", {"heaters.0.source.power=50 W", "tank.nodes=6", "simulation.duration=1 year"}));
  EXPECT_FALSE(weak.required);
  EXPECT_TRUE(has(weak.reason, "too weak"));
}

TEST(Margin, WarnsOfAStoreThatOnlyLivesOffItsStartingCharge) {
  const MarginResult margin = find_margin(example(
      "electric", {"heaters.0.source.power=100 W", "tank.nodes=6", "tank.loss=none", "require.setpoint=40 °C"}));
  EXPECT_TRUE(has(margin.warnings, "starting charge"));
  // With its loss, this store is so large that the heater rests for days.
  EXPECT_TRUE(has(find_margin(example("electric", {"heaters.0.source.power=50 W", "tank.nodes=6"})).warnings,
                  "starting charge"));
}

TEST(Margin, SaysWhenTheValueSetsNoLimit) {
  const MarginResult margin =
      find_margin(example("ds439-secondary", {"heaters.0.via.flow=800 l/h", "heaters.0.source.capacity=60 kW"}));
  EXPECT_EQ(margin.required, 0);
  EXPECT_TRUE(has(margin.reason, "sets no limit"));
}

TEST(Margin, RunWithoutADrawSaysSo) {
  EXPECT_TRUE(has(find_margin(example("year-electric", {"simulation.duration=6 h"})).reason, "no tap opens"));
}

TEST(Margin, PartsAtFixedHeightsBoundTheSearchAndSaySo) {
  const MarginResult margin = find_margin(example("ds439-secondary", {"tank.volume=300 l", "tank.outlet=1.3 m"}));
  EXPECT_NEAR(*margin.required, M_PI / 4 * 0.52 * 0.52 * 1.3, 3e-4);
  EXPECT_TRUE(has(margin.warnings, "tank.outlet is 1.3 m, which is above the tank"));
}

TEST(Margin, FinerGridsShowTheNumericalDiffusion) {
  // With no mixing at all, upwind nodes tend to the closed form's 67.6 l.
  const MarginResult margin = find_margin(example("ds439-secondary"), {.refinements = 4});
  ASSERT_EQ(margin.grids.size(), 5U);
  EXPECT_EQ(margin.grids.back().nodes, 192U);
  EXPECT_NEAR(*margin.grid_error / litre, 85.9 - 67.6, 1);
}

TEST(Margin, ThermostatTimingCanMakeALargerTankFail) {
  // The first draw starts the heater only in a tank below 200 l, and only that one is hot again for the second.
  const Document document =
      plain_tank({"heaters=[{source: {type: electric, power: 1 kW}, control: {on_below: 50 °C, off_above: 60 °C}}]",
                  "tank.volume=400 l", "require.tolerance=0 K",
                  "demand.draws=[{at: 0 s, volume: 66.667 l, for: 1 s, temperature: 40 °C}, {at: 10 h, volume: 110 l, "
                  "for: 1 s, temperature: 40 °C}]"});
  const MarginResult margin = find_margin(document);
  EXPECT_NEAR(*margin.required / litre, (2000 + 3300) / 20.0, 0.4);
  ASSERT_TRUE(margin.also_holds_at);
  EXPECT_GE(*margin.also_holds_at / litre, 165);
  EXPECT_LE(*margin.also_holds_at / litre, 200);
  EXPECT_TRUE(has(margin.warnings, "not monotonic"));
}

/// Searches from 10.5 within 1 to 1000, and clears the bands up to twice the threshold.
Cleared cleared(const std::function<bool(double)>& holds, std::size_t threads = 1) {
  const thermocline::Test test = [&](Rung rung) { return holds(value_at(rung)); };
  const Reach reach{rung_at(1), rung_at(1000)};
  const std::array<Comb, 1> combs{{{2, 6}}};
  return clear_bands(test, find_threshold(test, rung_at(10.5), 50, reach), combs, reach, threads);
}

TEST(Threshold, MovesUpPastEveryFailingBand) {
  EXPECT_NEAR(value_at(cleared([](double x) { return x >= 10; }).threshold), 10, 0.011);
  for (const std::size_t threads : {1U, 3U}) {
    const auto holds = [](double x) { return (x >= 10 && x < 17) || (x >= 17.2 && x < 30) || x >= 30.3; };
    EXPECT_NEAR(value_at(cleared(holds, threads).threshold), 30.3, 0.031);
  }
}

TEST(Threshold, StaysWhereNothingLargerHolds) {
  const Cleared found = cleared([](double x) { return x >= 10 && x < 14; });
  EXPECT_NEAR(value_at(found.threshold), 10, 0.011);
  EXPECT_GE(value_at(found.fails_above.value_or(0)), 14);
}

TEST(Margin, SaysWhenLessIsBetter) {
  const auto by_demand = [](const std::string& scale) {
    return find_margin(example("ds439-secondary", {"demand={standard: ds439-peak, scale: " + scale + "}"}),
                       {.vary = "demand.scale"});
  };
  const MarginResult too_much = by_demand("2");
  EXPECT_TRUE(has(too_much.reason, "more is not better"));
  EXPECT_LT(too_much.also_holds_at.value_or(1), 1);
  EXPECT_EQ(by_demand("0.6").also_fails_at, 1.2);
}

TEST(Margin, GivenValueIsAlwaysJudgedByCvode) {
  const MarginResult margin = find_margin(example("ds439-secondary", {"tank.volume=200 l"}));
  EXPECT_TRUE(std::any_of(margin.trials.begin(), margin.trials.end(), [](const Trial& trial) {
    return trial.solver == Solver::cvode && std::abs(trial.value / litre - 200) < 1e-9;
  }));
}

TEST(Margin, ScalesAHeatPumpsMap) {
  // As for the element above: the heat pump must bring 7,896 W, and its map gives 2 kW.
  const Document pumped =
      plain_tank({"heaters=[{source: {type: heat-pump, supply: 90 °C, map: {source: [10 °C], sink: [50 °C], capacity: "
                  "[[2 kW]], cop: [[3]]}}, via: {type: coil, ua: 20 kW/K, flow: 1 l/s}, control: always}]",
                  "demand.draws=[{at: 0 s, flow: 6 l/min, for: 1 h, temperature: 40 °C}]", "require.tolerance=0 K"});
  EXPECT_NEAR(*find_margin(pumped, {.vary = "heaters.0.source.map.scale"}).required,
              (12540 - 836000 * 20 / 3600.0) / 2000, 0.005);
}

TEST(Margin, RefusesWhatCannotBeVaried) {
  EXPECT_TRUE(has(refusal([] { (void)find_margin(example("ds439-secondary"), {.vary = "tank.volum"}); }),
                  "did you mean \"tank.volume\""));
  EXPECT_TRUE(has(refusal([] { (void)find_margin(example("coil")); }), "draws no water"));
  EXPECT_TRUE(has(refusal([] { (void)find_margin(example("boiler"), {.vary = "heaters.0.via.flow"}); }),
                  "rating_flow=1300 l/h"));
}

const ComparedDesign& row_named(const Comparison& comparison, const std::string& name) {
  for (const ComparedDesign& row : comparison.rows) {
    if (row.name == name) return row;
  }
  throw std::out_of_range(name);
}

TEST(Compare, SizesSimulatesAndListsWhatIsLacking) {
  const Comparison comparison =
      compare(example("ds439-secondary", {"building.flats=1", "compare.designs=[{name: big, volume: 100 l}]"}));
  const ComparedDesign& danish = row_named(comparison, "ds439-store");
  EXPECT_NEAR(*danish.volume / litre, 67.6, 0.05);
  EXPECT_FALSE(danish.verdict.holds);
  EXPECT_NEAR(*danish.margin.required / litre, 85.9, 0.15);
  EXPECT_NEAR(*row_named(comparison, "big").margin.margin(), 100 / 85.9 - 1, 0.003);
  // Without a store the heater must bring the whole 0.24 l/s to the kitchen tap's 45 °C.
  EXPECT_NEAR(*row_named(comparison, "helsinki").margin.required / (0.24 * 4200 * 35), 1.0005, 0.0006);

  std::vector<std::string> skipped;
  for (const SkippedRule& rule : comparison.skipped) skipped.push_back(rule.name + ": " + rule.reason);
  EXPECT_TRUE(has(skipped, "peak-hour: occupants is missing"));
}

TEST(Compare, GivenDesignChangesOnlyWhatItNames) {
  // The pump's 50 l/h carry 2.92 kW, whatever the source could give.
  const Comparison comparison =
      compare(example("ds439-secondary", {"compare={rules: none, designs: [{name: strong, power: 30 kW}]}"}));
  const ComparedDesign& strong = row_named(comparison, "strong");
  EXPECT_NEAR(*strong.volume / litre, 68, 1e-9);
  EXPECT_NEAR(*strong.margin.required / litre, 85.9, 0.15);
  EXPECT_TRUE(has(strong.warnings, "passes only 2.92 kW"));

  // No power makes up for network water that is too cool.
  const Comparison direct =
      compare(example("instantaneous", {"heaters.0.source.supply=42 °C",
                                        "compare={rules: none, designs: [{name: strong, power: 300 kW}]}"}));
  EXPECT_FALSE(row_named(direct, "strong").verdict.holds);
}

TEST(Compare, ASensorInOneOfSeveralTanksCountsByTheWaterBelowIt) {
  const auto ecosizer_volume = [](const std::string& plant, const std::string& sensor) {
    const Document document = Document::parse(
        "{building: {occupants: 100}, demand: eu-l, " + plant +
        ", heaters: [{source: {type: boiler, power: 30 kW, supply: 65 °C}, via: {type: direct}, control: {sensor: " +
        sensor + "}}]}");
    SeriesCache cache;
    const std::vector<Design> designs = list_designs(resolve_scenario(document, cache), cache).designs;
    return std::find_if(designs.begin(), designs.end(), [](const Design& each) { return each.name == "ecosizer"; })
        ->volume;
  };
  EXPECT_EQ(ecosizer_volume("tanks: [{name: a, volume: 900 l}, {volume: 900 l}]", "{tank: a, at: 80 %}"),
            ecosizer_volume("tank: {volume: 1800 l}", "40 %"));
}

/// What a rule gives for a block of flats.
Design design_by(const std::string& rule, std::vector<std::string> changes) {
  changes.emplace_back("simulation.duration=2 d");
  SeriesCache cache;
  const std::vector<Design> designs = list_designs(resolve_scenario(example("flats", changes), cache), cache).designs;
  const auto found =
      std::find_if(designs.begin(), designs.end(), [&](const Design& each) { return each.name == rule; });
  return found != designs.end() ? *found : Design();
}

TEST(Compare, TheCurveRulesGetTheLeanestDayOfAnyWindows) {
  const std::vector<std::pair<std::string, std::string>> windows_and_periods{
      {"22:00-06:00", "22:00-06:00"},
      {"[mon-fri 22:00-06:00, sat-sun]", "22:00-06:00"},
      {"[mon-sat 22:00-06:00]", "22:00-06:00"},
      {"{weekly: {mon-sun: [22:00-06:00]}}", "22:00-06:00"},
      {"[mon-sat]", "00:00-24:00"},
      {"[oct-mar]", "00:00-24:00"},
      {"[mon-sat, sun 00:00-06:00]", "00:00-06:00"},
      {"[mon-sat 22:00-06:00, sun 14:00-16:00]", "14:00-16:00"},
      {"[oct-mar 22:00-06:00, apr-sep 01:00-05:00]", "01:00-05:00"}};
  for (const auto& [windows, periods] : windows_and_periods) {
    const Design stated = design_by("csn-06-0320", {"compare.rules.csn-06-0320.charging=" + periods});
    ASSERT_TRUE(stated.volume);
    EXPECT_NEAR(design_by("csn-06-0320", {"heaters.0.control.windows=" + windows}).volume.value_or(0), *stated.volume,
                1e-9)
        << windows;
  }
}

TEST(Compare, SummerTimeMakesNoWindowOfWholeDays) {
  const Design weekdays = design_by(
      "csn-06-0320",
      {"heaters.0.control.windows=[mon-fri]", "simulation.start=2025-01-06", "simulation.time_zone=Europe/Berlin"});
  EXPECT_NEAR(weekdays.volume.value_or(0), design_by("csn-06-0320", {}).volume.value_or(1), 1e-9);
}

TEST(Compare, SizesTheHeaterThatDoesTheDailyWork) {
  SeriesCache cache;
  const Document plant =
      example("flats", {"heaters=[{source: {type: electric, power: 3 kW}, control: {disinfection: {day: sunday}}}, "
                        "{source: {type: boiler, power: 40 kW}}]",
                        "simulation.duration=2 d"});
  EXPECT_EQ(list_designs(resolve_scenario(plant, cache), cache).heater, 1);
}

TEST(Margin, NoThreadsAreAsGoodAsOne) {
  const Document plant = example("electric", {"demand.standard=eu-xl", "simulation.duration=2 d", "tank.nodes=10"});
  EXPECT_EQ(find_margin(plant, {.confirm = false, .threads = 0}).trials.size(),
            find_margin(plant, {.confirm = false}).trials.size());
}

TEST(Compare, RefusesFaultsInItsOwnSection) {
  EXPECT_TRUE(has(refusal([] { (void)compare(example("flats", {"compare.rules.peak-hour.fracton=0.7"})); }),
                  "did you mean \"fraction\""));
  EXPECT_TRUE(has(refusal([] { (void)compare(example("flats", {"compare.rules.peek-hour=skip"})); }),
                  "did you mean \"peak-hour\""));
}

}  // namespace
}  // namespace thermocline::test
