#pragma once

#include <string>
#include <vector>

#include "engine/input/series/cells.hpp"

namespace thermocline {

/// The table among the titles, notes and other tables at the top of a file.
struct FoundTable {
  std::vector<Column> columns;  ///< still without names
  std::size_t first_row = 0;    ///< of its data in the sample; past the end if there is no table
};

/// Rows with values form blocks between rows of text. The table is the first block that is long or has times, with
/// all the blocks of its shape. A smaller table above it is left out with a warning.
[[nodiscard]] FoundTable find_table(const std::vector<SampleRow>& sample, std::vector<std::string>& warnings);

}  // namespace thermocline
