// Times that are spread over several columns.
#include <algorithm>
#include <cmath>

#include "engine/base/calendar.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/periods.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/column_names.hpp"
#include "engine/input/series/columns.hpp"

namespace thermocline {
namespace {

/// The first column by one of these names whose numbers lie in this range.
std::optional<std::size_t> column_named(const std::vector<Column>& columns, std::string_view names, Range range) {
  const auto found = columns_where(columns, [&](std::size_t i) {
    const Column& column = columns[i];
    return is_one_of(plain_name(column.name, true), names) && column.kind == CellKind::number &&
           range.contains(column.least) && range.contains(column.greatest);
  });
  return found.empty() ? std::nullopt : std::optional(found.front());
}

/// `06:30`, `06:00-07:00`, `7`, `H7` or `Hour 7 [kWh]`, as a clock or as a number.
std::optional<double> slot_label(const std::string& name) {
  const std::string label = plain_name(name, true);
  const std::size_t digit = label.find_first_of("0123456789");
  if (digit == std::string::npos) return std::nullopt;
  const bool is_time =
      digit == 0 || is_one_of(label.substr(0, digit),
                              " h hr he hh t p q qh sp slot hour hourending stunde time period interval wh kwh kw ");
  const std::string rest = label.substr(digit);
  if (const std::optional<double> clock = parse_clock_or_period(rest)) return clock;
  const std::optional<Number> number = parse_number(rest.substr(0, rest.find_first_of("-h")));
  return is_time && number ? std::optional(number->value) : std::nullopt;
}

}  // namespace

bool names_hours(const Column& column) {
  return is_one_of(plain_name(column.name, true),
                   " hour hours hr h hh hourofday hourending stunde timme uur heure hodina ora ");
}

std::optional<TimeColumns> date_in_parts(const std::vector<Column>& columns, bool is_monthly) {
  constexpr std::string_view months = " month mo mm mon monat måned månad maand mois mes měsíc ";
  std::optional<std::size_t> month = column_named(columns, months, {1, 12});
  for (std::size_t i = 0; i < columns.size() && !month; ++i) {
    const std::vector<std::string>& values = columns[i].values;
    if (is_one_of(plain_name(columns[i].name), months) && !values.empty() && month_number(values.front()) > 0)
      month = i;
  }
  const TimeColumns::Parts parts{column_named(columns, " year yr yyyy yy jahr år jaar année año rok ", {0, 9999}),
                                 column_named(columns, " day dy dd dayofmonth tag dag jour día den ", {1, 31})};
  if (!month || !(parts.day || is_monthly)) return std::nullopt;
  TimeColumns time{.form = TimeColumns::Form::stamps, .main = *month, .parts = parts};
  find_clock_parts(columns, true, time);
  return time;
}

void find_clock_parts(const std::vector<Column>& columns, bool lacks_clock, TimeColumns& time) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Column& column = columns[i];
    const bool holds_hours =
        column.kind == CellKind::number &&
        (names_hours(column) || (plain_name(column.name) == "time" && column.least >= 0 && column.greatest <= 24));
    const std::string plain = plain_name(column.name, true);
    const bool is_packed = column.kind == CellKind::number && is_one_of(plain, " time hhmm hourminute ") &&
                           column.greatest > 24 && column.greatest <= 2400 && std::fmod(column.greatest, 100) < 60 &&
                           column.example.size() <= 4 && !column.values.empty() &&
                           (column.values.front().size() == 4 || plain != "time");
    const bool is_period = column.kind == CellKind::number && column.least >= 1 && column.greatest >= 46 &&
                           column.greatest <= 50 && is_one_of(plain, " settlementperiod period sp halfhour hh ");
    const bool is_likelier =
        !time.hour || (column.kind == CellKind::clock && columns[*time.hour].kind == CellKind::clock &&
                       rank_as_start(column) < rank_as_start(columns[*time.hour]));
    if (lacks_clock && is_likelier && (column.kind == CellKind::clock || holds_hours || is_packed || is_period)) {
      time.hour = i;
      if (is_packed) time.hour_form = TimeColumns::HourForm::packed;
      if (is_period) time.hour_form = TimeColumns::HourForm::half_hours;
    }
    const auto is_half = [](const std::string& cell) { return is_one_of(lower_case(cell), " am pm "); };
    if (!column.values.empty() && std::all_of(column.values.begin(), column.values.end(), is_half))
      time.half_of_day = i;
  }
  if (!time.hour || columns[*time.hour].kind != CellKind::number) return;
  time.minute = column_named(columns, " minute min mi mn minut minuut ", {0, 60});
  if (time.minute) time.second = column_named(columns, " second sec ss sekunde ", {0, 60});
}

void find_day_parts(const std::vector<Column>& columns, TimeColumns& time) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const auto holds_only = [&values = columns[i].values](const auto& fits) {
      return !values.empty() && std::all_of(values.begin(), values.end(), fits);
    };
    const bool names_offset = is_one_of(plain_name(columns[i].name), " utcoffset gmtoffset timezone tz zeitzone ");
    if (time.form == TimeColumns::Form::stamps && names_offset &&
        holds_only([](const std::string& cell) { return parse_utc_offset(cell).has_value(); }))
      time.offset = i;
    if (!time.has_dates() && (time.form == TimeColumns::Form::clock || time.slots.count > 0) &&
        holds_only([](const std::string& cell) { return day_number(lower_case(cell)) > 0; }))
      time.weekday = i;
  }
  for (const std::size_t column : {time.main, time.hour.value_or(time.main)}) {
    const std::string label = lower_case(columns[column].name);
    const std::size_t zone = std::min(label.find("utc"), label.find("gmt"));
    if (!time.has_dates() || zone == std::string::npos) continue;
    const std::string rest = replaced(replaced(replaced(label.substr(zone + 3), " ", ""), "−", "-"), "–", "-");
    time.header_offset = parse_utc_offset("UTC" + rest.substr(0, rest.find_first_not_of("+-:0123456789")));
  }
}

TimeColumns::Slots find_slots(const std::vector<Column>& columns) {
  TimeColumns::Slots slots;
  while (slots.first < columns.size() && !slot_label(columns[slots.first].name)) ++slots.first;
  std::vector<double> labels;
  for (std::size_t i = slots.first; i < columns.size() && slot_label(columns[i].name); ++i)
    labels.push_back(*slot_label(columns[i].name));
  if (labels.size() < 12) return {};
  const double step = labels[1] - labels[0];
  const std::size_t size = labels.size();
  if (step == 1 && (size == 25 || size == 50 || size == 100)) slots.spare = size / 25;
  const auto count = static_cast<double>(size - slots.spare);
  const bool starts_with_day = labels[0] == 0 || labels[0] == step;
  const bool are_counted = step == 1 && (count == 24 || count == 48 || count == 96) && starts_with_day;
  if (!are_counted && step * count != units::day) return {};
  if (!starts_with_day) slots.lead = labels[0];
  for (std::size_t i = 1; i < labels.size(); ++i) {
    if (std::fmod(labels[i] - labels[i - 1] + units::day, units::day) != step) return {};
  }
  slots.count = size - slots.spare;
  return slots;
}

}  // namespace thermocline
