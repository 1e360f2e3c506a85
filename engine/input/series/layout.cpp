#include "engine/input/series/layout.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/series/columns.hpp"

namespace thermocline {
namespace {

constexpr std::size_t sample_size = 300;

bool tells_time(CellKind kind) { return kind == CellKind::stamp || kind == CellKind::date || kind == CellKind::clock; }

/// A row of units below the names: `-`, `[l/min]`, `°C`.
bool holds_units(const std::vector<std::string>& cells, const std::vector<Column>& columns) {
  bool any = false;
  for (std::size_t i = 0; i < std::min(cells.size(), columns.size()); ++i) {
    if (columns[i].kind != CellKind::number || is_missing(cells[i])) continue;
    if (!is_unit(as_utf8(cells[i]))) return false;
    any = true;
  }
  return any;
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

Layout::Layout(Table& table, const std::string& name) : table_(&table) {
  for (Row row; sample_.size() < sample_size && table.next(row);) {
    const auto* first = row.cells.data();
    if (sample_.empty() && row.filled() == 0) continue;
    sample_.push_back({{first, first + row.filled()}, row.line, row.is_comment});
  }
  find_kinds();
  auto first = std::find_if(sample_.begin(), sample_.end(), [&](const Kept& row) { return is_data(row); });
  if (first == sample_.end()) {
    throw InputError(name, 0, sample_.empty() ? "the file is empty" : "no row of numbers was found",
                     "give a table with one row for each interval; if it is one, give its \"delimiter\"");
  }
  // A first row with one bad cell must not pass for the header, and vanish.
  const auto has_number = [](const Kept& row) {
    return std::any_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) { return parse_number(cell); });
  };
  const auto is_full = [&](const Kept& row) { return row.counts() && row.cells.size() == columns_.size(); };
  if (first - sample_.begin() >= 2 && is_full(first[-1]) && is_full(first[-2]) && has_number(first[-1]) &&
      !has_number(first[-2]))
    --first;
  replayed_ = static_cast<std::size_t>(first - sample_.begin());
  find_names(replayed_);
  if (has_unnamed_row_numbers()) {
    throw InputError(name, 0,
                     "the header has one name fewer than the rows have cells, and the first cells count the rows",
                     "put a name at the start of the header, or at its end if that is where one is missing");
  }
}

/// R writes its row names under no heading, which moves every name one column to the left.
bool Layout::has_unnamed_row_numbers() const {
  if (!has_header() || table_->delimiter == ' ') return false;
  std::size_t count = 0;
  for (std::size_t i = replayed_; i < sample_.size(); ++i) {
    const Kept& row = sample_[i];
    if (!row.counts()) continue;
    if (row.cells.size() > header_.size() + 1 || row.cells.front() != std::to_string(++count)) return false;
  }
  return count > 1 && sample_[replayed_].cells.size() == header_.size() + 1;
}

/// Each column's kind is that of most of its cells. Titles are few, and any value outvotes them.
void Layout::find_kinds() {
  std::vector<std::array<std::size_t, 6>> votes;
  std::size_t rows = 0;
  for (std::size_t index = sample_.size(); index-- > 0;) {
    const auto* row = &sample_[index];
    const auto is_value = [](const std::string& cell) { return kind_of(cell) != CellKind::text && !is_missing(cell); };
    if (row->is_comment || std::none_of(row->cells.begin(), row->cells.end(), is_value)) continue;
    ++rows;
    votes.resize(std::max(votes.size(), row->cells.size()));
    columns_.resize(votes.size());
    for (std::size_t i = 0; i < row->cells.size(); ++i) {
      const CellKind kind = kind_of(row->cells[i]);
      ++votes[i][static_cast<std::size_t>(kind)];
      if (kind != CellKind::missing && kind != CellKind::text && columns_[i].example.empty())
        columns_[i].example = row->cells[i];
    }
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    auto& count = votes[i];
    // Some programs leave the clock off at midnight.
    auto& stamps = count[static_cast<std::size_t>(CellKind::stamp)];
    if (stamps > 0) stamps += std::exchange(count[static_cast<std::size_t>(CellKind::date)], 0);
    const auto* most = std::max_element(count.begin() + 1, count.end());
    if (*most > 0) columns_[i].kind = static_cast<CellKind>(most - count.begin());
  }
  if (rows == 0) columns_.clear();
}

bool Layout::is_data(const Kept& row) const {
  if (!row.counts()) return false;
  bool has_number = false;
  bool has_text = false;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const CellKind kind = i < row.cells.size() ? kind_of(row.cells[i]) : CellKind::missing;
    if (tells_time(columns_[i].kind)) {
      if (!tells_time(kind)) return has_number && !has_text && kind == CellKind::missing;
      return true;
    }
    if (columns_[i].kind != CellKind::number) continue;
    has_number = has_number || kind == CellKind::number ||
                 (i < row.cells.size() && kind == CellKind::missing && columns_.size() == 1);
    has_text = has_text || (kind != CellKind::number && kind != CellKind::missing);
  }
  return has_number && !has_text;
}

void Layout::find_names(std::size_t first_data) {
  std::vector<const Kept*> above;
  const Kept* comment = nullptr;
  for (std::size_t i = 0; i < first_data; ++i) {
    const std::vector<std::string>& cells = sample_[i].cells;
    const bool is_rule =
        !cells.empty() && cells[0].size() > 2 && cells[0].find_first_not_of("-=_+") == std::string::npos;
    if (sample_[i].counts() && !is_rule) above.push_back(&sample_[i]);
    if (sample_[i].is_comment) comment = &sample_[i];
  }
  if (above.empty()) {
    if (comment != nullptr && comment->cells.size() == columns_.size()) adopt_header(comment->cells);
    return;
  }
  std::vector<std::string> names = above.back()->cells;
  titles_ = above.size() - 1;
  if (titles_ > 0 && holds_units(names, columns_) && above[titles_ - 1]->cells.size() >= names.size()) {
    const std::vector<std::string> units = std::exchange(names, above[--titles_]->cells);
    for (std::size_t i = 0; i < units.size(); ++i) {
      if (is_unit(as_utf8(units[i])))
        names[i] += units[i].find_first_of("[(") == 0 ? " " + units[i] : " [" + units[i] + "]";
    }
  }
  adopt_header(std::move(names));
}

void Layout::adopt_header(std::vector<std::string> names) {
  header_ = names;
  if (table_->delimiter == ' ') {
    // A stamp's date and clock fall into two cells, under one name.
    for (std::size_t i = 1; i < columns_.size() && names.size() < columns_.size() && i <= names.size(); ++i) {
      if (columns_[i - 1].kind == CellKind::date && columns_[i].kind == CellKind::clock) {
        names.insert(names.begin() + static_cast<std::ptrdiff_t>(i), "");
      }
    }
    // Names with spaces in them cannot be told apart, unless there is only one to look for.
    if (names.size() != columns_.size()) {
      const std::string whole = join(names, " ");
      const auto is_number = [](const Column& column) { return column.kind == CellKind::number; };
      names.assign(columns_.size(), "");
      if (std::count_if(columns_.begin(), columns_.end(), is_number) == 1 && is_number(columns_.back()))
        names.back() = whole;
    }
  }
  // Between commas, a cell beyond the header is more likely half of a number than a column.
  columns_.resize(table_->delimiter == ',' && names.size() > 1 ? names.size()
                                                               : std::max(columns_.size(), names.size()));
  for (std::size_t i = 0; i < names.size(); ++i)
    columns_[i].name = printable(replaced(as_utf8(names[i]), "\"\"", "\""));
}

bool Layout::repeats_header(const Row& row) const {
  return has_header() && std::equal(header_.begin(), header_.end(), row.cells.data(), row.cells.data() + row.filled());
}

bool Layout::next(Row& row) {
  if (replayed_ == sample_.size()) return table_->next(row);
  const Kept& kept = sample_[replayed_++];
  row.cells.assign(kept.cells.begin(), kept.cells.end());
  row.line = kept.line;
  row.is_comment = kept.is_comment;
  return true;
}

}  // namespace thermocline
