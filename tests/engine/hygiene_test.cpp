#include <cmath>

#include "engine/questions/margin/margin.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::hour;

class HygieneOf : public OnBothSolvers {};
RUN_ON_BOTH_SOLVERS(HygieneOf);

HygieneCheck check_named(const RunResult& result, const std::string& name) {
  for (const HygieneCheck& check : result.hygiene->checks) {
    if (check.name == name) return check;
  }
  throw std::out_of_range(name);
}

TEST_P(HygieneOf, LoopsReturnIsShownAndJudgedWhenAskedFor) {
  // 150 l/h through 80 W/K keep 62.7 % of 41 to 45 K.
  const RunResult unasked = run(fault("plants/legionella-circ"), GetParam());
  EXPECT_TRUE(unasked.verdict.holds);
  EXPECT_NEAR(*unasked.circulation->mean_return, 47, 1.3);
  const RunResult asked = run(fault("plants/legionella-circ", {"require.hygiene=w551"}), GetParam());
  EXPECT_FALSE(asked.verdict.holds);
  EXPECT_EQ(asked.verdict.cold_days, 0U);
  EXPECT_TRUE(check_named(asked, "outlet").holds);
  EXPECT_FALSE(check_named(asked, "return").holds);
  EXPECT_NEAR(*check_named(asked, "return").worst, *asked.circulation->min_return, 1e-9);
}

TEST_P(HygieneOf, IsJudgedWithNoTapOpenAndAheadOfTheValve) {
  // Case 9: a day of cooling ends at 52.5306 °C.
  const RunResult found =
      solve({"tank.loss.ua=2 W/K", "simulation.duration=1 d", "require.hygiene=hsg274", "delivery.temperature=45 °C"});
  EXPECT_FALSE(found.verdict.holds);
  EXPECT_NEAR(*check_named(found, "outlet").worst, 52.5306, 1e-3);
  EXPECT_EQ(check_named(found, "outlet").time, units::day);
  EXPECT_EQ(check_named(found, "supply").worst, 45);
  EXPECT_TRUE(check_named(found, "cold_water").holds);
}

TEST_P(HygieneOf, W551AsksMoreOfALargePlant) {
  const auto holds = [&](Overrides plant) {
    plant.insert(plant.begin(), {"require.hygiene=w551", "simulation.duration=2 d", "tank.initial=55 °C"});
    return solve(plant).verdict.holds;
  };
  EXPECT_TRUE(holds({"tank.volume=400 l"}));
  EXPECT_FALSE(holds({"tank.volume=401 l"}));
  EXPECT_TRUE(holds({"tank.volume=401 l", "building.flats=2"}));
  const std::string loop = "circulation={flow: 99 l/h, ua: 0 W/K, windows: ";
  EXPECT_TRUE(holds({"tank.initial=60 °C", loop + "06:00-22:00}"}));
  EXPECT_FALSE(holds({"tank.initial=60 °C", loop + "06:00-21:30}"}));
}

TEST_P(HygieneOf, PreheatStageMustBeHeatedDaily) {
  const auto wait_with = [&](const Overrides& overrides) {
    Document document = example("preheat", {"require.hygiene=w551", "tanks.*.nodes=1", "simulation.duration=3 d"});
    for (const std::string& assignment : overrides) document.set(assignment);
    return check_named(run(document, GetParam()), "preheat");
  };
  EXPECT_NEAR(*wait_with({}).worst / hour, 72, 1e-6);
  EXPECT_TRUE(wait_with({"heaters.0.source.supply=75 °C",
                         "heaters.0.control.disinfection={day: daily, for: 4 h, temperature: 62 °C}"})
                  .holds);
}

TEST_P(HygieneOf, ADayWithoutPreheatingFailsAndAShorterRunSaysThatItCannotTell) {
  const auto run_for = [&](const std::string& duration) {
    return run(example("preheat", {"require.hygiene={preheat: 60 °C}", "tanks.*.nodes=1", duration}), GetParam());
  };
  EXPECT_FALSE(check_named(run_for("simulation.duration=1 d"), "preheat").holds);
  EXPECT_TRUE(has(run_for("simulation.duration=23 h").warnings, "cannot be judged in less than a day"));
}

TEST_P(HygieneOf, StoreAheadOfAnInlineHeaterIsAPreheatStage) {
  const RunResult found =
      solve({"tank.volume=800 l", "tank.initial=40 °C", "require.hygiene=w551", "simulation.duration=2 d",
             "heaters=[{source: {type: electric, power: 30 kW, supply: 60 °C}, via: {type: inline}}]"});
  EXPECT_TRUE(check_named(found, "outlet").holds);
  EXPECT_FALSE(check_named(found, "preheat").holds);
}

TEST_P(HygieneOf, OutletIsThatWhichAStationMakesAndACoilMakesAheadOfItsValve) {
  const auto outlet_of = [&](const std::string& delivery) {
    const RunResult found = solve({"tank.initial=80 °C", "require.hygiene=hsg274", "simulation.duration=1 h", delivery,
                                   "demand.draws=[{at: 1 min, for: 1 min, volume: 5 l, temperature: 40 °C}]"});
    return *check_named(found, "outlet").worst;
  };
  EXPECT_NEAR(outlet_of("delivery={type: exchanger, rating: 60 kW at 70/25/10/45 °C}"), 45, 1e-6);
  EXPECT_GT(outlet_of("delivery={type: coil, ua: 5000 W/K, temperature: 55 °C}"), 75);
}

TEST(Hygiene, LimitsWithNothingToJudgeAreNamed) {
  const auto warnings_of = [](Overrides plant) {
    plant.emplace_back("simulation.duration=1 d");
    return run(plain_tank(plant)).warnings;
  };
  EXPECT_TRUE(has(warnings_of({"require.hygiene.pump_off=1 h"}), "the plant has no circulation"));
  EXPECT_TRUE(has(warnings_of({"require.hygiene.preheat=60 °C"}), "no tank preheats"));
  EXPECT_TRUE(has(warnings_of({"require.hygiene=hsg274", "circulation={flow: 0 l/h, ua: 9 W/K}"}), "never runs"));
}

TEST(Hygiene, GivenSizeAboveTheRecommendedOneIsTriedInTheLongRun) {
  // Over 400 l, W 551 asks for 60 °C, and this mixed store keeps that only until it has cooled to its cut-in.
  for (const std::string demand :
       {"demand={standard: eu-s}", "demand={random: {flats: 1, daily_volume: 60 l}, temperature: 45 °C}"}) {
    const MarginResult found = find_margin(
        example("electric", {"tank.nodes=1", "tank.volume=2000 l", "tank.initial=80 °C", demand, "require.hygiene=w551",
                             "require.reliability=90 %", "simulation.duration=1 d"}),
        {.confirm = false, .recommend = true});
    EXPECT_TRUE(found.holds) << demand;
    EXPECT_LT(found.recommended().value_or(infinity), 400 * units::litre) << demand;
    EXPECT_FALSE(found.is_enough()) << demand;
    EXPECT_TRUE(has(found.warnings, "the given 2000 l does not last"));
  }
}

TEST_P(HygieneOf, DisinfectionGivesTheShareOfTheWaterThatItReached) {
  // The element is at 62 % of the height.
  const DisinfectionRecord record = *run(example("heat-pump"), GetParam()).heaters[1].disinfection;
  EXPECT_EQ(record.reached, 1U);
  EXPECT_NEAR(*record.share_reached, 0.38, 1e-9);
}

TEST_P(HygieneOf, TimeInTheGrowthRangeCountsByVolume) {
  // At 20 W/K the store passes 50 and 25 °C after 41,800 s × ln(40/30) and ln(40/5).
  const Overrides asked{"require.hygiene={}", "simulation.duration=2 d"};
  EXPECT_NEAR(*solve({asked[0], asked[1], "tank.loss.ua=20 W/K"}).hygiene->time_in_growth_range, 41800 * std::log(6.0),
              150);
  EXPECT_NEAR(*solve({asked[0], asked[1], "tank.nodes=4", "tank.initial=[[25 %, 30 °C], [25 %, 60 °C]]"})
                   .hygiene->time_in_growth_range,
              12 * hour, 1e-6);
}

TEST_P(HygieneOf, Exact30GrowthOfADayAt40Degrees) {
  const auto after = [&](const std::string& temperature, const std::string& duration) {
    return solve({"tank.initial=" + temperature, "require.hygiene.growth=true", "simulation.duration=" + duration})
        .hygiene->growth->final_mean;
  };
  EXPECT_NEAR(after("40 °C", "1 d"), 59.5, 0.06);
  EXPECT_EQ(after("15 °C", "1 d"), 1);
  // Heida's tenfold fall at 55 °C takes 5.8 min.
  EXPECT_NEAR(after("57 °C", "5.76 min"), 0.1, 1e-3);
}

TEST_P(HygieneOf, GrowthIndexIsCarriedWithTheWater) {
  // A mixed store that mains water flushes every 2 h settles where growth and washing out balance.
  const RunResult flushed = solve({"tank.initial=40 °C", "require.hygiene.growth=true", "simulation.duration=3 d",
                                   "streams=[{flow: 100 l/h, temperature: 40 °C}]"});
  EXPECT_NEAR(flushed.hygiene->growth->final_mean, 1 / (1 - 4.73e-5 * 2 * hour), 0.05);
  // Water that has grown for a day in the lower half reaches the outlet only with a draw.
  const auto at_outlet = [&](const std::string& volume) {
    return solve({"tank.nodes=20", "tank.initial=[[50 %, 40 °C], [50 %, 47 °C]]", "require.hygiene.growth=true",
                  "demand.draws=[{at: 24 h, for: 10 min, volume: " + volume + "}]"})
        .hygiene->growth->at_outlet;
  };
  EXPECT_NEAR(at_outlet("10 l"), 1, 0.01);
  EXPECT_GT(at_outlet("160 l"), 35);
}

TEST(Hygiene, CountsInTheMargin) {
  const Document plant = example("electric", {"tank.nodes=10"});
  Document strict = plant;
  strict.set("require.hygiene={outlet: 56 °C}");
  EXPECT_GT(*find_margin(strict).required, 1.2 * *find_margin(plant).required);
  strict.set("require.hygiene={outlet: 65 °C}");
  const MarginResult none = find_margin(strict, {.recommend = true});
  EXPECT_FALSE(none.recommended());
  EXPECT_TRUE(has(none.reason, "hygiene is not met: water that leaves the heater"));
}

TEST(Hygiene, AMarginSaysWhenALimitAndNoColdTapSetsTheSize) {
  const auto warnings = [](const std::string& hygiene) {
    return find_margin(example("electric", {"tank.nodes=10", "simulation.duration=1 d",
                                            "require={setpoint: 40 °C, hygiene: " + hygiene + "}"}),
                       {.confirm = false})
        .warnings;
  };
  EXPECT_TRUE(has(warnings("{outlet: 56 °C}"), "no cold tap sets the required size"));
  EXPECT_FALSE(has(warnings("{outlet: 20 °C}"), "no cold tap sets the required size"));
}

}  // namespace
}  // namespace thermocline::test
