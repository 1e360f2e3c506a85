#include "engine/input/series/cells.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/base/calendar.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/columns.hpp"

namespace thermocline {
namespace {

void note_cell(const std::string& cell, CellKind kind, Column& column) {
  constexpr std::size_t most_values = 8;
  if (kind == CellKind::missing) return;
  if (kind != CellKind::text) column.example = cell;
  if (column.values.size() < most_values && std::count(column.values.begin(), column.values.end(), cell) == 0)
    column.values.push_back(cell);
  if (const std::optional<Number> number = kind == CellKind::number ? parse_number(cell) : std::nullopt) {
    column.least = std::min(column.least, number->value);
    column.greatest = std::max(column.greatest, number->value);
    ++column.numbers;
  }
}

}  // namespace

std::string_view unit_in_cell(std::string_view cell) {
  if (cell.empty() || !is_digit(cell.front()) || cell.find(':') != std::string_view::npos) return {};
  const std::size_t end = std::min(cell.find_first_not_of("0123456789., "), cell.size());
  const std::string_view unit = trimmed(cell.substr(end));
  return !unit.empty() && parse_number(trimmed(cell.substr(0, end))) && is_unit(unit) ? unit : std::string_view();
}

CellKind kind_of(std::string_view cell) {
  if (is_missing(cell)) return CellKind::missing;
  if (cell == uncalculated_formula) return CellKind::number;
  if (parse_number(cell) || !unit_in_cell(cell).empty()) return CellKind::number;
  if (const std::optional<Stamp> stamp = parse_stamp(cell)) return stamp->clock ? CellKind::stamp : CellKind::date;
  return parse_clock_or_period(cell) ? CellKind::clock : CellKind::text;
}

bool SampleRow::has_value() const {
  return !is_comment && std::any_of(cells.begin(), cells.end(), [](const std::string& cell) {
    const CellKind kind = kind_of(cell);
    return kind != CellKind::text && kind != CellKind::missing;
  });
}

std::vector<Column> survey_columns(const std::vector<const SampleRow*>& rows) {
  std::vector<Column> columns;
  std::vector<std::array<std::size_t, 6>> votes;
  for (const SampleRow* row : rows) {
    votes.resize(std::max(votes.size(), row->cells.size()));
    columns.resize(votes.size());
    for (std::size_t i = 0; i < row->cells.size(); ++i) {
      const CellKind kind = kind_of(row->cells[i]);
      ++votes[i][static_cast<std::size_t>(kind)];
      note_cell(row->cells[i], kind, columns[i]);
    }
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    auto& count = votes[i];
    // Some programs leave the clock off at midnight.
    auto& stamps = count[static_cast<std::size_t>(CellKind::stamp)];
    if (stamps > 0) stamps += std::exchange(count[static_cast<std::size_t>(CellKind::date)], 0);
    const auto* most = std::max_element(count.begin() + 1, count.end());
    if (*most > 0) columns[i].kind = static_cast<CellKind>(most - count.begin());
  }
  return columns;
}

}  // namespace thermocline
