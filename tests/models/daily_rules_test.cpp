// The rules of Ecosizer, ASHRAE and the European standards, against their own tools' and examples' figures.
#include <algorithm>
#include <cmath>

#include "engine/questions/compare/compare.hpp"
#include "engine/questions/size.hpp"
#include "models/demand/ds439.hpp"
#include "tests/support.hpp"

namespace thermocline::test {
namespace {

using units::litre;
using units::us_gallon;
constexpr double kbtu_per_hour = 293.07107;

Sizing ecosizer(Overrides inputs) {
  inputs.insert(inputs.end(),
                {"occupants=100", "per_occupant=25gal", "cold=50F", "tap=120F", "hot=150F", "sensor=40%"});
  return size("ecosizer", inputs);
}

Sizing ecosizer_with_loop(const std::string& loop) {
  return ecosizer({"loop=" + loop, "loop_flow=3gal/min", "loop_return=110F"});
}

void expect_us_size(const Sizing& sizing, double kbtu, double gallons, double share = 2e-5) {
  EXPECT_NEAR(*sizing.power / kbtu_per_hour, kbtu, share * kbtu);
  EXPECT_NEAR(*sizing.volume / us_gallon, gallons, share * gallons);
}

TEST(Ecosizer, GivesItsOwnResultsWithNoLoop) {
  const Sizing usual = ecosizer({"run_time=16h"});
  expect_us_size(usual, 91.367, 480.51);
  EXPECT_NEAR(*usual.volume / litre, 1818.9, 0.05);
  EXPECT_NEAR(*usual.power, 26777, 0.5);
  EXPECT_NEAR(usual.value_of("running_volume") / us_gallon, 400.836, 0.001);
  EXPECT_NEAR(usual.value_of("usable_share"), 0.83418, 1e-5);
  const Sizing quicker = ecosizer({"run_time=12h"});
  expect_us_size(quicker, 121.822, 256.58);
  EXPECT_NEAR(quicker.value_of("running_volume") / us_gallon, 214.032, 0.001);
}

TEST(Ecosizer, GivesItsOwnResultsWithALoop) {
  const Sizing parallel = ecosizer_with_loop("parallel");
  expect_us_size(parallel, 91.367, 480.51);
  EXPECT_NEAR(parallel.value_of("loop_volume") / us_gallon, 112.5, 0.01);
  EXPECT_NEAR(parallel.value_of("loop_power") / kbtu_per_hour, 26.314, 0.001);
  expect_us_size(ecosizer_with_loop("return"), 113.921, 489.23);
  // The order of the steps within a minute of the swing tank's day is not known.
  const Sizing swing = ecosizer_with_loop("swing");
  expect_us_size(swing, 107.332, 490.12, 1.5e-3);
  EXPECT_NEAR(swing.value_of("outflow_share"), 0.82231, 0.001);
  EXPECT_NEAR(swing.value_of("loop_volume") / us_gallon, 50, 1e-9);
  EXPECT_NEAR(swing.value_of("loop_power") / kbtu_per_hour, 26.314, 0.001);
}

TEST(Ecosizer, GivesItsOwnResultForAShed) {
  // The mean day's shares are known to four places.
  expect_us_size(ecosizer({"shed=16:00-21:00", "load_up=2h", "load_up_sensor=20%", "shed_sensor=80%", "coverage=100%"}),
                 99.657, 574.96, 5e-4);
  expect_us_size(ecosizer({"shed=16:00-21:00"}), 91.4, 489.5, 1e-3);
}

TEST(Ecosizer, GivesItsOwnResultsForAShedOrAShortDayWithALoop) {
  const auto with = [](const std::string& loop, const std::string& more) {
    return ecosizer({"loop=" + loop, "loop_flow=3gal/min", "loop_return=110F", more});
  };
  expect_us_size(with("return", "shed=16:00-21:00"), 146.8, 706.6, 0.01);
  expect_us_size(with("swing", "shed=16:00-21:00"), 129.1, 712.6, 0.01);
  // Its store of 300.5 gal is not reproduced.
  const Sizing short_day = with("swing", "run_time=12h");
  EXPECT_NEAR(*short_day.power / kbtu_per_hour, 143.7, 0.3);
  EXPECT_TRUE(has(short_day.warnings, "Ecosizer itself gives a store that is a fifth larger"));
}

TEST(Ecosizer, IsComparedAsAPlantWithItsSwingTank) {
  const Document plant =
      example("flats", {"simulation.duration=2 d", "tank.nodes=8", "compare.rules.ecosizer.loop=swing",
                        "circulation={flow: 600 l/h, ua: 60 W/K}"});
  SeriesCache cache;
  const ResolvedScenario resolved = resolve_scenario(plant, cache);
  const DesignList list = list_designs(resolved, cache);
  const auto design = std::find_if(list.designs.begin(), list.designs.end(),
                                   [](const Design& each) { return each.name == "ecosizer"; });
  ASSERT_NE(design, list.designs.end());
  const Scenario built = read_scenario(with_design(plant, resolved.scenario, list.heater, *design));
  ASSERT_EQ(built.stores().size(), 2U);
  EXPECT_NEAR(built.volume(), *design->volume + 40 * us_gallon, 1e-6);
  EXPECT_EQ(built.circulation->to.tank, 1U);
  EXPECT_EQ(built.heaters.size(), 2U);
}

TEST(Ashrae, GivesTheWorkedCase) {
  expect_us_size(size("ashrae", {"occupants=100", "cold=50F"}), 187.1, 420, 3e-4);
  EXPECT_TRUE(has(refusal([] { (void)size("ashrae", {"occupants=9", "peak=45min"}); }), "must be 5, 15"));
}

TEST(Din4708, CountsFlatsByRoomsAndFixtures) {
  const Sizing sizing = size("din-4708", {"dwellings=4 x 2 rooms; 6 x 4 rooms; 2 x 5 rooms large-bath economy-shower"});
  EXPECT_NEAR(sizing.value_of("demand_number"), 11.72, 0.005);
  EXPECT_NEAR(size("din-4708", {"dwellings=7 x 1 room shower"}).value_of("demand_number"), 7 * 2.5 / 3.5, 1e-9);
  EXPECT_TRUE(has(refusal([] { (void)size("din-4708", {"dwellings=2 x 3 rooms sauna"}); }), "takes only"));
}

TEST(Sia385, GivesTheWorkedCase) {
  const Sizing house =
      size("sia-385", {"floor_area=200m2", "daily_use=55l", "pipes=trace-heating", "peak_volume=144.3l"});
  EXPECT_NEAR(house.value_of("occupants"), 3.078, 0.0005);
  EXPECT_NEAR(house.value_of("charge_volume") / litre, 114.3, 0.05);
  EXPECT_NEAR(*house.volume / litre, 284.5, 0.1);
  const Sizing block = size("sia-385", {"occupants=100"});
  EXPECT_NEAR(block.value_of("peak_volume") / block.value_of("daily_volume"), 0.176, 0.0005);
}

TEST(Bs6700, GivesTheStandardsTable) {
  for (const auto& [power, layered, mixed] :
       {std::tuple("3", 109, 122), {"6", 88, 88}, {"10", 70, 70}, {"15", 70, 70}}) {
    const std::string source = std::string("power=") + power + "kW";
    EXPECT_NEAR(*size("bs-6700", {source}).volume / litre, layered, 1e-6);
    EXPECT_NEAR(*size("bs-6700", {source, "store=mixed"}).volume / litre, mixed, 1e-6);
  }
}

TEST(ExchangerLoads, GiveTheGermanAndBritishFlows) {
  EXPECT_NEAR(size("cibse-cp1", {"total_flow=10l/s"}).value_of("design_flow") / litre, 0.723, 0.0005);
  EXPECT_NEAR(*size("cibse-cp1", {"edition=2015", "flats=10"}).power, 88950, 5);
  EXPECT_NEAR(size("din-1988-300", {"total_flow=10l/s"}).value_of("design_flow") / litre, 1.352, 0.0005);
  EXPECT_NEAR(size("din-1988-300", {"building=hotel", "showers=20", "basins=20"}).value_of("design_flow") / litre,
              0.70 * std::pow(4.4, 0.48) - 0.13, 1e-9);
}

TEST(Ds439Flats, CountsStandardFlatsAndTradesPowerForVolume) {
  const Sizing block = size("ds439-flats", {"occupants=70", "tap_energy=6.54kWh"});
  EXPECT_NEAR(block.value_of("standard_flats"), 30, 1e-9);
  EXPECT_NEAR(*block.volume / block.value_of("effective_volume"), 1.15, 1e-9);
  EXPECT_LT(*size("ds439-flats", {"flats=30", "power=90kW"}).volume, *block.volume);
}

TEST(Ds439Block, DrawsEachFlatsDayAndPassesTheExchangerFormulaOneDayInTwenty) {
  for (const int flats : {10, 24, 100, 400}) {
    constexpr int days = 200;
    const Signal load = ds439::block(flats, 1, days * units::day);
    EXPECT_NEAR(load.integral(0, days * units::day) / (days * flats * kwh), 16.2, 0.15);
    std::vector<double> peaks(days);
    for (const Step& step : load.steps_until(days * units::day)) {
      double& peak = peaks.at(static_cast<std::size_t>(step.start / units::day));
      peak = std::max(peak, step.value);
    }
    const double formula = 1000 * (1.19 * flats + 18.8 * std::sqrt(flats) + 17.6);
    std::sort(peaks.begin(), peaks.end());
    EXPECT_NEAR(peaks[days * 95 / 100] / formula, 1, 0.1) << flats;
  }
}

TEST(Buildings, DrawTheirTablesVolumeInTheirOwnHours) {
  const auto flow = [](const std::string& building) {
    return read_scenario(plain_tank({"demand={random: {" + building + "}}", "simulation.duration=70 d"}))
        .demand.taps[0]
        .amount;
  };
  EXPECT_NEAR(flow("building: hotel, beds: 200").integral(0, 70 * units::day) / litre, 70 * 200 * 60, 70 * 200);
  const Signal school = flow("building: kindergarten, children: 500");
  EXPECT_NEAR(school.integral(0, 70 * units::day) / litre, 50 * 500 * 8, 2000);
  EXPECT_EQ(school.integral(4.75 * units::day, 7.3 * units::day), 0);
}

TEST(Buildings, EcosizersDayHasItsShares) {
  const Demand demand = read_scenario(plain_tank({"demand={standard: ecosizer, occupants: 100}"})).demand;
  EXPECT_NEAR(demand.taps[0].amount.integral(7 * units::hour, 8 * units::hour) / us_gallon, 2500.0 * 50 / 329, 1e-6);
}

TEST(Buildings, ScalingSingleDrawsGetsAWarning) {
  EXPECT_TRUE(
      has(read_scenario(plain_tank({"demand={standard: ds439, scale: 24}"})).warnings, "multiplies single draws"));
  EXPECT_FALSE(has(read_scenario(plain_tank({"demand={standard: ds439, flats: 24}"})).warnings, "multiplies"));
}

}  // namespace
}  // namespace thermocline::test
