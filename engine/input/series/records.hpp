#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "engine/input/series/columns.hpp"
#include "engine/input/series/layout.hpp"

namespace thermocline {

/// A table's rows as numbers, in the file's order: a time, and a value that is NaN where the cell is empty.
struct Records {
  std::vector<Step> rows;
  std::vector<std::uint32_t> lines;
  std::vector<double> lengths;  ///< only if the rows state their ends; zero where one does not
  bool has_offsets = false;     ///< then the times are in UTC
  std::vector<std::pair<std::size_t, double>> offset_changes;  ///< in which row, and by how much
  double first_offset = 0;                                     ///< of the earliest row
  bool runs_to_24 = false;                                     ///< some day ends at 24:00
  bool lacks_year = false;
  std::string repeat_hint = {};  ///< how to pick one series, if a column tells several apart
};

/// For a table of more than `max_series_rows`.
[[noreturn]] void refuse_length(const std::string& name);

/// Reads every row. The decimal mark and the order of day and month are each decided over the whole column.
[[nodiscard]] Records read_records(Layout& layout, const TimeColumns& time, const ValueColumn& value, char delimiter,
                                   const SeriesOptions& options, const std::string& name,
                                   std::vector<std::string>& warnings);

}  // namespace thermocline
