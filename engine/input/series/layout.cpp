#include "engine/input/series/layout.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/series/column_names.hpp"
#include "engine/input/series/find_table.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {

Layout::Layout(Table& table, const SeriesOptions& options, const std::string& name, std::vector<std::string>& warnings)
    : table_(&table) {
  fill_sample();
  FoundTable found = find_table(sample_, warnings);
  if (found.first_row == sample_.size()) {
    throw InputError(name, 0, sample_.empty() ? "the file is empty" : "no row of numbers was found",
                     "give a table with one row for each interval; if it is one, give its " + option("delimiter") +
                         ", or the " + option("lines") + " that it stands on");
  }
  columns_ = std::move(found.columns);
  replayed_ = found.first_row;
  header_ = read_header(std::span(sample_).first(replayed_), table.delimiter, columns_);
  if (has_unnamed_row_numbers()) {
    throw InputError(name, 0,
                     "the header has one name fewer than the rows have cells, and the first cells count the rows",
                     "put a name at the start of the header, or at its end if that is where one is missing");
  }
  if (!options.where.empty()) pick_rows(options, name);
}

void Layout::fill_sample() {
  constexpr std::size_t sample_size = 300;
  std::vector<SampleRow> sample;
  for (Row row; (sample.size() < sample_size || replayed_ < sample_.size()) && next(row);) {
    const auto* first = row.cells.data();
    if (sample.empty() && row.filled() == 0) continue;
    sample.push_back({{first, first + row.filled()}, row.line, row.is_comment});
  }
  sample_ = std::move(sample);
  replayed_ = 0;
}

/// The rows that are picked may hold other kinds of value than the rest, so their columns are judged afresh.
void Layout::pick_rows(const SeriesOptions& options, const std::string& name) {
  std::vector<std::string> choices;
  for (const auto& [column, value] : options.where) {
    const std::size_t index = find_column(columns_, column, name);
    conditions_.push_back({index, value});
    choices.push_back(column_label(columns_, index) + " holds " + values_text(columns_[index]));
  }
  fill_sample();
  if (sample_.empty()) throw InputError(name, 0, "\"where\" picks no row", join(choices, "; "));
  std::vector<const SampleRow*> rows;
  for (const SampleRow& row : sample_) rows.push_back(&row);
  std::vector<Column> picked = survey_columns(rows);
  picked.resize(columns_.size());
  for (std::size_t i = 0; i < picked.size(); ++i) {
    picked[i].name = columns_[i].name;
    picked[i].aliases = columns_[i].aliases;
  }
  for (const Condition& condition : conditions_) {
    CellKind& kind = picked[condition.column].kind;
    if (kind == CellKind::number) kind = CellKind::text;  // a meter's number is no reading
  }
  columns_ = std::move(picked);
}

bool Layout::is_picked(const Row& row) const {
  return std::all_of(conditions_.begin(), conditions_.end(), [&](const Condition& condition) {
    const std::string_view cell = row.cell(condition.column);
    return !row.is_comment && (cell == condition.value || as_utf8(cell) == condition.value);
  });
}

/// R writes its row names under no heading, which moves every name one column to the left.
bool Layout::has_unnamed_row_numbers() const {
  if (!has_header() || table_->delimiter == ' ') return false;
  std::size_t count = 0;
  for (std::size_t i = replayed_; i < sample_.size(); ++i) {
    const SampleRow& row = sample_[i];
    if (!row.counts()) continue;
    if (row.cells.size() > header_.width + 1 || row.cells.front() != std::to_string(++count)) return false;
  }
  return count > 1 && sample_[replayed_].cells.size() == header_.width + 1;
}

bool Layout::repeats_header(const Row& row) const {
  return std::any_of(header_.lines.begin(), header_.lines.end(), [&](const std::vector<std::string>& line) {
    return std::equal(line.begin(), line.end(), row.cells.data(), row.cells.data() + row.filled());
  });
}

bool Layout::next(Row& row) {
  do {
    if (replayed_ < sample_.size()) {
      const SampleRow& kept = sample_[replayed_++];
      row.cells.assign(kept.cells.begin(), kept.cells.end());
      row.line = kept.line;
      row.is_comment = kept.is_comment;
    } else if (!table_->next(row)) {
      return false;
    }
  } while (!is_picked(row));
  return true;
}

}  // namespace thermocline
