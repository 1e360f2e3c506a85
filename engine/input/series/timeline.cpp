#include "engine/input/series/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/option_names.hpp"
#include "engine/input/series/pauses.hpp"
#include "engine/input/series/typical_year.hpp"

namespace thermocline {
namespace {

using Form = TimeColumns::Form;
using units::hour;

void reverse_if_newest_first(Records& records, std::vector<std::string>& warnings) {
  std::ptrdiff_t balance = 0;
  for (std::size_t i = 1; i < records.rows.size(); ++i) {
    const double change = records.rows[i].start - records.rows[i - 1].start;
    balance += (change > 0 ? 1 : 0) - (change < 0 ? 1 : 0);
  }
  if (balance >= 0) return;
  std::reverse(records.rows.begin(), records.rows.end());
  std::reverse(records.lines.begin(), records.lines.end());
  std::reverse(records.lengths.begin(), records.lengths.end());
  warnings.emplace_back("the rows run newest first, and are read from the last");
}

/// A clock without dates starts a new day whenever it falls back by more than half of one.
void unwrap_days(std::vector<Step>& rows) {
  double days = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].start + days < rows[i - 1].start - units::day / 2) days += units::day;
    rows[i].start += days;
  }
}

/// The median interval, from an even sample.
double usual_step(const std::vector<Step>& rows) {
  std::vector<double> steps;
  const std::size_t stride = rows.size() / 100'000 * 2 + 1;
  for (std::size_t i = 1; i < rows.size(); i += stride) {
    if (rows[i].start > rows[i - 1].start) steps.push_back(rows[i].start - rows[i - 1].start);
  }
  if (steps.empty()) return 0;
  const auto middle = steps.begin() + static_cast<std::ptrdiff_t>((steps.size() - 1) / 2);
  std::nth_element(steps.begin(), middle, steps.end());
  return *middle;
}

/// Sorted by local time, the hour that summer time's end repeats has each stamp twice. The first ones go first.
void unzip_repeated_hours(std::vector<Step>& rows, double step) {
  const auto per_hour = static_cast<std::size_t>(step >= 1 ? std::llround(hour / step) : 0);
  for (std::size_t first = 0; per_hour > 1 && first + 2 * per_hour <= rows.size(); ++first) {
    std::size_t pairs = 0;
    while (pairs < per_hour && rows[first + 2 * pairs].start == rows[first + 2 * pairs + 1].start) ++pairs;
    if (pairs == per_hour && may_change_clocks(rows[first].start, false)) {
      const std::vector<Step> zipped(&rows[first], &rows[first] + 2 * pairs);
      for (std::size_t i = 0; i < zipped.size(); ++i) rows[first + i / 2 + i % 2 * pairs] = zipped[i];
    }
    first += pairs;
  }
}

/// Moves all that follows a change to or from summer time, so that each row keeps its own interval.
void undo_clock_changes(std::vector<Step>& rows, Series& series) {
  const double step = series.step;
  unzip_repeated_hours(rows, step);
  double shift = 0;
  double previous = rows.front().start;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double local = rows[i].start;
    const double change = local - std::exchange(previous, local);
    const bool back = change <= 0 && change > -hour && (step == 0 || change <= 1.1 * step - hour || step > hour / 2);
    const bool forward = step <= hour && std::abs(change - step - hour) <= 0.1 * step;
    if ((back || forward) && may_change_clocks(local, forward) && std::abs(shift + (back ? hour : -hour)) <= 2 * hour) {
      shift += back ? hour : -hour;
      series.changes_clock = true;
      series.clock_changes.push_back({local + shift - rows.front().start, -shift});
      series.warnings.push_back(fmt::format("the clock goes {} an hour at {}; every row is kept, one after the other",
                                            back ? "back" : "forward", iso_text(local)));
    }
    rows[i].start += shift;
  }
}

void note_offset_changes(const Records& records, Series& series) {
  series.changes_clock = !records.offset_changes.empty();
  if (series.anchor != Anchor::dated) return;
  const std::vector<Step>& rows = records.rows;
  const bool is_newest_first = rows.front().start > rows.back().start;
  const double first = std::min(rows.front().start, rows.back().start);
  for (const auto& [row, change] : records.offset_changes)
    series.clock_changes.push_back(is_newest_first ? Step{rows.at(row - 1).start - first, -change}
                                                   : Step{rows.at(row).start - first, change});
  if (is_newest_first) std::reverse(series.clock_changes.begin(), series.clock_changes.end());
  double ahead = 0;
  for (Step& change : series.clock_changes) change.value = ahead += change.value;
}

void check_order(const Records& records, const std::string& name) {
  for (std::size_t i = 1; i < records.rows.size(); ++i) {
    const double change = records.rows[i].start - records.rows[i - 1].start;
    if (change >= 1e-3) continue;
    throw InputError(
        name, records.lines[i],
        fmt::format("the time {} that on line {}", change >= 0 ? "repeats" : "is earlier than", records.lines[i - 1]),
        records.repeat_hint.empty()
            ? "sort the rows, or remove the repeat; if they are of several meters, pick one with " + option("where")
            : records.repeat_hint);
  }
}

bool keeps_step(const std::vector<Step>& rows, double step) {
  std::size_t alike = 0;
  std::size_t shorter = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double ratio = (rows[i].start - rows[i - 1].start) / step;
    alike += std::abs(ratio - 1) <= 0.11 ? 1 : 0;
    shorter += ratio < 0.89 ? 1 : 0;
  }
  return 2 * alike + 1 >= rows.size() && 10 * shorter <= alike;
}

/// Times that mark the ends of their rows count from one step, and never from zero.
bool stamps_ends(const Records& records, const TimeColumns& time, const Series& series,
                 std::vector<std::string>& warnings) {
  const double first = records.rows.front().start + records.first_offset;
  const bool skips_midnight = (records.runs_to_24 || records.lacks_year) && time_of_day(first) == series.step;
  const bool ends_at_midnight =
      time.has_dates() && series.step <= hour && time_of_day(first) == series.step &&
      time_of_day(series.on_own_clock(records.rows.back().start - records.rows.front().start) + first) == 0;
  if (time.form == Form::elapsed ? first == series.step : skips_midnight || ends_at_midnight) {
    warnings.push_back(fmt::format(
        "the times count from {}, and are read as the ends of their rows; \"stamps: start\" would move them all later",
        duration_text(series.step)));
    return true;
  }
  if (records.runs_to_24 || time.is_named_end) {
    warnings.push_back(fmt::format("{}, so they probably end their intervals; if so, give \"stamps: end\"",
                                   records.runs_to_24 ? "times run to 24:00" : "the times are headed as ends"));
  }
  return false;
}

/// Gives rows without times their places, and those without a proper year a typical one.
Anchor lay_on_calendar(Records& records, const TimeColumns& time, const SeriesOptions& options,
                       std::vector<std::string>& warnings) {
  std::vector<Step>& rows = records.rows;
  if (time.weekday) return Anchor::of_week;
  if (time.form == Form::none && time.slots.count == 0) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].start = options.monthly
                          ? month_start(*midnight(nominal_year, 1, 1), static_cast<int>(std::min<std::size_t>(i, 2400)))
                          : static_cast<double>(i) * options.step.value_or(0);
    }
    return options.monthly ? Anchor::typical_year : Anchor::elapsed;
  }
  if (!time.has_dates()) return time.form == Form::clock ? Anchor::of_day : Anchor::elapsed;
  if (time.form != Form::stamps || !(records.lacks_year || has_mixed_years(rows))) return Anchor::dated;
  if (records.lacks_year) drop_design_days(records, warnings);
  fold_into_one_year(rows);
  return Anchor::typical_year;
}

void note_start(const Records& records, const TimeColumns& time, const std::string& name, Series& series) {
  const std::vector<Step>& rows = records.rows;
  const double first = rows.front().start;
  constexpr double furthest_date = 3e11;  // beyond the year 9999
  if (!(rows.back().start - first + series.step <= range::duration.high) || !(std::abs(first) < furthest_date)) {
    throw InputError(name, records.lines.back(), "the table spans more than the limit of 100 years",
                     "check its times, and their unit");
  }
  if (series.anchor == Anchor::dated || series.anchor == Anchor::typical_year)
    series.start = first + records.first_offset;
  series.utc_offset = records.has_offsets || time.form == Form::unix_time ? records.first_offset : time.header_offset;
  if (time.form == Form::clock) series.start_clock = first;
  if (series.anchor == Anchor::elapsed || series.anchor == Anchor::of_week) series.lead = first;
}

/// If the rows lie on the last days of months, as monthly sums often do, moves each to its month's first.
/// Midnights in UTC may lie an hour off their own day: `by_first_clock` takes each row at the first one's time of day.
bool move_month_ends(Records& records, const std::string& name, bool by_first_clock) {
  std::vector<Step>& rows = records.rows;
  const double first_clock = time_of_day(rows.front().start + records.first_offset);
  const auto noon_of = [&](const Step& row) {
    const double local = row.start + records.first_offset;
    return local + units::day / 2 - (by_first_clock ? first_clock : time_of_day(local));
  };
  bool skips_months = false;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double noon = noon_of(rows[i]);
    const double due = i > 0 ? month_start(noon_of(rows[i - 1]), 1) : month_start(noon, 0);
    const auto next = date_of(noon + units::day);
    const bool is_last = next.day == 1 || (next.month == 2 && next.day == 29);
    if (!is_last || month_start(noon, 0) < due) return false;
    skips_months = skips_months || month_start(noon, 0) > due;
  }
  if (rows.size() < (skips_months ? 3 : 2)) return false;
  if (skips_months) {
    throw InputError(name, 0, "the rows are dated on months' last days, but some months have none",
                     "add those; or if each row covers the time since the one before, give " + option("stamps", "end") +
                         " and " + option("step", "irregular"));
  }
  for (Step& row : rows) row.start = month_start(noon_of(row), 0) - records.first_offset;
  return true;
}

}  // namespace

void order_in_time(Records& records, const TimeColumns& time, SeriesOptions& options, const std::string& name,
                   Series& series) {
  std::vector<Step>& rows = records.rows;
  series.anchor = lay_on_calendar(records, time, options, series.warnings);
  note_offset_changes(records, series);
  reverse_if_newest_first(records, series.warnings);
  if (series.anchor == Anchor::of_day) unwrap_days(rows);
  if (time.length_factor > 0) queue_rounded_draws(records);

  const bool may_be_months = series.anchor == Anchor::dated && !options.step && !options.irregular &&
                             !options.stamps_at_start && !options.cumulative.value_or(false) && !time.end;
  if (may_be_months && (move_month_ends(records, name, true) || move_month_ends(records, name, false))) {
    options.monthly = true;
    options.stamps_at_end = false;
    series.warnings.emplace_back("each row is dated on a month's last day, and is read as that whole month");
  }

  const double found = usual_step(rows);
  series.step = options.step.value_or(options.monthly ? 31 * units::day : found);
  if (series.step == 0 && (time.form == Form::none || rows.size() == 1)) {
    throw InputError(name, 0, "the table does not say how long a row lasts",
                     "give " + option("step") + ", such as 1 min, or the " + option("time") + " column");
  }
  const bool may_keep_summer_time =
      series.anchor == Anchor::dated && time.form != Form::unix_time && !time.header_offset;
  if (may_keep_summer_time && !records.has_offsets) undo_clock_changes(rows, series);
  check_order(records, name);
  if (options.step && found > 0 && found < 0.89 * *options.step) {
    throw InputError(name, 0,
                     fmt::format("the rows are {} apart, which is less than the step of {}", duration_text(found),
                                 duration_text(*options.step)),
                     "leave " + option("step") + " out");
  }
  series.is_regular = !options.irregular && !options.monthly && (options.step || keeps_step(rows, series.step));
  if (const double usual_draw = insert_pauses(records, name); usual_draw > 0) {
    series.step = usual_draw;
    series.is_regular = false;
    series.lists_draws = true;
  }

  const bool is_said = options.stamps_at_end || options.stamps_at_start;
  if (!is_said && series.is_regular && time.slots.count == 0 && !options.cumulative.value_or(false) &&
      !options.as_readings)
    options.stamps_at_end = stamps_ends(records, time, series, series.warnings);
  note_start(records, time, name, series);
  const double first = rows.front().start;
  for (Step& row : rows) row.start -= first;
}

}  // namespace thermocline
