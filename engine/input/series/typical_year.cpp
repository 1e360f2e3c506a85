#include "engine/input/series/typical_year.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/calendar.hpp"

namespace thermocline {
namespace {

using units::day;

constexpr double most_of_a_year = 300 * day;

/// From one row to the next by the days of the year alone, and round its end.
double folded_change(const Step& before, const Step& after) {
  return std::remainder(in_year(after.start, nominal_year) - in_year(before.start, nominal_year), units::year);
}

bool is_leap_day(double instant) {
  const Date date = date_of(instant);
  return date.month == 2 && date.day == 29;
}

}  // namespace

bool has_mixed_years(const std::vector<Step>& rows) {
  bool has_jumped = false;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (std::abs(rows[i].start - rows[i - 1].start) < most_of_a_year) continue;
    const double change = folded_change(rows[i - 1], rows[i]);
    if (change <= 0 || change > day || date_of(rows[i].start).day != 1) return false;
    has_jumped = true;
  }
  return has_jumped;
}

void fold_into_one_year(std::vector<Step>& rows) {
  // The end of 28 February, as 24:00, is no leap day.
  const auto lies_in_leap_day = [](const Step& a, const Step& b) {
    return is_leap_day(a.start) && (time_of_day(a.start) > 0 || b.start - a.start == day);
  };
  const bool has_leap_day = std::adjacent_find(rows.begin(), rows.end(), lies_in_leap_day) != rows.end();
  int year = has_leap_day ? nominal_leap_year : nominal_year;
  if (has_leap_day && date_of(rows.front().start).month > 2) --year;
  double previous = -infinity;
  for (Step& row : rows) {
    if (in_year(row.start, year) < previous - most_of_a_year && year < nominal_leap_year + 200) ++year;
    previous = row.start = in_year(row.start, year);
  }
}

void drop_design_days(Records& records, std::vector<std::string>& warnings) {
  const std::vector<Step>& rows = records.rows;
  std::size_t first = 0;  // of the latest stretch of rows that follow each other
  for (std::size_t i = 1; i < rows.size() && rows[i - 1].start - rows[first].start < day; ++i) {
    const double change = folded_change(rows[i - 1], rows[i]);
    if (change >= 0 && change <= day) continue;
    // A few days that are missing are a gap.
    if (rows[i - 1].start - rows[first].start < day - units::hour || (change > 0 && change < units::week)) return;
    first = i;
  }
  const Date start = date_of(rows[first].start);
  const bool is_a_run = std::abs(rows.back().start - rows[first].start) > day || (start.month == 1 && start.day == 1);
  if (first == 0 || !is_a_run) return;
  warnings.push_back(
      fmt::format("lines {} to {} are single days ahead of the run, as design days are, and are left out",
                  records.lines.front(), records.lines[first - 1]));
  const auto drop = [first](auto& list) {
    list.erase(list.begin(), list.begin() + static_cast<std::ptrdiff_t>(std::min(first, list.size())));
  };
  drop(records.rows);
  drop(records.lines);
  drop(records.lengths);
}

}  // namespace thermocline
