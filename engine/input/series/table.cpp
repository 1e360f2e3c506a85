#include "engine/input/series/table.hpp"

#include <algorithm>
#include <array>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/input_file.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {
namespace {

class LineRange final : public Table {
 public:
  LineRange(std::unique_ptr<Table> whole, std::size_t first, std::size_t last)
      : whole_(std::move(whole)), first_(first), last_(last) {
    format = whole_->format;
    delimiter = whole_->delimiter;
  }

  bool next(Row& row) override {
    while (whole_->next(row)) {
      if (row.line >= first_) return last_ == 0 || row.line <= last_;
    }
    return false;
  }

 private:
  std::unique_ptr<Table> whole_;
  std::size_t first_;
  std::size_t last_;
};

std::unique_ptr<Table> open_whole(std::string start, std::istream& rest, const std::string& name,
                                  const SeriesOptions& options) {
  if (start.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(name, 0, "this is an old .xls workbook, or one locked by a password",
                     "save it as .xlsx or as CSV");
  }
  if (!start.starts_with("PK\x03\x04")) {
    if (!options.sheet.empty())
      throw InputError(name, 0, "a text file has no sheets", "leave " + option("sheet") + " out");
    return open_text_table(std::move(start), rest, name, options);
  }
  constexpr std::size_t largest_workbook = 200'000'000;
  start += read_up_to(rest, largest_workbook);
  if (start.size() > largest_workbook)
    throw InputError(name, 0, "the workbook is larger than the limit of 200 MB", "save the sheet as CSV");
  return open_workbook(std::move(start), name, options.sheet);
}

}  // namespace

std::unique_ptr<Table> open_table(std::string start, std::istream& rest, const std::string& name,
                                  const SeriesOptions& options) {
  std::unique_ptr<Table> whole = open_whole(std::move(start), rest, name, options);
  if (options.first_line <= 1 && options.last_line == 0) return whole;
  return std::make_unique<LineRange>(std::move(whole), options.first_line, options.last_line);
}

bool is_missing(std::string_view cell) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"",        "na",      "n/a",     "n.a.",  "#n/a",  "#nv",     "nan",    "-nan",        "null",
       "none",    "nil",     "-",       "--",    "---",   "–",       "—",      "?",           "\\n",
       "missing", "#value!", "#div/0!", "#ref!", "#num!", "#name?",  "#null!", "unavailable", "unknown",
       "no data", "nodata",  "invalid", "error", "err",   "offline", "k.a.",   "n.v.",        "undefined"});
  if (!cell.empty() && is_digit(cell.back())) return false;
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return same_keyword(cell, word); });
}

}  // namespace thermocline
