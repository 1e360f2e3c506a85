#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/quantity.hpp"
#include "engine/input/series/cells.hpp"
#include "engine/input/series/table.hpp"

namespace thermocline {

/// Whether the text is a unit and nothing else, with or without brackets.
[[nodiscard]] bool is_unit(std::string_view text);

/// Whether the column says that it holds flows, amounts or temperatures.
[[nodiscard]] bool states_measure(const Column& column);

/// Where a table keeps its time.
struct TimeColumns {
  enum class Form { none, stamps, clock, elapsed, unix_time, serial_days };

  /// Of numbers beside a date: 6.5, 0630, or the day's 14th half hour.
  enum class HourForm { hours, packed, half_hours };

  /// A date that is spread over columns. `main` is then its month.
  struct Parts {
    std::optional<std::size_t> year;
    std::optional<std::size_t> day;
  };
  /// With a day in each row: the columns that share it out.
  struct Slots {
    std::size_t first = 0;
    std::size_t count = 0;
    std::size_t spare = 0;  ///< further ones, for the day that has 25 hours
    double lead = 0;        ///< the time of day of the first

    [[nodiscard]] std::size_t width() const { return count + spare; }
  };

  Form form = Form::none;
  std::size_t main = 0;
  std::optional<std::size_t> hour = {};  ///< a clock or a number of hours, to add to a date
  double factor = 1;                     ///< of numbers or a clock, to seconds
  bool is_named_end = false;             ///< the header suggests that the times end their rows
  std::optional<std::size_t> end = {};   ///< when each row ends, or how long it lasts
  double length_factor = 0;              ///< of that column, to seconds; zero if it holds ends
  std::optional<Parts> parts = {};
  std::optional<std::size_t> minute = {};
  std::optional<std::size_t> second = {};
  std::optional<std::size_t> half_of_day = {};  ///< AM or PM
  Slots slots = {};
  std::optional<double> header_offset = {};  ///< from UTC
  std::optional<std::size_t> offset = {};    ///< the column of each row's offset from UTC
  std::optional<std::size_t> weekday = {};   ///< of names, where there are no dates
  HourForm hour_form = HourForm::hours;
  bool length_is_open = false;  ///< nothing says whether `5:00` is minutes or hours

  [[nodiscard]] bool has_dates() const {
    return form == Form::stamps || form == Form::unix_time || form == Form::serial_days;
  }
  [[nodiscard]] bool uses(std::size_t column) const {
    return form != Form::none &&
           (column == main || column == hour || column == end || column == minute || column == second ||
            column == offset || (parts && (column == parts->year || column == parts->day)));
  }
};

/// Nothing unless the header names a month, and a day too if rows are not whole months.
[[nodiscard]] std::optional<TimeColumns> date_in_parts(const std::vector<Column>& columns, bool is_monthly);
/// Adds the columns of the hour and the minute to those of a date, and of AM or PM to any.
void find_clock_parts(const std::vector<Column>& columns, bool lacks_clock, TimeColumns& time);
/// Adds the columns of a table's offsets from UTC, or of its days of the week.
void find_day_parts(const std::vector<Column>& columns, TimeColumns& time);
[[nodiscard]] bool names_hours(const Column& column);
[[nodiscard]] bool names_end(const Column& column);
/// `Duration` and `Shower length` name a draw's. `Burner duration` and `Duration of pause` do not.
[[nodiscard]] bool names_length(const Column& column);
/// Of several columns of times, that with the lowest rank is the likeliest to say when rows begin.
[[nodiscard]] int rank_as_start(const Column& column);
/// Seconds in the unit of time that the header states.
[[nodiscard]] std::optional<double> time_factor(const Column& column);
/// Adds the column in which a log of draws says when each ends, or how long it lasts.
void find_end(const std::vector<Column>& columns, const SeriesOptions& options, const std::string& name,
              TimeColumns& time);
/// None unless twelve or more neighbours are headed by times that share out a day evenly.
[[nodiscard]] TimeColumns::Slots find_slots(const std::vector<Column>& columns);

/// Where a table keeps its values, and what they are.
struct ValueColumn {
  std::size_t index = 0;
  Measure measure = Measure::flow;
  bool is_amount = false;  ///< a volume or an energy for each row, not a rate
  bool is_share = false;
  Unit unit;
  std::string unit_text;
  std::optional<std::size_t> unit_column = {};
};

/// How many of `base` make one of `unit`, if the two measure the same.
[[nodiscard]] std::optional<double> unit_ratio(std::string_view unit, std::string_view base);

/// Both throw `InputError` where the table and the options leave the choice open.
[[nodiscard]] TimeColumns choose_time(const std::vector<Column>& columns, const SeriesOptions& options,
                                      const std::string& name);
/// Warns of a column that could be the length of each draw, and could be something else.
void question_other_lengths(const std::vector<Column>& columns, const TimeColumns& time,
                            std::vector<std::string>& warnings);
[[nodiscard]] ValueColumn choose_values(const std::vector<Column>& columns, const TimeColumns& time,
                                        const SeriesOptions& options, const std::string& name,
                                        std::vector<std::string>& warnings);

}  // namespace thermocline
