#include "engine/input/series/stray_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/base/strings.hpp"
#include "engine/input/series/cells.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {

bool is_summary(const Row& row) {
  const auto first =
      std::find_if(row.cells.begin(), row.cells.end(), [](std::string_view cell) { return !cell.empty(); });
  if (first == row.cells.end() || !is_letter(first->front())) return false;
  const std::string label = lower_case(*first);
  static constexpr auto words =
      std::to_array<std::string_view>({"total", "sum", "gesamt", "celkem", "totaal", "i alt", "average", "avg", "mean",
                                       "mittel", "min", "max", "end", "time of m"});
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return label.starts_with(word); });
}

void StrayRows::note_summary(const Row& row) {
  constexpr std::size_t most_warnings = 10;
  if (!fault_ && warnings_->size() < most_warnings)
    warnings_->push_back(fmt::format("line {} is a summary, and is left out", row.line));
}

void StrayRows::note(const Row& row, InputError fault, bool is_spoilt) {
  if (!fault_) {
    fault_ = std::move(fault);
    first_line_ = row.line;
  }
  if (is_spoilt && !has_heading_) refuse();
  const auto is_text = [](std::string_view cell) { return kind_of(cell) == CellKind::text; };
  has_heading_ = has_heading_ || std::count_if(row.cells.begin(), row.cells.end(), is_text) > 1;
}

void StrayRows::refuse() const {
  if (!has_heading_) throw InputError(fault_->diagnostics());
  throw InputError(
      *name_, first_line_, "a second table starts here",
      fmt::format("give {} for the first or {} for the second; if they are one series, remove the text between them",
                  option("lines", fmt::format("1-{}", first_line_ - 1)),
                  option("lines", fmt::format("{}-", first_line_))));
}

void StrayRows::conclude() {
  if (fault_)
    warnings_->push_back(fmt::format("from line {} on, the file is taken as a footer and left out", first_line_));
}

}  // namespace thermocline
