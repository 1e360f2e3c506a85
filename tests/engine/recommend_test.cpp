#include <cmath>

#include "engine/base/strings.hpp"
#include "engine/output/json.hpp"
#include "engine/questions/compare/compare.hpp"
#include "engine/questions/margin/risk_curve.hpp"
#include "models/numerics/random.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::litre;

MarginResult recommended(const Document& document, const std::string& vary = "tank.volume") {
  return find_margin(document, {.vary = vary, .recommend = true, .threads = 2});
}

std::string litres(double volume) { return "tank.volume=" + std::to_string(volume / litre) + " l"; }

void expect_allowances_to_add_up(const MarginResult& margin) {
  double sum = margin.required.value_or(0);
  for (const Allowance& allowance : margin.recommendation->allowances) sum += allowance.amount;
  EXPECT_NEAR(sum, *margin.recommended(), 1e-12);
  EXPECT_LE(margin.recommendation->size->low, *margin.recommended());
  EXPECT_GE(margin.recommendation->size->high, *margin.recommended());
}

TEST(Answers, PlantThatCannotKeepUpGetsNoSize) {
  // At 1 kg/l the taps take 16.2 kWh, and the heater gives 16 or 16.8; the store loses more than the rest.
  const std::string water = "water={density: 1 kg/l, specific_heat: 4.2 kJ/(kg K)}";
  for (const auto& [heater, kilowatt_hours] : {std::pair{"heaters.0.source.power=2 kW", 16.0},
                                               {"heaters=[{source: {type: electric, power: 0.7 kW}}]", 16.8}}) {
    const MarginResult margin = recommended(fault("answers/night-tariff", {water, heater}));
    EXPECT_FALSE(margin.recommended());
    EXPECT_FALSE(margin.holds);
    EXPECT_TRUE(has(margin.reason, "a day is missing"));
    // Class C allows 400 l to lose 2.6 kWh a day when it is hot throughout.
    const double loss = margin.recommendation->missing_heat.value_or(0) * units::day / kwh - (16.2 - kilowatt_hours);
    EXPECT_GT(loss, 0.8);
    EXPECT_LT(loss, 2.6);
  }
}

TEST(Answers, RecommendedPowerKeepsUpForGood) {
  const MarginResult margin =
      recommended(fault("answers/night-tariff", {"tank.volume=500 l"}), "heaters.0.source.power");
  EXPECT_LT(*margin.required, 2000);
  EXPECT_GT(*margin.recommended(), 2000);
  EXPECT_TRUE(
      run(fault("answers/night-tariff", {"tank.volume=500 l", "simulation.duration=1 year",
                                         "heaters.0.source.power=" + std::to_string(*margin.recommended()) + " W"}))
          .verdict.holds);
}

TEST(Answers, WaterThatTheElementCannotHeatDoesNotCount) {
  EXPECT_NEAR(*find_margin(fault("answers/hot-start")).required / litre, 309, 15);
  const MarginResult stated = recommended(fault("answers/hot-start", {"tank.initial=60 °C"}));
  EXPECT_NEAR(*stated.required / litre, 141, 2);
  EXPECT_NEAR(*stated.recommended() / litre, 309, 20);
  EXPECT_GT(stated.recommendation->allowances.front().amount / litre, 160);
  EXPECT_FALSE(stated.is_enough());
  expect_allowances_to_add_up(stated);
}

TEST(Answers, EverySeedGivesOneAnswer) {
  // Three runs of 2,000 days put one cold day in 100 at 254 to 268 l.
  for (const std::string seed : {"2", "3"}) {
    const MarginResult margin = recommended(fault("answers/one-seed", {"demand.random.seed=" + seed}));
    EXPECT_NEAR(*margin.recommended() / litre, 261, 10);
    expect_allowances_to_add_up(margin);
    const std::vector<ReliableSize>& sizes = margin.recommendation->by_reliability;
    ASSERT_EQ(sizes.size(), 3U);
    EXPECT_LT(sizes[0].size->high, sizes[1].size->low);
    EXPECT_LT(sizes[1].size->high, sizes[2].size->low);
  }
}

TEST(Answers, RequiredLiesAboveTheFailingBandWhateverIsGiven) {
  const MarginResult first = find_margin(fault("answers/missed-band"));
  EXPECT_NEAR(*first.required / litre, 242, 2);
  EXPECT_FALSE(first.is_monotonic());
  for (const double given : {20, 238, 300, 2000})
    EXPECT_EQ(find_margin(fault("answers/missed-band", {litres(given * litre)})).required, first.required);
}

TEST(Answers, EveryVolumeFromTheRecommendedOneOnHolds) {
  const MarginResult margin = recommended(fault("answers/missed-band"));
  EXPECT_NEAR(*margin.recommended() / litre, 248, 7);
  for (int i = 0; i <= 50; ++i) {
    const std::string volume = litres(*margin.recommended() * (1 + i / 100.0));
    EXPECT_TRUE(run(fault("answers/missed-band", {volume, "simulation.duration=21 d"})).verdict.holds) << volume;
  }
}

TEST(Answers, FailingBandIsNoGridError) {
  const MarginResult margin = find_margin(fault("answers/nodes"), {.confirm = false, .refinements = 1, .threads = 2});
  EXPECT_FALSE(margin.grid_error);
  EXPECT_TRUE(has(margin.warnings, "failing band"));
}

TEST(Answers, CutInBelowATapIsNamed) {
  const std::string cause = "the cut-in, 54 °C, lies below a tap's 55 °C";
  const MarginResult margin = recommended(fault("answers/holds-but-required"));
  EXPECT_FALSE(margin.is_enough());
  EXPECT_TRUE(has(margin.reason, cause));
  EXPECT_TRUE(has(run(fault("answers/holds-but-required", {"heaters.0.control.on_below=40 °C"})).warnings,
                  "the cut-in, 40 °C, lies below a tap's 55 °C"));
}

TEST(Answers, WhereTheSolversDifferTheLargerCounts) {
  EXPECT_NEAR(*find_margin(fault("answers/fast-v-cvode"), {.threads = 2}).required / litre, 189, 2);
}

TEST(Answers, SinglePassFillsTheStoreAtItsSupplyTemperature) {
  const MarginResult margin = find_margin(fault("answers/initial-from-off-sensor"));
  EXPECT_TRUE(margin.holds);
  // The margin is 36 % to the first size that holds, and a narrow band fails 7 % above that.
  EXPECT_NEAR(margin.given / margin.also_holds_at.value_or(1) - 1, 0.36, 0.02);
  EXPECT_FALSE(run(fault("answers/initial-from-off-sensor", {litres(*margin.fails_at)})).verdict.holds);
}

TEST(Answers, RulesGetTheLossesAndThePlantIsARow) {
  SeriesCache cache;
  const auto designs = [&](const Overrides& overrides) {
    return list_designs(resolve_scenario(fault("answers/compare-circulation", overrides), cache), cache).designs;
  };
  const std::vector<Design> with_losses = designs({});
  const std::vector<Design> without = designs({"circulation.ua=0 W/K", "tank.loss=none"});
  ASSERT_EQ(with_losses.front().name, "supply-demand");
  // 400 l/h at 55 °C lose 1.50 kW through 45 W/K, and about 1,900 l of class C lose 0.14 kW. The rule lays that on
  // its busiest day as a share of the mean day's demand.
  EXPECT_NEAR(*with_losses.front().power - *without.front().power, 1640 * 1.2, 200);
  EXPECT_EQ(with_losses.back().name, "as described");
  EXPECT_NEAR(*with_losses.back().volume / litre, 750, 1e-9);
  const Comparison comparison = compare(fault("answers/compare-circulation"), {.confirm = false});
  EXPECT_TRUE(comparison.rows.front().verdict.holds);
}

TEST(Answers, RulesForDwellingsAreNotTriedOnAHotel) {
  SeriesCache cache;
  const DesignList list = list_designs(resolve_scenario(fault("answers/hotel-compare"), cache), cache);
  std::vector<std::string> skipped;
  skipped.reserve(list.skipped.size());
  for (const SkippedRule& rule : list.skipped) skipped.push_back(rule.name + " " + rule.reason);
  EXPECT_TRUE(has(skipped, "ds439-store is for a single dwelling"));
  EXPECT_TRUE(has(skipped, "din-4708 is for blocks of flats"));
}

TEST(Recommended, ForOneEventIsTheThresholdWithItsGridError) {
  const MarginResult margin = recommended(example("ds439-secondary"));
  EXPECT_NEAR(*margin.recommended() / litre, 85.9, 0.25);
  // With no mixing at all, upwind nodes tend to the closed form's 67.6 l.
  EXPECT_NEAR(margin.recommendation->size->low / litre, 67.6, 3);
  expect_allowances_to_add_up(margin);
}

/// A mixed store of 4180 J/(l K) that may fall 20 K, and that is full again each morning.
Document mornings(const Folder& folder, const std::string& litres_at_40, const std::string& more = "name=mornings") {
  std::string rows;
  for (const std::string& volume : split(litres_at_40, ' ')) {
    for (int hour = 0; hour < 24; ++hour) rows += hour == 7 ? volume + "\n" : "0\n";
  }
  return plain_tank(
      {"heaters=[{source: {type: electric, power: 3 kW}, control: {on_below: 59.9 °C, off_above: 60 °C, "
       "windows: 09:00-06:00}}]",
       "demand={temperature: 40 °C, profile: {unit: l, step: 1 h, file: " + folder.write("days.txt", rows) + "}}",
       "require.tolerance=0 K", more});
}

TEST(Recommended, MeasuredDemandCountsWholeAndReliabilitySparesItsWorstDays) {
  const Folder folder;
  const std::string days = "100 100 100 200 100 100 300 100 100 100";
  const MarginResult all = recommended(mornings(folder, days, "simulation.duration=2 d"));
  EXPECT_NEAR(*all.required / litre, 100 * 1.5, 1);
  EXPECT_NEAR(*all.recommended() / litre, 300 * 1.5, 5);
  EXPECT_NEAR(*recommended(mornings(folder, days, "require.reliability=90 %")).recommended() / litre, 200 * 1.5, 4);
}

TEST(Recommended, DoesNotDependOnTheThreads) {
  const Document document = fault("answers/one-seed", {"tank.nodes=4", "require.reliability=90 %"});
  const auto on = [&](std::size_t threads) {
    MarginResult margin = find_margin(document, {.confirm = false, .recommend = true, .threads = threads});
    margin.trials.clear();
    return to_json(margin);
  };
  EXPECT_EQ(on(1), on(3));
}

TEST(RiskCurve, IntervalCoversAKnownCrossing) {
  // Made-up years in which the share of cold days is 1 % × size⁻⁵, and cold days come in pairs.
  int covered = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    std::vector<RiskSample> samples;
    for (int year = 0; year < 80; ++year) {
      const double log_size = year % 2 == 0 ? -0.1 : 0.14;
      const double cold_days = 2 * random.poisson(3.65 / 2 * std::exp(-5 * log_size));
      samples.push_back({log_size, 365, cold_days, cold_days});
    }
    const Crossing found = find_crossing(samples, 0.01, {0.3, -3, 0});
    covered += std::abs(found.log_size) < 1.96 * found.error ? 1 : 0;
  }
  EXPECT_NEAR(covered, 190, 8);
}

}  // namespace
}  // namespace thermocline::test
