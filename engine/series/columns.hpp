#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/series/layout.hpp"
#include "engine/text/quantity.hpp"

namespace thermocline {

/// Whether the text is a unit and nothing else, with or without brackets.
[[nodiscard]] bool is_unit(std::string_view text);

/// Where a table keeps its time.
struct TimeColumns {
  enum class Form { none, stamps, clock, elapsed, unix_seconds };

  Form form = Form::none;
  std::size_t main = 0;
  std::optional<std::size_t> hour = {};  ///< a clock or a number of hours, to add to a date
  double factor = 1;                     ///< of elapsed time, to seconds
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

/// The column's name, or its number if it has none.
[[nodiscard]] std::string column_label(const std::vector<Column>& columns, std::size_t index);

}  // namespace thermocline
