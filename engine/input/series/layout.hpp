#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <vector>

#include "engine/input/series/table.hpp"

namespace thermocline {

enum class CellKind { missing, number, stamp, date, clock, text };

[[nodiscard]] CellKind kind_of(std::string_view cell);

/// The unit behind a number, as in `12.5 l` or `35 %`; empty if the cell is not of that form.
[[nodiscard]] std::string_view unit_in_cell(std::string_view cell);

struct Column {
  std::string name;  ///< in UTF-8; empty if there is no header
  CellKind kind = CellKind::missing;
  std::string example;
};

/// A table with its titles and its header taken off.
class Layout {
 public:
  Layout(Table& table, const std::string& name);

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] bool has_header() const { return !header_.empty(); }
  /// The number of lines above the header that are not empty or comments.
  [[nodiscard]] std::size_t titles() const { return titles_; }
  [[nodiscard]] bool repeats_header(const Row& row) const;

  /// The next row from the first row of data on.
  bool next(Row& row);

 private:
  struct Kept {
    std::vector<std::string> cells;
    std::size_t line;
    bool is_comment;

    [[nodiscard]] bool counts() const { return !is_comment && !cells.empty(); }
  };

  void find_kinds();
  [[nodiscard]] bool is_data(const Kept& row) const;
  void find_names(std::size_t first_data);
  void adopt_header(std::vector<std::string> names);
  [[nodiscard]] bool has_unnamed_row_numbers() const;

  Table* table_;
  std::vector<Kept> sample_;
  std::size_t replayed_ = 0;
  std::vector<Column> columns_;
  std::vector<std::string> header_;
  std::size_t titles_ = 0;
};

}  // namespace thermocline
