#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Dates and clocks as files spell them. An instant is in seconds since 1970 on the file's own clock,
/// so no result depends on the machine's time zone.
namespace thermocline {

/// `6:30`, `06:30:15.5`, `6:30 PM` or `24:00`, in seconds. Hours may run past 24.
[[nodiscard]] std::optional<double> parse_clock(std::string_view text);

/// The same, or the start of a period such as `06:00-07:00`.
[[nodiscard]] std::optional<double> parse_clock_or_period(std::string_view text);

/// A date with an optional time of day.
struct Stamp {
  int year = 0;
  int first = 0;  ///< the month, unless the order is open
  int second = 0;
  /// Written as in 1/2/2024, which may put either the day or the month first.
  bool order_is_open = false;
  std::optional<double> clock;
  std::optional<double> utc_offset;
};

[[nodiscard]] std::optional<Stamp> parse_stamp(std::string_view text);

/// The instant at which a day starts, if the calendar has that day.
[[nodiscard]] std::optional<double> midnight(int year, int month, int day);

/// As `2024-02-01T06:30:00`.
[[nodiscard]] std::string iso_text(double instant);

/// Seconds since the last Monday's midnight.
[[nodiscard]] double time_of_week(double instant);

/// Whether Europe, North America, Australia or New Zealand may change their clocks around this local time.
[[nodiscard]] bool may_change_clocks(double instant, bool forward);

}  // namespace thermocline
