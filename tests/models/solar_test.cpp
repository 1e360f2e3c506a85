#include <gtest/gtest.h>

#include <cmath>

#include "engine/base/calendar.hpp"
#include "models/sources/source.hpp"
#include "models/weather/mains.hpp"

namespace thermocline {
namespace {

using units::degree;

TEST(Sun, StandsWhereNrelsExampleHasIt) {
  // Reda and Andreas 2004, appendix A.5.
  const double utc = *midnight(2003, 10, 17) + 19.5 * units::hour + 30;
  const Direction sun = sun_at({39.742476 * degree, -105.1786 * degree}, utc).direction;
  EXPECT_NEAR(std::acos(sun.up) / degree, 50.11162, 0.01);
  EXPECT_NEAR(std::atan2(sun.east, sun.north) / degree + 360, 194.34024, 0.01);
  EXPECT_NEAR(std::acos(sun.along(Direction::from_angles(30 * degree, 170 * degree))) / degree, 25.187, 0.01);
}

/// The Solar Keymark sheet of the Chappée SOL 200 LH, for one square metre.
Collector certified() {
  Collector collector;
  collector.eta0 = 0.739;
  collector.diffuse_modifier = 0.91;
  collector.a1 = 3.51;
  collector.a2 = 0.017;
  collector.beam_modifiers = {1, 1, 0.99, 0.98, 0.97, 0.94, 0.90, 0.80, 0.50, 0};
  return collector;
}

TEST(Collectors, GiveTheirDatasheetsPowers) {
  const Collector collector = certified();
  const Conditions now{.power = collector.absorbed({850, 150, 1}), .reservoir = 20};
  for (const auto& [excess, power] : {std::pair(0, 729), {10, 692}, {30, 608}, {50, 511}, {70, 400}, {83, 321}})
    EXPECT_NEAR(collector.capacity(now, 20 + excess), power, 0.6) << excess;
}

TEST(Collectors, TakeLessOfASlantingBeam) {
  EXPECT_NEAR(certified().beam_modifier(std::cos(65 * degree)), 0.85, 1e-9);
  Collector plain;
  plain.b0 = 0.05;
  EXPECT_NEAR(plain.beam_modifier(std::cos(45 * degree)), 0.979289, 1e-6);
}

TEST(Collectors, SettleWhereTheCoilTakesWhatTheyGive) {
  const Conversion collector = certified();
  const ActiveSource source{&collector, {.power = 729, .reservoir = 20}};
  const Duty duty = source.serve({.conductance = 30, .temperature = 40, .rate = 45});
  const double excess = (duty.supply + duty.return_temperature()) / 2 - 20;
  EXPECT_NEAR(duty.heat, 729 - 3.51 * excess - 0.017 * excess * excess, 1e-9);
}

TEST(Mains, FollowBurchAndChristensen) {
  for (const auto& [day, water] : {std::pair(1, 9.087), {44, 7.583}, {227, 19.083}}) {
    EXPECT_NEAR(mains_temperature(10, 25, day, false), water, 1e-3);
    EXPECT_NEAR(mains_temperature(10, 25, day, true), 2 * (10 + 6 / 1.8) - water, 1e-3);
  }
}

}  // namespace
}  // namespace thermocline
