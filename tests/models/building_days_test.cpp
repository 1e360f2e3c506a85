#include "models/demand/building_days.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "models/demand/record_fit.hpp"

namespace thermocline {
namespace {

RandomBuilding block_of(double flats) {
  return {.population = blocks_of_flats(flats * 120 * units::litre),
          .kinds = measured_kinds(2, 40),
          .dwellings = flats,
          .seed = 3};
}

TEST(BuildingDays, AnyDayCanBeMadeAlone) {
  const BuildingDays days(block_of(40), 5);
  std::vector<float> all(std::size_t{24} * 500);
  days.hours(0, all);
  const Signal flow = days.flow(units::day);
  for (const int day : {499, 0, 365, 37}) {
    std::array<float, 24> alone{};
    days.hours(day, alone);
    EXPECT_TRUE(std::equal(alone.begin(), alone.end(), all.begin() + std::ptrdiff_t{24} * day));
    EXPECT_NEAR(flow.integral(day * units::day, (day + 1) * units::day),
                std::accumulate(alone.begin(), alone.end(), 0.0), 1e-5);
  }
}

TEST(BuildingDays, OneFlatRunsAShowerAndATapAtMost) {
  double most = 0;
  for (const Step& step : BuildingDays(block_of(1), 0).flow().steps_until(units::year))
    most = std::max(most, step.value);
  EXPECT_NEAR(most / units::litre_per_minute, 7.5 + 5, 1e-9);
}

TEST(RecordFit, FindsTheHabitsThatMadeTheRecord) {
  Habits habits{.daily_volume = 8, .season = 0.2, .season_peak = 100, .daily = 0.12, .hourly = 0.3};
  habits.weekday.fill(1);
  habits.weekend.fill(1.4);
  normalise(habits);
  const RandomBuilding building{.population = {.kinds = {habits}}};
  MeterRecord record{.days = std::vector<DayShape>(730), .first_day = 0};
  for (std::size_t day = 0; day < record.days.size(); ++day) {
    std::array<float, 24> hours{};
    BuildingDays(building, 0).hours(static_cast<int>(day), hours);
    std::copy(hours.begin(), hours.end(), record.days[day].begin());
  }
  const Habits found = fit_record(record, building.kinds, {}).habits;
  EXPECT_NEAR(found.daily_volume, 8, 0.15);
  const auto total = [](const DayShape& day) { return std::accumulate(day.begin(), day.end(), 0.0); };
  EXPECT_NEAR(total(found.weekend) / total(found.weekday), 1.4, 0.05);
  EXPECT_NEAR(found.season, 0.2, 0.03);
  EXPECT_NEAR(found.season_peak, 100, 8);
  EXPECT_NEAR(found.daily, 0.12, 0.03);
  EXPECT_NEAR(found.hourly, 0.3, 0.03);
}

}  // namespace
}  // namespace thermocline
