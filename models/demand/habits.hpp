#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace thermocline {

using DayShape = std::array<double, 24>;

/// How one building draws, as far as an hourly meter shows it. Each variation is the relative deviation of a factor on
/// the rate of draws, on top of the chance of the draws themselves.
struct Habits {
  double daily_volume = 0;  ///< as a mean over the year, m³
  DayShape weekday = {};    ///< each hour's share of that mean day
  DayShape weekend = {};
  double season = 0;     ///< the swing round the mean
  int season_peak = 45;  ///< the day of the year, from 0
  double drift = 0;      ///< over weeks, as people come and go
  double daily = 0;      ///< from one day to the next
  double hourly = 0;     ///< from hour to hour; neighbours correlate by `hour_to_hour`

  static constexpr double hour_to_hour = 0.48;

  /// From −1 to 1, with the same bits everywhere.
  [[nodiscard]] double season_at(int day_of_year) const;
};

/// The buildings that a scenario may stand for. Each doubt is a deviation in the logarithm, but for the season's.
struct Population {
  std::vector<Habits> kinds;  ///< equally likely
  double level_doubt = 0;
  double peak_doubt = 0;  ///< of how far the hours stand out from their mean
  double variation_doubt = 0;
  double season_doubt = 0;
  /// The mean of `season_at` over the days on which the level was measured: a stronger season changes the level.
  double season_seen = 0;

  /// Neighbouring seeds, and neighbouring samples, spread evenly over the population.
  [[nodiscard]] Habits building(std::uint64_t seed, std::uint64_t sample) const;
  [[nodiscard]] double daily_volume() const { return kinds.front().daily_volume; }
};

struct MeteredBlock {
  std::string_view name;
  Habits habits;  ///< its season is zero unless a year was metered
  bool has_season;
};

/// As validation/buildings.py has fitted them.
[[nodiscard]] const std::vector<MeteredBlock>& metered_blocks();

/// Blocks of flats of this mean day, in m³, as the metered ones but for the one named `without` would suggest.
[[nodiscard]] Population blocks_of_flats(double daily_volume, std::string_view without = {});

/// Scales both shapes so that a week has seven mean days.
void normalise(Habits& habits);

}  // namespace thermocline
