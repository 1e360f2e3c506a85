#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "models/units.hpp"

/// What single cells and whole columns hold.
namespace thermocline {

enum class CellKind { missing, number, stamp, date, clock, text };

[[nodiscard]] CellKind kind_of(std::string_view cell);
[[nodiscard]] constexpr bool tells_time(CellKind kind) {
  return kind == CellKind::stamp || kind == CellKind::date || kind == CellKind::clock;
}

/// The unit behind a number, as in `12.5 l` or `35 %`; empty if the cell is not of that form.
[[nodiscard]] std::string_view unit_in_cell(std::string_view cell);

/// One of the rows from the top of a file, by which its layout is judged.
struct SampleRow {
  std::vector<std::string> cells;  ///< up to the last that is not empty
  std::size_t line;
  bool is_comment;

  [[nodiscard]] bool counts() const { return !is_comment && !cells.empty(); }
  /// Whether a cell holds a number or a time.
  [[nodiscard]] bool has_value() const;
};

/// As far as the sample shows.
struct Column {
  std::string name;  ///< in UTF-8; empty if there is no header
  CellKind kind = CellKind::missing;
  std::string example;
  std::vector<std::string> aliases = {};  ///< what the other lines of the header say
  std::vector<std::string> values = {};   ///< the first few that differ
  double least = infinity;
  double greatest = -infinity;
  std::size_t numbers = 0;
};

/// Each column's kind is that of most of its cells. Titles are few, and any value outvotes them.
[[nodiscard]] std::vector<Column> survey_columns(const std::vector<const SampleRow*>& rows);

}  // namespace thermocline
