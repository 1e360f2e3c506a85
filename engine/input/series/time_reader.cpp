#include "engine/input/series/time_reader.hpp"

#include <tuple>
#include <utility>

#include "engine/base/periods.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {
namespace {

using Form = TimeColumns::Form;

/// Elapsed times are often rounded in the file, as 0.0166667 h is; this restores the whole seconds.
void scale_to_seconds(std::vector<Step>& rows, double factor) {
  const auto is_near_whole = [&](const Step& row) {
    return std::abs(row.start * factor - std::round(row.start * factor)) <= 1e-5 * factor;
  };
  const bool whole = factor > 1 && std::all_of(rows.begin(), rows.end(), is_near_whole);
  for (Step& row : rows) row.start = whole ? std::round(row.start * factor) : row.start * factor;
}

/// A spreadsheet's dates are often cut to a few decimals of a day, so those that all lie near whole minutes are put
/// there.
void date_serial_days(std::vector<Step>& rows) {
  constexpr double day_of_1970 = 25569;
  for (Step& row : rows) row.start = std::round((row.start - day_of_1970) * units::day);
  const auto is_near_minute = [](const Step& row) { return std::abs(std::remainder(row.start, units::minute)) <= 5; };
  const bool are_minutes_apart = rows.size() > 1 && std::abs(rows[1].start - rows[0].start) > 50;
  if (!are_minutes_apart || !std::all_of(rows.begin(), rows.end(), is_near_minute)) return;
  for (Step& row : rows) row.start = std::round(row.start / units::minute) * units::minute;
}

}  // namespace

std::optional<double> TimeReader::read(const Row& row) {
  faulty_column_ = time_->main;
  if (time_->form == Form::stamps) return read_stamp(row);
  if (time_->form == Form::none) return day_of_week(row);
  if (time_->form != Form::clock) return read_number(row);
  const std::optional<double> clock = parse_clock_or_period(row.cell(time_->main));
  if (clock == units::day) records_->runs_to_24 = true;
  const std::optional<double> day = clock ? day_of_week(row) : std::nullopt;
  return day ? std::optional(*day + in_half_of_day(*clock * time_->factor, row)) : std::nullopt;
}

/// A day may be named in its first row alone.
std::optional<double> TimeReader::day_of_week(const Row& row) {
  if (time_->weekday && !row.cell(*time_->weekday).empty()) {
    const int number = day_number(lower_case(row.cell(*time_->weekday)));
    if (number == 0) {
      faulty_column_ = *time_->weekday;
      return std::nullopt;
    }
    days_ += (number + 6 - days_ % 7) % 7;
  }
  return days_ * units::day;
}

std::optional<double> TimeReader::read_number(const Row& row) {
  const std::string_view cell = row.cell(time_->main);
  const std::optional<double> clock = time_->hour ? clock_beside(row) : 0;
  if (!parse_number(cell) || !clock) return std::nullopt;
  return *numbers_.read(cell, row.line) + *clock / time_->factor;
}

double TimeReader::in_half_of_day(double clock, const Row& row) const {
  constexpr double half = units::day / 2;
  if (!time_->half_of_day || clock >= half + units::hour) return clock;
  return std::fmod(clock, half) + (same_keyword(row.cell(*time_->half_of_day), "pm") ? half : 0);
}

std::optional<double> TimeReader::clock_beside(const Row& row) {
  const std::string_view cell = row.cell(*time_->hour);
  const std::optional<Number> hours = parse_number(cell);
  double clock = hours ? hours->value * units::hour : parse_clock_or_period(cell).value_or(-1);
  const bool counts_half_hours = hours && time_->hour_form == TimeColumns::HourForm::half_hours;
  if (counts_half_hours && hours->value >= 1 && hours->value <= 50) return (hours->value - 1) * units::hour / 2;
  if (hours && time_->hour_form == TimeColumns::HourForm::packed)
    clock = std::floor(hours->value / 100) * units::hour + std::fmod(hours->value, 100) * units::minute;
  for (const auto& [column, unit] : {std::pair(time_->minute, units::minute), std::pair(time_->second, 1.0)}) {
    if (column) clock += parse_number(row.cell(*column)).value_or(Number{not_a_number, {}}).value * unit;
  }
  if (clock == units::day) records_->runs_to_24 = true;
  if (clock >= 0 && clock <= units::day) return in_half_of_day(clock, row);
  faulty_column_ = *time_->hour;
  return std::nullopt;
}

std::optional<Stamp> TimeReader::stamp_in_parts(const Row& row) {
  const auto part = [&](std::optional<std::size_t> column, int otherwise) {
    if (!column) return otherwise;
    const std::optional<Number> number = parse_number(row.cell(*column));
    if (!number) return month_number(row.cell(*column)) > 0 ? month_number(row.cell(*column)) : -1;
    return std::abs(number->value) < 1e4 && number->value == std::floor(number->value) ? static_cast<int>(number->value)
                                                                                       : -1;
  };
  const int year = part(time_->parts->year, nominal_leap_year);
  if (year < 0) return std::nullopt;
  Stamp stamp;
  stamp.year = year < 100 ? full_year(year) : year;
  stamp.first = part(time_->main, 1);
  stamp.second = part(time_->parts->day, 1);
  stamp.has_year = time_->parts->year.has_value();
  return stamp;
}

std::optional<double> TimeReader::read_stamp(const Row& row) {
  const std::string_view cell = row.cell(time_->main);
  const std::optional<Stamp> stamp = time_->parts ? stamp_in_parts(row) : parse_stamp(cell);
  if (!stamp) return std::nullopt;
  std::optional<double> clock = stamp->clock ? in_half_of_day(*stamp->clock, row) : 0;
  if (time_->hour && stamp->clock.value_or(0) == 0) clock = clock_beside(row);
  const std::optional<double> day = clock ? dates_.read(*stamp, records_->rows.size(), row.line, cell) : std::nullopt;
  if (!day) return std::nullopt;
  // Some meters end a day at 00:00 of its own date.
  if (clock == 0.0 && last_stamp_.clock >= 23 * units::hour && !time_->end &&
      std::tie(stamp->year, stamp->first, stamp->second) ==
          std::tie(last_stamp_.year, last_stamp_.first, last_stamp_.second))
    clock = units::day;
  last_stamp_ = *stamp;
  last_stamp_.clock = clock;
  records_->runs_to_24 =
      records_->runs_to_24 || (clock == units::day && time_->hour_form != TimeColumns::HourForm::half_hours);
  records_->lacks_year = records_->lacks_year || !stamp->has_year;
  note_offset(time_->offset && !stamp->utc_offset ? parse_utc_offset(row.cell(*time_->offset)) : stamp->utc_offset,
              *clock, row.line);
  return *day + *clock - last_offset_;
}

void TimeReader::note_offset(std::optional<double> offset, double clock, std::size_t line) {
  if (records_->rows.empty()) {
    records_->has_offsets = offset.has_value();
    first_offset_ = last_offset_ = offset.value_or(0);
  } else if (records_->has_offsets != offset.has_value()) {
    throw InputError(*name_, line, "some times state their offset from UTC and some do not", "write them all alike");
  }
  const double change = offset.value_or(0) - std::exchange(last_offset_, offset.value_or(0));
  // In `05:00-06:00` the end passes for an offset, but then it moves with the clock, row after row.
  const double length = -last_offset_ - clock;
  const bool is_as_long = std::exchange(last_length_, length) == length;
  period_like_rows_ = change != 0 && length > 0 && is_as_long ? period_like_rows_ + 1 : 0;
  if (period_like_rows_ == 2) {
    throw InputError(*name_, line, "the times are periods, whose ends could pass for offsets from UTC",
                     "keep only each period's start, or put the period in a column of its own");
  }
  if (change != 0) records_->offset_changes.emplace_back(records_->rows.size(), change);
}

/// Only the end's clock is looked at, as no draw lasts a day.
double TimeReader::length_of(const Row& row, double start) const {
  const std::string_view cell = row.cell(*time_->end);
  if (time_->length_factor > 0) {
    const std::string_view unit = unit_in_cell(cell);
    const std::optional<Number> number = parse_number(trimmed(cell.substr(0, cell.size() - unit.size())));
    if (const std::optional<Unit> own = parse_unit(unit, Dimension::time); own && number)
      return number->value * own->factor;
    if (std::count(cell.begin(), cell.end(), ':') == 2) return parse_clock(cell).value_or(0);
    return (number ? number->value : parse_clock(cell).value_or(0)) * time_->length_factor;
  }
  const std::optional<Stamp> stamp = parse_stamp(cell);
  const std::optional<double> clock = stamp ? stamp->clock : parse_clock(cell);
  if (!clock) return 0;
  return time_of_day(*clock - (stamp ? stamp->utc_offset.value_or(last_offset_) : last_offset_) - start);
}

void TimeReader::question_lengths(std::vector<std::string>& warnings) const {
  const std::vector<double>& lengths = records_->lengths;
  const auto longest = std::max_element(lengths.begin(), lengths.end());
  if (*longest >= units::hour) {
    throw InputError(*name_, records_->lines.at(static_cast<std::size_t>(longest - lengths.begin())),
                     "the duration may be in minutes and seconds, or in hours and minutes",
                     "give " + option("time_unit", "min") + " or " + option("time_unit", "h"));
  }
  warnings.emplace_back(
      "durations such as 0:45 are read as hours and minutes; for minutes and seconds, give \"time_unit: min\"");
}

void TimeReader::settle(const SeriesOptions& options, char delimiter, std::vector<std::string>& warnings) {
  std::vector<Step>& rows = records_->rows;
  if (time_->length_is_open) question_lengths(warnings);
  numbers_.settle(rows, &Step::start, options.decimal_comma, delimiter, *name_);
  dates_.settle(rows, options, *name_, warnings);
  if (time_->form == Form::elapsed || time_->form == Form::unix_time) scale_to_seconds(rows, time_->factor);
  if (time_->form == Form::serial_days) date_serial_days(rows);
  records_->first_offset = rows.front().start <= rows.back().start ? first_offset_ : last_offset_;
}

}  // namespace thermocline
