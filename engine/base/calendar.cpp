#include "engine/base/calendar.hpp"

#include <date/date.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/strings.hpp"
#include "models/units.hpp"

namespace thermocline {
namespace {

/// Takes tokens off the front of a text.
struct Scanner {
  std::string_view rest;

  bool take(char wanted) {
    if (rest.empty() || to_lower(rest.front()) != wanted) return false;
    rest.remove_prefix(1);
    return true;
  }

  void skip_spaces() {
    while (take(' ')) {
    }
    if (!rest.empty() && static_cast<unsigned char>(rest.front()) > 0x7F) {
      for (const std::string_view space : {"\u00a0", "\u202f"}) {
        if (rest.starts_with(space)) rest.remove_prefix(space.size());
      }
    }
  }

  /// Reads up to `most` digits, and returns how many there were.
  std::size_t digits(int& value, std::size_t most) {
    std::size_t count = 0;
    value = 0;
    for (; count < most && count < rest.size() && is_digit(rest[count]); ++count)
      value = 10 * value + (rest[count] - '0');
    rest.remove_prefix(count);
    return count;
  }

  /// An English month's name or its first three letters, as 1 to 12; otherwise 0.
  int month_name() {
    static constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                             "may",       "june",     "july",     "august",
                                                             "september", "october",  "november", "december"};
    const auto length = static_cast<std::size_t>(std::find_if_not(rest.begin(), rest.end(), is_letter) - rest.begin());
    for (std::size_t i = 0; length >= 3 && i < months.size(); ++i) {
      if (same_keyword(rest.substr(0, length), months[i].substr(0, length))) {
        rest.remove_prefix(length);
        return static_cast<int>(i) + 1;
      }
    }
    return 0;
  }

  /// What stands between the parts of a date, as its first character; 0 if nothing does.
  char separator() {
    const std::size_t length = std::min(rest.find_first_not_of("-/., "), rest.size());
    const char first = length > 0 && length <= 2 ? rest.front() : '\0';
    if (first != '\0') rest.remove_prefix(length);
    return first;
  }
};

double fraction(Scanner& scanner) {
  if (scanner.rest.size() < 2 || !is_digit(scanner.rest[1]) || !(scanner.take('.') || scanner.take(','))) return 0;
  int value = 0;
  const std::size_t count = scanner.digits(value, 9);
  // Excel writes 17 decimals, of which all but three are noise.
  const std::size_t noise = std::min(scanner.rest.find_first_not_of("0123456789"), scanner.rest.size());
  scanner.rest.remove_prefix(noise);
  const double part = value / std::pow(10.0, static_cast<double>(count));
  return noise > 0 ? std::round(part * 1000) / 1000 : part;
}

/// Behind a date the clock may also be `0630`, `06.30` or `6 PM`.
std::optional<double> scan_clock(Scanner& scanner, bool behind_date) {
  int hours = 0;
  int minutes = 0;
  int seconds = 0;
  if (scanner.digits(hours, behind_date ? 2 : 6) == 0) return std::nullopt;
  const bool colon = scanner.take(':');
  const bool point = !colon && behind_date && scanner.take('.');
  const std::size_t minute_digits = scanner.digits(minutes, 2);
  if (colon || point ? minute_digits != 2 : !behind_date || minute_digits == 1) return std::nullopt;
  const bool has_seconds =
      colon || point ? scanner.take(colon ? ':' : '.') : !scanner.rest.empty() && is_digit(scanner.rest[0]);
  if ((has_seconds && scanner.digits(seconds, 2) != 2) || minutes > 59 || seconds > 60) return std::nullopt;
  const double part = has_seconds ? fraction(scanner) : 0;

  scanner.skip_spaces();
  const bool morning = scanner.take('a');
  if (morning || scanner.take('p')) {
    scanner.take('.');
    if (!scanner.take('m') || hours < 1 || hours > 12) return std::nullopt;
    scanner.take('.');
    hours = hours % 12 + (morning ? 0 : 12);
  }
  return hours * units::hour + minutes * units::minute + seconds + part;
}

bool scan_offset(Scanner& scanner, Stamp& stamp) {
  scanner.skip_spaces();
  if (scanner.rest.empty()) return true;
  static constexpr auto zones = std::to_array<std::pair<std::string_view, double>>({{"WET", 0},
                                                                                    {"WEST", 1},
                                                                                    {"BST", 1},
                                                                                    {"CET", 1},
                                                                                    {"CEST", 2},
                                                                                    {"MEZ", 1},
                                                                                    {"MESZ", 2},
                                                                                    {"EET", 2},
                                                                                    {"EEST", 3},
                                                                                    {"EST", -5},
                                                                                    {"EDT", -4},
                                                                                    {"CST", -6},
                                                                                    {"CDT", -5},
                                                                                    {"MST", -7},
                                                                                    {"MDT", -6},
                                                                                    {"PST", -8},
                                                                                    {"PDT", -7}});
  for (const auto& [name, hours] : zones) {
    if (scanner.rest != name) continue;
    stamp.utc_offset = hours * units::hour;
    return true;
  }
  if (scanner.take('z')) stamp.utc_offset = 0;
  if (scanner.rest.starts_with("UTC") || scanner.rest.starts_with("GMT")) {
    scanner.rest.remove_prefix(3);
    stamp.utc_offset = 0;
  }
  const bool behind = scanner.take('-');
  if (behind || scanner.take('+')) {
    int hours = 0;
    int minutes = 0;
    if (scanner.digits(hours, 2) == 0 || hours > 14) return false;
    scanner.take(':');
    scanner.digits(minutes, 2);
    stamp.utc_offset = (behind ? -1 : 1) * (hours * units::hour + minutes * units::minute);
  }
  return scanner.rest.empty();
}

bool scan_year(Scanner& scanner, Stamp& stamp) {
  const std::size_t count = scanner.digits(stamp.year, 4);
  if (count == 2) stamp.year = full_year(stamp.year);
  return count == 2 || count == 4;
}

/// As in `01/31  24:00:00` and `31.01. 23:00`. It takes that last point.
bool is_followed_by_clock(Scanner& scanner) {
  Scanner ahead = scanner;
  ahead.take('.');
  const Scanner behind_date = ahead;
  if (!ahead.take(' ')) return false;
  ahead.skip_spaces();
  int hours = 0;
  if (ahead.digits(hours, 2) == 0 || !ahead.take(':')) return false;
  scanner = behind_date;
  return true;
}

bool scan_date(Scanner& scanner, Stamp& stamp) {
  int lead = 0;
  const std::size_t count = scanner.digits(lead, 8);
  if (count == 0) {  // Feb 1, 2024
    stamp.first = scanner.month_name();
    return stamp.first > 0 && scanner.separator() != 0 && scanner.digits(stamp.second, 2) > 0 &&
           scanner.separator() != 0 && scan_year(scanner, stamp);
  }
  if (count == 8) {  // 20240201T0630, or all in digits
    stamp = {.year = lead / 10000, .first = lead / 100 % 100, .second = lead % 100, .clock = {}, .utc_offset = {}};
    if (!scanner.rest.empty() && !is_digit(scanner.rest[0]))
      return std::string_view("T :_").find(scanner.rest[0]) != std::string_view::npos;
    return stamp.year >= 1970 && stamp.year < 2070 && scanner.rest.size() % 2 == 0 &&
           midnight(stamp.year, stamp.first, stamp.second);
  }
  const char separator = scanner.separator();
  if (separator == 0 || separator == ',' || (count > 2 && count != 4)) return false;
  int middle = 0;
  const bool named = scanner.digits(middle, 2) == 0;
  if (named) middle = scanner.month_name();
  if (middle == 0 || (!named && separator == ' ')) return false;
  stamp.has_year = count == 4 || !is_followed_by_clock(scanner);
  if (stamp.has_year && scanner.separator() != separator) return false;
  if (count == 4) {
    stamp.year = lead;
    stamp.first = middle;
    return scanner.digits(stamp.second, 2) > 0;
  }
  // Nobody writes the month first with points, so only slashes and hyphens leave the order open.
  stamp.order_is_open = !named && (separator != '.' || middle > 12);
  stamp.first = stamp.order_is_open ? lead : middle;
  stamp.second = stamp.order_is_open ? middle : lead;
  stamp.year = nominal_leap_year;
  if (!stamp.has_year) return true;
  const std::size_t before = scanner.rest.size();
  if (!scan_year(scanner, stamp)) return false;
  if (count == 2 && before - scanner.rest.size() == 2) stamp.short_form = {lead, middle, stamp.year % 100};
  return true;
}

double instant_of(date::year_month_day day) {
  return static_cast<double>(date::sys_days(day).time_since_epoch().count()) * units::day;
}

date::year_month_day day_of(double instant) {
  return date::sys_days(date::days(static_cast<int>(std::floor(instant / units::day))));
}

}  // namespace

std::optional<double> parse_clock(std::string_view text) {
  Scanner scanner{text};
  const std::optional<double> clock = scan_clock(scanner, false);
  return scanner.rest.empty() ? clock : std::nullopt;
}

std::optional<double> parse_clock_or_period(std::string_view text) {
  Scanner scanner{text};
  const std::optional<double> clock = scan_clock(scanner, false);
  if (scanner.rest.empty()) return clock;
  const std::string_view dash = scanner.rest.starts_with("–") ? "–" : "-";
  return scanner.rest.starts_with(dash) && parse_clock(trimmed(scanner.rest.substr(dash.size()))) ? clock
                                                                                                  : std::nullopt;
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  Scanner scanner{text};
  Stamp stamp;
  if (!scan_date(scanner, stamp) || stamp.first > 31 || stamp.second > 31) return std::nullopt;
  if (scanner.rest.empty()) return stamp;
  const std::size_t before = scanner.rest.size();
  scanner.take(',');
  if (!scanner.take('t') && !scanner.take(':')) scanner.take('_');
  scanner.skip_spaces();
  if (scanner.rest.size() == before && !std::all_of(text.begin(), text.end(), is_digit)) return std::nullopt;
  stamp.clock = scan_clock(scanner, true);
  if (!stamp.clock || *stamp.clock > units::day || !scan_offset(scanner, stamp)) return std::nullopt;
  return stamp;
}

std::optional<double> parse_utc_offset(std::string_view text) {
  Scanner scanner{text};
  Stamp stamp;
  return scan_offset(scanner, stamp) ? stamp.utc_offset : std::nullopt;
}

std::optional<double> midnight(int year, int month, int day) {
  if (year < 0 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const date::year_month_day found = date::year(year) / month / day;
  return found.ok() ? std::optional(instant_of(found)) : std::nullopt;
}

Date date_of(double instant) {
  const date::year_month_day day = day_of(instant);
  return {static_cast<int>(day.year()), static_cast<int>(static_cast<unsigned>(day.month())),
          static_cast<int>(static_cast<unsigned>(day.day()))};
}

double in_year(double instant, int year) {
  const date::year_month_day day = day_of(instant);
  return instant_of(date::year(year) / day.month() / day.day()) + time_of_day(instant);
}

double month_start(double instant, int months_later) {
  const date::year_month_day day = day_of(instant);
  return instant_of((day.year() / day.month() + date::months(months_later)) / 1);
}

int month_number(std::string_view name) {
  Scanner scanner{name};
  const int month = scanner.month_name();
  return scanner.rest.empty() ? month : 0;
}

std::string iso_text(double instant) {
  instant = std::round(instant);
  const Date date = date_of(instant);
  const auto clock = static_cast<int>(time_of_day(instant));
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", date.year, date.month, date.day, clock / 3600,
                     clock / 60 % 60, clock % 60);
}

double time_of_day(double instant) { return instant - std::floor(instant / units::day) * units::day; }

double time_of_week(double instant) {
  const double since_a_monday = instant + 3 * units::day;  // 1970 began on a Thursday
  return since_a_monday - std::floor(since_a_monday / units::week) * units::week;
}

bool may_change_clocks(double instant, bool forward) {
  const double sunday_hour = (time_of_week(instant) - 6 * units::day) / units::hour;
  if (sunday_hour < 0 || sunday_hour > 4) return false;
  const Date date = date_of(instant);
  const int day = 100 * date.month + date.day;
  const auto within = [day](int from, int to) { return day >= from && day <= to; };
  return forward ? within(308, 314) || within(325, 331) || within(924, 1007) : within(1025, 1107) || within(401, 407);
}

}  // namespace thermocline
