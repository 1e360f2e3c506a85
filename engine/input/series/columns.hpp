#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/quantity.hpp"
#include "engine/input/series/layout.hpp"

namespace thermocline {

/// Whether the text is a unit and nothing else, with or without brackets.
[[nodiscard]] bool is_unit(std::string_view text);

/// Whether the column says that it holds flows, amounts or temperatures.
[[nodiscard]] bool states_measure(const Column& column);

/// Where a table keeps its time.
struct TimeColumns {
  enum class Form { none, stamps, clock, elapsed, unix_seconds };

  Form form = Form::none;
  std::size_t main = 0;
  std::optional<std::size_t> hour = {};  ///< a clock or a number of hours, to add to a date
  double factor = 1;                     ///< of elapsed time or a clock, to seconds
  bool is_named_end = false;             ///< the header suggests that the times end their rows
  std::optional<std::size_t> end = {};   ///< when each row ends, or how long it lasts
  double length_factor = 0;              ///< of that column, to seconds; zero if it holds ends

  [[nodiscard]] bool uses(std::size_t column) const {
    return form != Form::none && (column == main || column == hour || column == end);
  }
};

/// Where a table keeps its values, and what they are.
struct ValueColumn {
  std::size_t index = 0;
  Measure measure = Measure::flow;
  bool is_amount = false;  ///< a volume or an energy for each row, not a rate
  bool is_share = false;
  Unit unit;
  std::string unit_text;
};

/// Both throw `InputError` where the table and the options leave the choice open.
[[nodiscard]] TimeColumns choose_time(const std::vector<Column>& columns, const SeriesOptions& options,
                                      const std::string& name);
[[nodiscard]] ValueColumn choose_values(const std::vector<Column>& columns, const TimeColumns& time,
                                        const SeriesOptions& options, const std::string& name,
                                        std::vector<std::string>& warnings);

}  // namespace thermocline
