#pragma once

#include <optional>
#include <vector>

#include "models/demand/draw_kinds.hpp"
#include "models/demand/habits.hpp"

namespace thermocline {

/// A meter's whole days, hour by hour on the local clock, in m³. An hour without a reading is NaN.
struct MeterRecord {
  std::vector<DayShape> days;
  int first_weekday = 0;              ///< from Monday
  std::optional<int> first_day = {};  ///< of the year, from 0
  bool shows_hours = true;            ///< otherwise its rows are too long for that
  bool is_heat = false;               ///< then it follows the mains' season too

  [[nodiscard]] bool is_weekend(std::size_t day) const { return (first_weekday + day) % 7 >= 5; }
};

enum class DayState { good, gap, leak, outage, spike };

/// What a record shows by itself.
struct RecordFit {
  static constexpr std::size_t least_days = 5;

  Habits habits;  ///< its level is corrected for the season
  std::vector<DayState> states;
  std::size_t good_days = 0;
  std::size_t weekend_days = 0;  ///< of those
  double mean_day = 0;           ///< of those, as metered
  bool has_season = false;       ///< of its own; otherwise the usual one is assumed
  bool is_dated = false;
  bool shows_hours = true;
  double season_seen = 0;  ///< as in `Population`
  double noise = 0;        ///< the relative deviation of a day that its neighbours do not share
};

/// The flow that a day's quietest hour stays below unless there is a leak, from those hours and the days' totals.
[[nodiscard]] double leak_level(const std::vector<double>& quietest, const std::vector<double>& totals);

/// `usual` has the season that is assumed of a record under 300 days. With fewer than `least_days` good days, only they
/// are counted.
[[nodiscard]] RecordFit fit_record(const MeterRecord& record, const DrawKinds& kinds, const Habits& usual);

/// The years that the record leaves open. `blocks` stand in for what it is too short to show.
[[nodiscard]] Population years_like(const RecordFit& fit, const Population& blocks);

/// The deviation of a year's mean day from what so many metered days suggest.
[[nodiscard]] double level_doubt(double days, double drift, double noise);

}  // namespace thermocline
