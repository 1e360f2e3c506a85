#include <fmt/core.h>

#include <algorithm>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/column_names.hpp"
#include "engine/input/series/columns.hpp"

namespace thermocline {
namespace {

using Form = TimeColumns::Form;
constexpr auto npos = std::string::npos;

bool names_hours(const Column& column) {
  return is_one_of(plain_name(column.name, true),
                   " hour hours hr h hourofday hourending stunde timme uur heure hodina ora ");
}

std::optional<double> time_factor(const Column& column) {
  for (const std::string& candidate : unit_candidates(column.name)) {
    if (parse_unit(candidate, Dimension::flow) || parse_unit(candidate, Dimension::power)) break;
    if (const auto unit = parse_unit(candidate, Dimension::time)) return unit->factor;
  }
  return std::nullopt;
}

/// A clock is read as hours and minutes, unless its header says `mm:ss`.
double clock_factor(const Column& column) {
  const std::string label = lower_case(column.name);
  return label.find("mm:ss") != npos && label.find("h:mm") == npos ? 1 / units::minute : 1;
}

bool names_time(const Column& column) {
  const std::string plain = plain_name(column.name, true);
  return plain.starts_with("time") || plain.starts_with("elapsed") || plain.starts_with("unix") ||
         plain.starts_with("date") || names_hours(column) ||
         is_one_of(plain, " t ts th tmin s sec seconds min minute minutes epoch zeit tid tijd ");
}

TimeColumns elapsed_time(const Column& column, std::size_t index, const SeriesOptions& options,
                         const std::string& name) {
  const double example = parse_number(column.example).value_or(Number{}).value;
  const bool like_unix = example > 5e8 && example < 4.2e9;
  std::optional<double> factor = time_factor(column);
  if (!options.time_unit.empty()) {
    const auto unit = parse_unit(options.time_unit, Dimension::time);
    if (!unit) throw InputError(name, 0, in_quotes(options.time_unit) + " is no unit of time", "give s, min, h or d");
    factor = unit->factor;
  }
  if (like_unix && factor.value_or(1) == 1) return {Form::unix_seconds, index};
  if (factor) return {.form = Form::elapsed, .main = index, .factor = *factor};
  throw InputError(name, 0,
                   fmt::format("the time column {} holds numbers such as {}, and no unit", column_label({column}, 0),
                               in_quotes(column.example)),
                   "give \"time_unit\" (s, min, h or d), or \"time: none\" with a \"step\"");
}

TimeColumns time_from(const std::vector<Column>& columns, std::size_t index, const SeriesOptions& options,
                      const std::string& name) {
  const Column& column = columns[index];
  const std::optional<Stamp> example = parse_stamp(column.example);
  // 2024020106 is more likely a date with its hour than a moment in 2034.
  const bool is_packed =
      column.kind == CellKind::number && example && options.time_unit.empty() && !time_factor(column);
  if (column.kind == CellKind::number && !is_packed) return elapsed_time(column, index, options, name);
  if (column.kind == CellKind::clock) return {.form = Form::clock, .main = index, .factor = clock_factor(column)};
  if (column.kind != CellKind::stamp && column.kind != CellKind::date && !is_packed) {
    throw InputError(name, 0, "the column " + column_label(columns, index) + " holds no times that can be read",
                     "write them as 2024-02-01 06:30, or give \"time: none\" with a \"step\"");
  }
  TimeColumns time{Form::stamps, index};
  // A workbook's dates all come with a clock, at midnight if they have none.
  const bool lacks_clock =
      column.kind == CellKind::date || column.example.ends_with("T00:00:00") || (is_packed && !example->clock);
  const auto hours = columns_where(columns, [&](std::size_t i) {
    return columns[i].kind == CellKind::clock || (columns[i].kind == CellKind::number && names_hours(columns[i]));
  });
  if (lacks_clock && !hours.empty()) time.hour = hours.front();
  return time;
}

TimeColumns choose_start(const std::vector<Column>& columns, const SeriesOptions& options, const std::string& name) {
  if (options.time.size() == 1 && same_keyword(options.time[0], "none")) return {};
  if (!options.time.empty()) {
    std::vector<std::string> names = options.time;
    const auto has_that_name = [&](const Column& column) { return plain_name(column.name) == plain_name(names[0]); };
    if (const std::size_t sign = names[0].find_first_of("+,");
        names.size() == 1 && sign != npos && std::none_of(columns.begin(), columns.end(), has_that_name)) {
      names = split(names[0], names[0][sign]);
    }
    if (names.size() > 2)
      throw InputError(name, 0, "time is in one column, or in two", "name the date's, then the hour's");
    TimeColumns time = time_from(columns, find_column(columns, names[0], name), options, name);
    if (names.size() == 2) time.hour = find_column(columns, names[1], name);
    if (time.hour && time.form != Form::stamps)
      throw InputError(name, 0, "the first of two time columns must hold dates", "swap them");
    return time;
  }

  for (const CellKind kind : {CellKind::stamp, CellKind::date, CellKind::clock}) {
    const auto found = columns_where(columns, [&](std::size_t i) { return columns[i].kind == kind; });
    if (!found.empty()) return time_from(columns, found.front(), options, name);
  }
  const auto named = columns_where(columns, [&](std::size_t i) {
    return columns.size() > 1 && names_time(columns[i]) && columns[i].name != options.column &&
           !states_measure(columns[i]);
  });
  if (named.empty()) return {};
  // Numbers without a unit are only a count of rows, if the step is stated.
  const Column& column = columns[named.front()];
  if (options.step && column.kind == CellKind::number && !time_factor(column) && options.time_unit.empty()) return {};
  return time_from(columns, named.front(), options, name);
}

bool names_end(const Column& column) {
  const std::string plain = plain_name(column.name, true);
  return plain.starts_with("end") || plain.starts_with("stop") || plain.ends_with("end") || plain.ends_with("ending") ||
         is_one_of(plain, " to until bis slut ");
}

/// A log of draws may say when each ends, or how long it lasts.
void find_end(const std::vector<Column>& columns, TimeColumns& time) {
  const bool has_clock = time.form == Form::stamps || (time.form == Form::clock && time.factor == 1);
  for (std::size_t i = 0; i < columns.size() && !time.end; ++i) {
    const Column& column = columns[i];
    const bool is_clock = column.kind == CellKind::clock;
    if (time.uses(i)) continue;
    if (has_clock && (is_clock || column.kind == CellKind::stamp) && names_end(column)) time.end = i;
    const std::string plain = plain_name(column.name);
    if ((plain.starts_with("duration") || plain.starts_with("dauer")) && (is_clock || time_factor(column))) {
      time.end = i;
      time.length_factor = is_clock ? clock_factor(column) : *time_factor(column);
    }
  }
}

}  // namespace

TimeColumns choose_time(const std::vector<Column>& columns, const SeriesOptions& options, const std::string& name) {
  TimeColumns time = choose_start(columns, options, name);
  if (time.form == Form::none || options.cumulative.value_or(false)) return time;
  time.is_named_end = names_end(columns[time.hour.value_or(time.main)]);
  if (!options.stamps_at_end && !options.step && !options.irregular && options.wanted != Wanted::temperature)
    find_end(columns, time);
  return time;
}

}  // namespace thermocline
