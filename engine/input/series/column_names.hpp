#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "engine/input/series/cells.hpp"

/// What a header's words say, and how columns are named in options and messages.
namespace thermocline {

/// The parts of a header that may be its unit, the likeliest first: `[kW]`, `(l/min)`, `_l_per_min`, `, m3`.
[[nodiscard]] std::vector<std::string> unit_candidates(const std::string& header);

/// Lower case, without spaces or underscores, and if asked without the unit in brackets.
[[nodiscard]] std::string plain_name(std::string_view name, bool without_unit = false);

/// `spaced_words` has a space before and behind each word.
[[nodiscard]] bool is_one_of(const std::string& word, std::string_view spaced_words);

/// The column's name, or its number if it has none.
[[nodiscard]] std::string column_label(const std::vector<Column>& columns, std::size_t index);
[[nodiscard]] std::string labels(const std::vector<Column>& columns, const std::vector<std::size_t>& indices);

/// The values that the sample has of it.
[[nodiscard]] std::string values_text(const Column& column);
/// Whether the column says what its row's value is of, or what unit it is in: then rows may be of several series.
[[nodiscard]] bool names_series(const Column& column);
[[nodiscard]] bool names_unit(const Column& column);
/// How to pick one series from a table of several, by this column.
[[nodiscard]] std::string where_hint(const std::vector<Column>& columns, std::size_t index);

/// By name or by number. Throws `InputError` unless exactly one fits.
[[nodiscard]] std::size_t find_column(const std::vector<Column>& columns, const std::string& wanted,
                                      const std::string& name);

template <class Test>
std::vector<std::size_t> columns_where(const std::vector<Column>& columns, Test test) {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (test(i)) found.push_back(i);
  }
  return found;
}

}  // namespace thermocline
