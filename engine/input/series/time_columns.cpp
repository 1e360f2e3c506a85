#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/column_names.hpp"
#include "engine/input/series/columns.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {
namespace {

using Form = TimeColumns::Form;

/// A clock is read as hours and minutes, unless its header says `mm:ss`.
double clock_factor(const Column& column) {
  const std::string label = lower_case(column.name);
  return label.find("mm:ss") != std::string::npos && label.find("h:mm") == std::string::npos ? 1 / units::minute : 1;
}

bool names_time(const Column& column) {
  const std::string plain = plain_name(column.name, true);
  return plain.starts_with("time") || plain.ends_with("stamp") || is_one_of(plain, " starttime start begin ") ||
         plain.starts_with("elapsed") || plain.starts_with("unix") || plain.starts_with("date") ||
         names_hours(column) || is_one_of(plain, " t ts th tmin s sec seconds min minute minutes epoch zeit tid tijd ");
}

/// Seconds in one of the column's units, if it counts from 1970 in seconds or in their thousandths.
std::optional<double> unix_factor(const Column& column) {
  for (const double factor : {1.0, 1e-3, 1e-6, 1e-9}) {
    if (column.least * factor > 5e8 && column.greatest * factor < 4.2e9) return factor;
  }
  return std::nullopt;
}

/// A spreadsheet's days since 1900, for the years from 1982 to 2063.
bool could_be_serial(const Column& column) { return column.least > 30'000 && column.greatest < 60'000; }

TimeColumns numbered_time(const Column& column, std::size_t index, const SeriesOptions& options,
                          const std::string& name) {
  std::optional<double> factor = time_factor(column);
  if (!options.time_unit.empty()) {
    const auto unit = parse_unit(options.time_unit, Dimension::time);
    if (!unit) throw InputError(name, 0, in_quotes(options.time_unit) + " is no unit of time", "give s, min, h or d");
    factor = unit->factor;
  }
  if (const std::optional<double> unix = unix_factor(column); unix && factor.value_or(*unix) == *unix)
    return {.form = Form::unix_time, .main = index, .factor = *unix};
  const bool steps_within_days = column.greatest - column.least < 0.75 * static_cast<double>(column.numbers - 1);
  const bool is_dated = steps_within_days || plain_name(column.name).starts_with("dat");
  if (could_be_serial(column) && (factor ? *factor == units::day : is_dated))
    return {.form = Form::serial_days, .main = index, .factor = units::day};
  if (factor) return {.form = Form::elapsed, .main = index, .factor = *factor};
  throw InputError(name, 0,
                   fmt::format("the time column {} holds numbers such as {}, and no unit", column_label({column}, 0),
                               in_quotes(column.example)),
                   "give " + option("time_unit") + ": s, min, h, or d, which also serves for a spreadsheet's dates");
}

TimeColumns time_from(const std::vector<Column>& columns, std::size_t index, const SeriesOptions& options,
                      const std::string& name) {
  const Column& column = columns[index];
  const std::optional<Stamp> example = parse_stamp(column.example);
  // 2024020106 is more likely a date with its hour than a moment in 2034.
  const bool is_packed =
      column.kind == CellKind::number && example && options.time_unit.empty() && !time_factor(column);
  if ((column.kind == CellKind::number && !is_packed) || column.kind == CellKind::clock) {
    TimeColumns time = column.kind == CellKind::clock
                           ? TimeColumns{.form = Form::clock, .main = index, .factor = clock_factor(column)}
                           : numbered_time(column, index, options, name);
    const bool has_whole_days =
        time.form == Form::serial_days && column.example.find_first_of(".,") == std::string::npos;
    find_clock_parts(columns, has_whole_days, time);
    return time;
  }
  if (column.kind != CellKind::stamp && column.kind != CellKind::date && !is_packed) {
    throw InputError(name, 0, "the column " + column_label(columns, index) + " holds no times that can be read",
                     "write them as 2024-02-01 06:30, or name another column as " + option("time"));
  }
  TimeColumns time{Form::stamps, index};
  // A workbook's dates all come with a clock, at midnight if they have none.
  const bool lacks_clock =
      column.kind == CellKind::date || column.example.ends_with("T00:00:00") || (is_packed && !example->clock);
  find_clock_parts(columns, lacks_clock, time);
  return time;
}

TimeColumns named_time(const std::vector<Column>& columns, const SeriesOptions& options, const std::string& name) {
  std::vector<std::string> names = options.time;
  const auto has_that_name = [&](const Column& column) { return plain_name(column.name) == plain_name(names[0]); };
  if (const std::size_t sign = names[0].find_first_of("+,");
      names.size() == 1 && sign != std::string::npos && std::none_of(columns.begin(), columns.end(), has_that_name)) {
    names = split(names[0], names[0][sign]);
  }
  const auto column = [&](std::size_t i) {
    return i < names.size() ? std::optional(find_column(columns, names[i], name)) : std::nullopt;
  };
  if (names.size() > 2 && columns[*column(0)].kind == CellKind::number) {
    const std::size_t month = columns[*column(0)].greatest > 12 ? 1 : 0;
    if (names.size() <= month + 5) {
      return {.form = Form::stamps,
              .main = *column(month),
              .hour = column(month + 2),
              .parts = TimeColumns::Parts{month == 1 ? column(0) : std::nullopt, column(month + 1)},
              .minute = column(month + 3),
              .second = column(month + 4)};
    }
  }
  TimeColumns time = time_from(columns, *column(0), options, name);
  if (names.size() > 4 || (names.size() > 1 && time.form != Form::stamps && time.form != Form::serial_days)) {
    throw InputError(name, 0, "these columns make no date with its time",
                     "name the date's first, or the year's, month's and day's, and then the hour's and the minute's");
  }
  if (names.size() > 1) time.hour = column(1);
  if (names.size() > 2) std::tie(time.minute, time.second) = std::pair(column(2), column(3));
  return time;
}

TimeColumns choose_start(const std::vector<Column>& columns, const SeriesOptions& options, const std::string& name) {
  if (options.time.size() == 1 && same_keyword(options.time[0], "none")) return {};
  if (!options.time.empty()) return named_time(columns, options, name);
  const auto first_of = [&](CellKind kind) {
    auto found = columns_where(columns, [&](std::size_t i) { return columns[i].kind == kind; });
    std::stable_sort(found.begin(), found.end(), [&](std::size_t a, std::size_t b) {
      return rank_as_start(columns[a]) < rank_as_start(columns[b]);
    });
    // A query's own period may stand in every row.
    std::stable_partition(found.begin(), found.end(), [&](std::size_t i) { return columns[i].values.size() > 1; });
    return found.empty() ? std::nullopt : std::optional(time_from(columns, found.front(), options, name));
  };
  if (const auto time = first_of(CellKind::stamp)) return *time;
  if (const auto time = first_of(CellKind::date)) return *time;
  if (const auto time = date_in_parts(columns, options.monthly)) return *time;
  const auto named = columns_where(columns, [&](std::size_t i) {
    const bool is_unnamed_unix = i == 0 && columns[i].name.empty() && !options.step && unix_factor(columns[i]);
    return columns.size() > 1 && (names_time(columns[i]) || is_unnamed_unix) &&
           (columns[i].name != options.column || is_unnamed_unix) && !states_measure(columns[i]);
  });
  const auto is_dated = [](const Column& column) {
    return column.kind == CellKind::number &&
           (unix_factor(column) || could_be_serial(column) || parse_stamp(column.example));
  };
  if (named.empty() || !is_dated(columns[named.front()])) {
    if (const auto time = first_of(CellKind::clock)) return *time;
  }
  if (named.empty() || options.monthly) return {};
  // Numbers without a unit are only a count of rows, if the step is stated.
  const Column& column = columns[named.front()];
  if (options.step && column.kind == CellKind::number && !time_factor(column) && options.time_unit.empty() &&
      !is_dated(column))
    return {};
  return time_from(columns, named.front(), options, name);
}

}  // namespace

std::optional<double> time_factor(const Column& column) {
  for (const std::string& candidate : unit_candidates(column.name)) {
    if (parse_unit(candidate, Dimension::flow) || parse_unit(candidate, Dimension::power)) break;
    if (const auto unit = parse_unit(candidate, Dimension::time)) return unit->factor;
  }
  return std::nullopt;
}

bool names_end(const Column& column) {
  const std::string plain = plain_name(column.name, true);
  return plain.starts_with("end") || plain.starts_with("stop") || plain.starts_with("finish") ||
         plain.ends_with("end") || plain.ends_with("ending") || plain.ends_with("bis") ||
         is_one_of(plain, " to until slut ") ||
         std::count(column.aliases.begin(), column.aliases.end(), "TS") > 0;  // Campbell's loggers stamp the end
}

int rank_as_start(const Column& column) {
  if (names_length(column)) return 3;
  if (names_end(column)) return 2;
  const bool names_start = is_one_of(plain_name(column.name, true), " start starttime begin beginn from von ");
  return names_start && column.kind == CellKind::clock ? 0 : 1;
}

TimeColumns choose_time(const std::vector<Column>& columns, const SeriesOptions& options, const std::string& name) {
  if (const TimeColumns::Slots slots = find_slots(columns); slots.count > 0 && options.column.empty()) {
    std::vector<Column> others = columns;
    std::fill_n(others.begin() + static_cast<std::ptrdiff_t>(slots.first), slots.width(), Column());
    TimeColumns days = choose_start(others, options, name);
    if (!days.has_dates()) days = {};
    days.hour = days.minute = days.second = std::nullopt;
    days.slots = slots;
    find_day_parts(others, days);
    return days;
  }
  TimeColumns time = choose_start(columns, options, name);
  find_day_parts(columns, time);
  if (time.form == Form::none || options.cumulative.value_or(false)) return time;
  time.is_named_end = names_end(columns[time.hour.value_or(time.main)]);
  if (!options.stamps_at_end && !options.step && !options.irregular && options.wanted < Wanted::temperature)
    find_end(columns, options, name, time);
  return time;
}

}  // namespace thermocline
