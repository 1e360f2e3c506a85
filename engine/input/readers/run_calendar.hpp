#pragma once

#include <optional>

#include "engine/base/calendar.hpp"
#include "engine/base/time_zone.hpp"
#include "models/signal.hpp"

namespace thermocline {

/// Where a run lies on the calendar. One that nothing dates starts on Monday, 1 January, and has no leap years.
struct RunCalendar {
  double origin = *midnight(nominal_year, 1, 1);  ///< time zero, on the local clock
  bool is_dated = false;                          ///< otherwise the origin's year means nothing
  bool is_set = false;                            ///< by `simulation.start`, or by the first series that could
  bool has_day = false;                           ///< what has set it knew the day of the year
  std::optional<TimeZone> zone = {};
  std::optional<double> stated_offset = {};  ///< of the origin from UTC, where no zone says
  double elapsed = 0;                        ///< what a column of elapsed time reads at the origin

  /// An instant that states its offset from UTC is moved to the zone's clock, if there is a zone.
  void start_on(double instant, std::optional<double> offset);

  [[nodiscard]] double time_of_week() const { return thermocline::time_of_week(origin); }
  /// Of the origin, if that is known.
  [[nodiscard]] std::optional<double> utc_offset() const {
    return zone ? std::optional(stated_offset.value_or(zone->offset_of_local(origin))) : stated_offset;
  }
  [[nodiscard]] bool has_summer_time() const;

  /// A signal whose time zero is the origin, and whose time is the local clock's, in the run's unbroken time.
  [[nodiscard]] Signal on_local_clock(const Signal& signal) const;
  /// A signal that starts at the instant `start` and lasts a year or more, in whichever year the run is.
  /// `ahead` is how far the signal's clock is ahead of the origin's. A 29 February that it lacks is its 28th again.
  [[nodiscard]] Signal by_season(const Signal& signal, double start, double duration, double ahead = 0) const;
  /// A value for each month.
  [[nodiscard]] Signal by_month(const std::array<double, 12>& values) const;
};

/// How many whole years a series covers, give or take a day.
[[nodiscard]] int whole_years(double duration);

}  // namespace thermocline
