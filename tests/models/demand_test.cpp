#include <gtest/gtest.h>

#include <cmath>

#include "models/demand/din4708.hpp"
#include "models/demand/random_draws.hpp"
#include "models/demand/standards.hpp"
#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

using namespace units;

Signal heat_of(const std::string& name, double heat_capacity = 4.2e6, double size = 1) {
  const Demand demand = standard_demand(name, {heat_capacity, size});
  std::vector<Step> steps = heat_steps(demand, demand.duration, heat_capacity, 10.0, 55);
  steps.push_back({demand.duration, 0});
  return Signal(steps);
}

double kilowatt_hours(const Signal& heat, double from = 0, double to = day) {
  return heat.integral(from, to) / kilowatt_hour;
}

double litres_of(const std::string& name) {
  double volume = 0;
  for (const Tap& tap : standard_demand(name).taps) volume += tap.amount.integral(0, day);
  return volume / litre;
}

TEST(Signal, PulsesAddUpAndWrapRound) {
  const Signal signal = Signal::from_pulses({{8, 4, 1}, {1, 2, 0.5}}, 10);
  for (const auto& [time, value] : {std::pair{0.5, 1.0}, {1.5, 1.5}, {2.5, 0.5}, {5.0, 0.0}, {1009.0, 1.0}})
    EXPECT_EQ(signal.at(time), value);
  EXPECT_DOUBLE_EQ(signal.integral(0, 1000), 500);
  EXPECT_EQ(signal.starting_at(-3).scaled(2).at(4.5), 3);
}

TEST(Signal, LeavesNoDripAndMergesEqualRows) {
  EXPECT_EQ(Signal::from_pulses({{0, 3, 0.1}, {1, 3, 0.2}}).at(9), 0);
  EXPECT_EQ(SignalCursor(Signal({{0, 1}, {60, 1}, {120, 1}, {180, 2}})).next_change(), 180);
}

TEST(Standards, Ds439HasTheNotesTotals) {
  EXPECT_EQ(standard_demand("ds439-peak").duration, 65 * minute);
  EXPECT_NEAR(kilowatt_hours(heat_of("ds439-peak")), 7.1, 0.01);
  EXPECT_NEAR(heat_of("ds439-peak").highest() / kilowatt, 32.3, 0.05);
  EXPECT_NEAR(litres_of("ds439-day"), 438, 1);
  EXPECT_NEAR(kilowatt_hours(heat_of("ds439-day")), 16.2, 0.05);
  for (const double start : {6, 18})
    EXPECT_NEAR(kilowatt_hours(heat_of("ds439"), start * hour, start * hour + 3900), 7.1, 0.01);
}

TEST(Standards, EuCyclesSumToTheirReferenceEnergies) {
  for (const auto& [name, energy] : {std::pair{"3xs", 0.345},
                                     {"xxs", 2.1},
                                     {"xs", 2.1},
                                     {"s", 2.1},
                                     {"m", 5.845},
                                     {"l", 11.655},
                                     {"xl", 19.07},
                                     {"xxl", 24.53},
                                     {"3xl", 46.76},
                                     {"4xl", 93.52}}) {
    EXPECT_NEAR(kilowatt_hours(heat_of(std::string("eu-") + name, 4.1e6)), energy, 1e-9) << name;
  }
  // The dish wash at 12:45 must reach 55 °C.
  const Tap hottest = standard_demand("eu-m").taps.back();
  EXPECT_EQ(hottest.temperature->highest(), 55);
  EXPECT_DOUBLE_EQ(hottest.amount.at(12.75 * hour), 4 * litre_per_minute);
}

TEST(Standards, UsPatternsSumToTheirGallons) {
  for (const auto& [name, gallons] : {std::pair{"very-small", 10}, {"low", 38}, {"medium", 55}, {"high", 84}}) {
    EXPECT_NEAR(litres_of(std::string("us-") + name), gallons * 3.785411784, 1e-6);
  }
}

TEST(Standards, CzechDayAndGermanPeriodHaveTheirShapes) {
  const Signal czech = heat_of("csn-06-0320", 4.2e6, 200);
  EXPECT_NEAR(kilowatt_hours(czech), 860, 1e-9);
  EXPECT_NEAR(kilowatt_hours(czech, 17 * hour, 20 * hour), 430, 1e-9);
  const Signal german = heat_of("din-4708", 4.2e6, 53);
  const double middle = din4708::period(53) / 2;
  EXPECT_NEAR(2 * middle / hour, 7.42 * std::sqrt(53) / (1 + std::sqrt(53)), 1e-9);
  EXPECT_NEAR(kilowatt_hours(german, middle - 5 * minute, middle + 5 * minute), 44.28, 0.005);
  EXPECT_NEAR(kilowatt_hours(german, middle - 30 * minute, middle + 30 * minute), 136.54, 0.005);
  EXPECT_NEAR(kilowatt_hours(german), 5.82 * (53 + std::sqrt(53)), 1e-6);
}

TEST(Random, IsSplitMix64) {
  // The reference generator's first outputs from state 0, which is where seed 0 and stream 0 start.
  Random random(0);
  EXPECT_EQ(random.bits(), 0xe220a8397b1dcdafU);
  EXPECT_EQ(random.bits(), 0x6e789e6aa1b965f4U);
}

TEST(Random, PoissonCountsHaveEqualMeanAndVariance) {
  Random random(1);
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < 40000; ++i) {
    const double count = random.poisson(2.6);
    sum += count;
    squares += (count - 2.6) * (count - 2.6);
  }
  EXPECT_NEAR(sum / 40000, 2.6, 0.03);
  EXPECT_NEAR(squares / 40000, 2.6, 0.08);
}

TEST(RandomDraws, KeepTheMeanTheWeekendAndTheSeason) {
  const Signal flow = random_draws({200, 100 * litre, csn_day_shape(), 5}, 364 * day);
  double weekends = 0;
  for (int i = 0; i < 52; ++i) weekends += flow.integral(i * week + 5 * day, (i + 1) * week);
  const double total = flow.integral(0, 364 * day);
  EXPECT_NEAR(total / (364 * 20), 1, 0.01);
  EXPECT_NEAR(weekends / 2 / ((total - weekends) / 5), 1.2, 0.02);
  EXPECT_NEAR(flow.integral(28 * day, 63 * day) / flow.integral(210 * day, 245 * day), 1.1 / 0.9, 0.03);
}

TEST(RandomDraws, DependOnTheSeedAloneAndGrowWithTheDuration) {
  const auto first_days = [](std::uint64_t seed, double duration) {
    return random_draws({3, 100 * litre, csn_day_shape(), seed}, duration).integral(0, 3 * day);
  };
  EXPECT_EQ(first_days(1, 3 * day), first_days(1, 30 * day));
  EXPECT_NE(first_days(1, 3 * day), first_days(2, 3 * day));
}

TEST(Spreading, BurstRunsAtItsFlowUnlessTheRowNeedsMore) {
  const Signal flow =
      spread_as_bursts({{0, hour, 60 * litre}, {hour, hour, 1200 * litre}}, 10 * litre_per_minute, infinity);
  EXPECT_EQ(flow.at(26 * minute), 0);
  EXPECT_DOUBLE_EQ(flow.at(28 * minute), 10 * litre_per_minute);
  EXPECT_DOUBLE_EQ(flow.at(61 * minute), 20 * litre_per_minute);
}

}  // namespace
}  // namespace thermocline
