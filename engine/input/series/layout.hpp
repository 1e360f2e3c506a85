#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/input/series/header.hpp"
#include "engine/input/series/table.hpp"

namespace thermocline {

/// A table with its titles and its header taken off, and with only the rows that `where` picks.
class Layout {
 public:
  Layout(Table& table, const SeriesOptions& options, const std::string& name, std::vector<std::string>& warnings);

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] bool has_header() const { return !header_.lines.empty(); }
  [[nodiscard]] std::size_t titles() const { return header_.titles; }
  [[nodiscard]] bool repeats_header(const Row& row) const;

  /// The next row from the first row of data on.
  bool next(Row& row);

 private:
  struct Condition {
    std::size_t column;
    std::string value;
  };

  void fill_sample();
  void pick_rows(const SeriesOptions& options, const std::string& name);
  [[nodiscard]] bool is_picked(const Row& row) const;
  [[nodiscard]] bool has_unnamed_row_numbers() const;

  Table* table_;
  std::vector<SampleRow> sample_;
  std::size_t replayed_ = 0;
  std::vector<Column> columns_;
  Header header_;
  std::vector<Condition> conditions_;
};

}  // namespace thermocline
