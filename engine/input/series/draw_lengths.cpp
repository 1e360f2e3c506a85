#include <fmt/format.h>

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/column_names.hpp"
#include "engine/input/series/columns.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {
namespace {

bool drop_start(std::string& text, std::initializer_list<std::string_view> words) {
  const auto* found = std::find_if(words.begin(), words.end(), [&](auto word) { return text.starts_with(word); });
  if (found != words.end()) text.erase(0, found->size());
  return found != words.end();
}

bool drop_words_for_draw(std::string& text) {
  const std::size_t before = text.size();
  while (drop_start(text, {"drawoff", "draw", "event", "flow", "tapping", "tap", "shower", "bath", "usage", "use",
                           "hot", "water", "dhw", "zapf", "dusch"})) {
  }
  return text.size() < before;
}

/// Whether the cells are clocks below an hour, as no log's times of day are.
bool holds_short_clocks(const Column& column) {
  const auto is_short = [](const std::string& value) { return value.starts_with("0:") || value.starts_with("00:"); };
  return column.kind == CellKind::clock && std::all_of(column.values.begin(), column.values.end(), is_short);
}

/// Whether the rest of a name says no more than how its times are written: `_s`, `in minutes`, `hh:mm`.
bool says_only_unit(std::string rest) {
  drop_start(rest, {"in"});
  return rest.empty() || rest.find(':') != std::string::npos || parse_unit(rest, Dimension::time) ||
         drop_start(rest, {"minut", "sek", "stund"});
}

/// Words without a figure are no lengths, however the column is named.
bool holds_figures(const Column& column) {
  return std::any_of(column.values.begin(), column.values.end(),
                     [](const std::string& value) { return value.find_first_of("0123456789") != std::string::npos; });
}

/// Seconds in the unit that leads a length such as `5:00`, if the header or the options name it.
std::optional<double> leading_unit(const Column& column, const SeriesOptions& options) {
  const std::string label = lower_case(column.name);
  if (label.find("h:mm") != std::string::npos) return units::hour;
  if (label.find("m:ss") != std::string::npos) return units::minute;
  if (const std::optional<Unit> unit = parse_unit(options.time_unit, Dimension::time)) return unit->factor;
  return time_factor(column);
}

std::optional<Unit> unit_in_cells(const Column& column) {
  return parse_unit(unit_in_cell(column.example), Dimension::time);
}

/// Takes the column as the lengths, if they can be read.
bool take_lengths(const Column& column, const SeriesOptions& options, bool has_clock, TimeColumns& time) {
  const std::optional<double> unit = leading_unit(column, options);
  if (column.kind == CellKind::clock) {
    time.length_factor = unit.value_or(units::hour) < units::hour ? 1 / units::minute : 1;
    time.length_is_open = !unit && std::count(column.example.begin(), column.example.end(), ':') == 1;
  } else if (const std::optional<Unit> in_cells = unit_in_cells(column)) {
    time.length_factor = time_factor(column).value_or(in_cells->factor);
  } else if (column.kind == CellKind::number) {
    // Without a clock, `time_unit` is that of the times.
    time.length_factor = time_factor(column).value_or(has_clock ? unit.value_or(0) : 0);
  }
  return time.length_factor > 0;
}

/// Whether the header or the cells suggest spans of time, and not moments.
bool may_hold_lengths(const Column& column) {
  const std::string plain = plain_name(column.name, true);
  if (!holds_figures(column) || states_measure(column) || is_one_of(plain, " year month week day hour ")) return false;
  if (plain.find("duration") != std::string::npos || plain.find("dauer") != std::string::npos || names_length(column) ||
      is_one_of(plain, " length flowtime runtime ontime opentime elapsed elapsedtime "))
    return true;
  if (column.kind != CellKind::clock)
    return unit_in_cells(column) || (column.kind == CellKind::number && time_factor(column));
  return time_factor(column) || holds_short_clocks(column);
}

}  // namespace

bool names_length(const Column& column) {
  if (column.kind == CellKind::stamp || column.kind == CellKind::date) return false;
  std::string rest = plain_name(column.name, true);
  std::erase_if(rest, [](char c) { return c == '-' || c == '.' || c == ',' || c == '/'; });
  if (rest == "drawtime") return column.kind != CellKind::clock || holds_short_clocks(column);
  drop_words_for_draw(rest);
  if (drop_start(rest, {"length"})) {
    if (parse_unit(unit_candidates(column.name).front(), Dimension::length)) return false;
  } else if (!drop_start(rest, {"duration", "dauer", "varighed", "varaktighet", "duur", "durée", "duración", "dur"})) {
    return false;
  }
  drop_start(rest, {"ofthe", "of"});
  return drop_words_for_draw(rest) || says_only_unit(rest);
}

void find_end(const std::vector<Column>& columns, const SeriesOptions& options, const std::string& name,
              TimeColumns& time) {
  using Form = TimeColumns::Form;
  const bool has_clock = time.form == Form::stamps || (time.form == Form::clock && time.factor == 1);
  std::vector<std::size_t> lengths = columns_where(columns, [&](std::size_t i) {
    const Column& column = columns[i];
    return !time.uses(i) && names_length(column) && holds_figures(column) && column.name != options.column &&
           !states_measure(column);
  });
  // The plainest name goes first, and any length goes before an end, which may be rounded to the minute.
  std::stable_sort(lengths.begin(), lengths.end(), [&](std::size_t a, std::size_t b) {
    return plain_name(columns[a].name, true).size() < plain_name(columns[b].name, true).size();
  });
  for (const std::size_t i : lengths) {
    if (!take_lengths(columns[i], options, has_clock, time)) continue;
    time.end = i;
    return;
  }
  for (std::size_t i = 0; i < columns.size() && has_clock && !time.end; ++i) {
    const Column& column = columns[i];
    // A query's own end may stand in every row.
    const bool is_steady =
        column.kind == CellKind::stamp && column.values.size() == 1 && columns[time.main].values.size() > 1;
    const bool has_times = column.kind == CellKind::clock || column.kind == CellKind::stamp;
    if (!time.uses(i) && has_times && names_end(column) && !is_steady) time.end = i;
  }
  if (time.end || lengths.empty()) return;
  throw InputError(
      name, 0,
      fmt::format("the column {} seems to say how long each draw lasts, but {} is no time that can be read",
                  column_label(columns, lengths.front()), in_quotes(columns[lengths.front()].values.front())),
      "write it as 00:10:00, or put a unit such as (s) in its header; if the rows simply follow each other, give "
      "their " +
          option("step"));
}

void question_other_lengths(const std::vector<Column>& columns, const TimeColumns& time,
                            std::vector<std::string>& warnings) {
  for (std::size_t i = 0; i < columns.size() && time.form != TimeColumns::Form::none && time.slots.count == 0; ++i) {
    if (time.uses(i) || !may_hold_lengths(columns[i])) continue;
    if (!time.end || time.length_factor == 0) {
      warnings.push_back("the column " + column_label(columns, i) +
                         " is left out; if it says how long each draw lasts, name it \"Duration\" with its unit");
    } else if (names_length(columns[i])) {
      warnings.push_back(fmt::format("each draw lasts as long as {} says, and {} is left out",
                                     column_label(columns, *time.end), column_label(columns, i)));
    }
  }
}

}  // namespace thermocline
