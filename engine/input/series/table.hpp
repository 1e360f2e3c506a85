#pragma once

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/input/series/series.hpp"

namespace thermocline {

/// What stands in a workbook's cell whose formula has no stored result.
inline constexpr std::string_view uncalculated_formula = "=…";

struct Row {
  std::vector<std::string_view> cells;  ///< trimmed; valid until the next row is read
  std::size_t line = 0;
  bool is_comment = false;

  [[nodiscard]] std::string_view cell(std::size_t column) const { return column < cells.size() ? cells[column] : ""; }
  /// The number of cells up to the last that is not empty.
  [[nodiscard]] std::size_t filled() const {
    std::size_t count = cells.size();
    while (count > 0 && cells[count - 1].empty()) --count;
    return count;
  }
};

/// Rows of text cells, read one by one, from whatever kind of file.
class Table {
 public:
  virtual ~Table() = default;
  virtual bool next(Row& row) = 0;

  std::string format;
  char delimiter = 0;  ///< 0 in a workbook, and in a single column
};

/// `start` is what has been read off the stream already.
[[nodiscard]] std::unique_ptr<Table> open_text_table(std::string start, std::istream& rest, const std::string& name,
                                                     const SeriesOptions& options);

[[nodiscard]] std::unique_ptr<Table> open_workbook(std::string bytes, const std::string& name,
                                                   const std::string& sheet);

/// A text table or a workbook, whichever the stream holds, and of it only the lines that are asked for.
[[nodiscard]] std::unique_ptr<Table> open_table(std::string start, std::istream& rest, const std::string& name,
                                                const SeriesOptions& options);

/// A cell that stands for no value: empty, `NA`, `#N/A`, `null` or the like.
[[nodiscard]] bool is_missing(std::string_view cell);

}  // namespace thermocline
