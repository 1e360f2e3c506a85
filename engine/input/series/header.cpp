#include "engine/input/series/header.hpp"

#include <algorithm>
#include <set>

#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/series/columns.hpp"

namespace thermocline {
namespace {

using Cells = std::vector<std::string>;

bool is_rule(const Cells& cells) {
  const auto is_line = [](const std::string& cell) { return cell.find_first_not_of("-=_+*") == std::string::npos; };
  return (cells[0].size() > 2 && is_line(cells[0])) || std::all_of(cells.begin(), cells.end(), is_line);
}

/// Modelica declares a table as `double draws(4,3)`. Its first column is always the time in seconds.
bool is_declaration(const Cells& cells) {
  const std::string line = join(cells, " ");
  return (line.starts_with("double ") || line.starts_with("float ")) && line.find('(') < line.find(')') &&
         line.find(')') != std::string::npos;
}

/// A row of units below the names: `-`, `[l/min]`, `°C`. Under a name for every column, one known unit is enough.
bool holds_units(const Cells& cells, const SampleRow& names, const std::vector<Column>& columns) {
  std::size_t known = 0;
  std::size_t others = 0;
  for (std::size_t i = 0; i < std::min(cells.size(), columns.size()); ++i) {
    if (columns[i].kind == CellKind::number && !is_missing(cells[i])) ++(is_unit(as_utf8(cells[i])) ? known : others);
  }
  return known > 0 && names.cells.size() >= cells.size() &&
         (others == 0 || (names.cells.size() >= columns.size() && !names.has_value()));
}

/// The cells of a line, one for each column.
Cells aligned(Cells names, char delimiter, const std::vector<Column>& columns) {
  if (delimiter != ' ') return names;
  // A stamp's date and clock fall into two cells, under one name.
  for (std::size_t i = 1; i < columns.size() && names.size() < columns.size() && i <= names.size(); ++i) {
    if (columns[i - 1].kind == CellKind::date && columns[i].kind == CellKind::clock)
      names.insert(names.begin() + static_cast<std::ptrdiff_t>(i), "");
  }
  if (names.size() == columns.size()) return names;
  // Names with spaces in them cannot be told apart, unless there is only one to look for.
  const std::string whole = join(names, " ");
  const auto is_number = [](const Column& column) { return column.kind == CellKind::number; };
  names.assign(columns.size(), "");
  if (std::count_if(columns.begin(), columns.end(), is_number) == 1 && is_number(columns.back())) names.back() = whole;
  return names;
}

std::string tidy(const std::string& cell) {
  return printable(replaced(replaced(replaced(as_utf8(cell), "\"\"", "\""), "（", "("), "）", ")"));
}

void give_names(const Cells& names, char delimiter, std::vector<Column>& columns) {
  // Between commas, a cell beyond the header is more likely half of a number than a column.
  columns.resize(delimiter == ',' && names.size() > 1 ? names.size() : std::max(columns.size(), names.size()));
  for (std::size_t i = 0; i < names.size(); ++i) columns[i].name = tidy(names[i]);
}

void add_units(const Cells& units, std::vector<Column>& columns) {
  for (std::size_t i = 0; i < std::min(units.size(), columns.size()); ++i) {
    const std::string unit = tidy(units[i]);
    columns[i].aliases.push_back(unit);
    if (is_unit(unit)) columns[i].name += unit.find_first_of("[(") == 0 ? " " + unit : " [" + unit + "]";
  }
}

bool has_twins(const Cells& names) {
  std::set<std::string> seen;
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string& name) { return !name.empty() && !seen.insert(name).second; });
}

/// A group's name stands over its first column alone.
void add_groups(const Cells& groups, std::vector<Column>& columns) {
  std::string group;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (i < groups.size() && !groups[i].empty()) group = tidy(groups[i]);
    if (group.empty() || columns[i].kind != CellKind::number) continue;
    columns[i].aliases.push_back(group);
    columns[i].name = group + " " + columns[i].name;
  }
}

}  // namespace

Header read_header(std::span<const SampleRow> above, char delimiter, std::vector<Column>& columns) {
  std::vector<const SampleRow*> rows;
  const SampleRow* comment = nullptr;
  for (const SampleRow& row : above) {
    if (row.counts() && !is_rule(row.cells)) rows.push_back(&row);
    if (row.is_comment) comment = &row;
  }
  if (!rows.empty() && is_declaration(rows.back()->cells)) {
    columns.front().name = "time [s]";
    return {};
  }
  if (rows.empty() && (comment == nullptr || comment->cells.size() != columns.size())) return {};
  if (rows.empty()) rows.push_back(comment);

  constexpr std::size_t most_lines_below_units = 2;
  std::size_t names = rows.size() - 1;
  for (std::size_t units = names; units > 0 && units + most_lines_below_units + 1 >= rows.size(); --units) {
    if (!holds_units(rows[units]->cells, *rows[units - 1], columns)) continue;
    names = units - 1;
    break;
  }
  const auto cells = [&](std::size_t row) { return aligned(rows[row]->cells, delimiter, columns); };
  const Cells own = cells(names);
  give_names(own, delimiter, columns);
  if (names + 1 < rows.size()) add_units(cells(names + 1), columns);
  if (names > 0 && has_twins(own) && rows[names - 1]->cells.size() > 1) add_groups(cells(--names), columns);

  Header header{{}, own.size(), names};
  for (std::size_t row = names; row < rows.size(); ++row) header.lines.push_back(rows[row]->cells);
  return header;
}

}  // namespace thermocline
