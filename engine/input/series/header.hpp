#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/input/series/cells.hpp"

namespace thermocline {

/// What the lines above a table's data amount to.
struct Header {
  std::vector<std::vector<std::string>> lines;  ///< that belong to it, as they stand; none if it has none
  std::size_t width = 0;                        ///< the number of its names
  std::size_t titles = 0;                       ///< lines above it that are not empty or comments
};

/// Names the columns by those lines: a row of names, with any row of units below it and any row of groups above.
[[nodiscard]] Header read_header(std::span<const SampleRow> above, char delimiter, std::vector<Column>& columns);

}  // namespace thermocline
