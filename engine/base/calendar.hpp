#pragma once

#include <array>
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
  bool has_year = true;  ///< without one, `year` is `nominal_leap_year`
  /// Written as in 25/06/14, which may also start with its year: the three numbers, in their order.
  std::optional<std::array<int, 3>> short_form = {};
};

/// Dates that belong to no year are kept in these two. Both start on a Monday, and have today's rules of summer time.
inline constexpr int nominal_year = 2018;
inline constexpr int nominal_leap_year = 2024;

struct Date {
  int year;
  int month;
  int day;
};

[[nodiscard]] Date date_of(double instant);
/// The same day and time in another year. Where that lacks 29 February, it becomes 1 March.
[[nodiscard]] double in_year(double instant, int year);
/// The start of the month so many after the instant's own.
[[nodiscard]] double month_start(double instant, int months_later);
/// 1 to 12 for an English name, or for at least its first three letters; otherwise 0.
[[nodiscard]] int month_number(std::string_view name);
/// 2000 to 2069, or 1970 to 1999.
[[nodiscard]] constexpr int full_year(int two_digits) { return two_digits + (two_digits < 70 ? 2000 : 1900); }

[[nodiscard]] std::optional<Stamp> parse_stamp(std::string_view text);

/// `+01:00`, `GMT-5`, `Z` or `CET`, in seconds.
[[nodiscard]] std::optional<double> parse_utc_offset(std::string_view text);

/// The instant at which a day starts, if the calendar has that day.
[[nodiscard]] std::optional<double> midnight(int year, int month, int day);

/// As `2024-02-01T06:30:00`.
[[nodiscard]] std::string iso_text(double instant);

[[nodiscard]] double time_of_day(double instant);
/// Seconds since the last Monday's midnight.
[[nodiscard]] double time_of_week(double instant);

/// Whether Europe, North America, Australia or New Zealand may change their clocks around this local time.
[[nodiscard]] bool may_change_clocks(double instant, bool forward);

}  // namespace thermocline
