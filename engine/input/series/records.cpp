#include "engine/input/series/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/numbers.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/series/column_names.hpp"
#include "engine/input/series/whole_column.hpp"

namespace thermocline {
namespace {

using Form = TimeColumns::Form;

bool is_summary(const Row& row) {
  const auto* first = std::find_if(row.cells.data(), row.cells.data() + row.cells.size(),
                                   [](std::string_view cell) { return !cell.empty(); });
  const std::string label = lower_case(*first);
  static constexpr auto words = std::to_array<std::string_view>(
      {"total", "sum", "gesamt", "celkem", "totaal", "i alt", "average", "mean", "min", "max", "end"});
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return label.starts_with(word); });
}

class RecordReader {
 public:
  RecordReader(Layout& layout, const TimeColumns& time, const ValueColumn& value, const std::string& name,
               std::vector<std::string>& warnings)
      : layout_(&layout), time_(time), value_(&value), name_(&name), warnings_(&warnings) {
    const std::vector<Column>& columns = layout.columns();
    cell_unit_ = unit_in_cell(columns[value.index].example);
    width_ = columns.size();
    while (layout.has_header() && width_ > 1 && columns[width_ - 1].name.empty() && !columns.front().name.empty())
      --width_;
    width_ = std::max(width_, value.index + 1);
  }

  Records read(char delimiter, const SeriesOptions& options) {
    checks_width_ = delimiter == ',' || delimiter == ' ';
    for (Row row; layout_->next(row);) {
      if (row.is_comment) continue;
      if (row.filled() == 0) {
        blank_lines_.push_back(row.line);
        if (blank_lines_.size() > max_series_rows || time_.form != Form::none) blank_lines_.clear();
      } else {
        add(row);
      }
    }
    drop_double_spacing();
    values_.settle(records_.rows, &Step::value, options.decimal_comma, delimiter, *name_);
    elapsed_.settle(records_.rows, &Step::start, options.decimal_comma, delimiter, *name_);
    dates_.settle(records_.rows, options.day_first, *name_, *warnings_);
    if (records_.rows.empty()) throw InputError(*name_, 0, "the table has no rows", "check the file");
    records_.first_offset = records_.rows.front().start <= records_.rows.back().start ? first_offset_ : last_offset_;
    if ((saw_hour_24_ || time_.is_named_end) && !options.stamps_at_end) {
      warnings_->push_back(fmt::format("{}, so they probably end their intervals; if so, give \"stamps: end\"",
                                       saw_hour_24_ ? "times run to 24:00" : "the times are headed as ends"));
    }
    return std::move(records_);
  }

 private:
  void add(const Row& row) {
    std::string_view cell = row.cell(value_->index);
    if (!cell_unit_.empty() && unit_in_cell(cell) == cell_unit_)
      cell = trimmed(cell.substr(0, cell.size() - cell_unit_.size()));
    const std::optional<double> time = time_of(row);
    if (!time || (time_.form == Form::none && kind_of(cell) == CellKind::text)) {
      if (layout_->repeats_header(row)) return;
      if (is_summary(row)) return note_summary(row);
      if (!time)
        refuse(row, row.cell(time_.main), time_.main, "a time",
               "write it like the other rows' times, or remove the row");
    }
    if (checks_width_ && row.filled() > width_) {
      throw InputError(*name_, row.line,
                       fmt::format("the row has {} cells, and the table {} columns", row.filled(), width_),
                       "put quotes round numbers with a comma, or check \"delimiter\"");
    }
    // Without stamps, an empty line among the values may be an empty cell.
    for (const std::size_t line : blank_lines_) {
      values_.skip();
      store(0, not_a_number, line);
    }
    blanks_ += blank_lines_.size();
    blank_lines_.clear();

    const std::optional<double> value = values_.read(cell, row.line);
    if (!value && !is_missing(cell)) refuse(row, cell, value_->index, "a number", "correct it, or empty the cell");
    store(*time, value.value_or(not_a_number), row.line);
    if (time_.end) records_.lengths.push_back(length_of(row, *time));
  }

  /// Only the end's clock is looked at, as no draw lasts a day.
  double length_of(const Row& row, double start) const {
    const std::string_view cell = row.cell(*time_.end);
    if (time_.length_factor > 0) {
      const std::optional<Number> number = parse_number(cell);
      return (number ? number->value : parse_clock(cell).value_or(0)) * time_.length_factor;
    }
    const std::optional<Stamp> stamp = parse_stamp(cell);
    const std::optional<double> clock = stamp ? stamp->clock : parse_clock(cell);
    if (!clock) return 0;
    const double length = *clock - (stamp ? stamp->utc_offset.value_or(last_offset_) : last_offset_) - start;
    return length - std::floor(length / units::day) * units::day;
  }

  void store(double time, double value, std::size_t line) {
    if (records_.rows.size() == max_series_rows) {
      throw InputError(*name_, line, "the table has more rows than the limit of 50 million",
                       "cut it, or use a longer step");
    }
    records_.rows.push_back({time, value});
    records_.lines.push_back(static_cast<std::uint32_t>(line));
  }

  /// An empty line after every row is the file's spacing, and no missing value.
  void drop_double_spacing() {
    std::vector<Step>& rows = records_.rows;
    if (blanks_ < 2 || rows.size() != 2 * blanks_ + 1) return;
    for (std::size_t i = 1; i < rows.size(); i += 2) {
      if (!std::isnan(rows[i].value)) return;
    }
    for (std::size_t i = 1; i < rows.size(); i += 2) records_.lines[i] = 0;
  }

  void note_summary(const Row& row) {
    constexpr std::size_t most_warnings = 10;
    if (warnings_->size() < most_warnings)
      warnings_->push_back(fmt::format("line {} is a summary, and is left out", row.line));
  }

  [[noreturn]] void refuse(const Row& row, std::string_view cell, std::size_t column, std::string_view wanted,
                           const std::string& mend) const {
    if (cell == uncalculated_formula) {
      throw InputError(*name_, row.line,
                       "the workbook's formulas were never calculated, so it holds no values for them",
                       "open it in a spreadsheet program, and save it again");
    }
    throw InputError(*name_, row.line,
                     fmt::format("{} in column {} is not {}", in_quotes(as_utf8(cell)),
                                 column_label(layout_->columns(), column), wanted),
                     mend);
  }

  std::optional<double> time_of(const Row& row) {
    const std::string_view cell = row.cell(time_.main);
    switch (time_.form) {
      case Form::none:
        return 0;
      case Form::stamps:
        return stamp_of(row);
      case Form::clock: {
        const std::optional<double> clock = parse_clock_or_period(cell);
        return clock ? std::optional(*clock * time_.factor) : std::nullopt;
      }
      default:
        return parse_number(cell) ? elapsed_.read(cell, row.line) : std::nullopt;
    }
  }

  std::optional<double> stamp_of(const Row& row) {
    const std::string_view cell = row.cell(time_.main);
    const std::optional<Stamp> stamp = parse_stamp(cell);
    if (!stamp) return std::nullopt;
    double clock = stamp->clock.value_or(0);
    if (time_.hour && clock == 0) {
      const std::string_view hour = row.cell(*time_.hour);
      const std::optional<Number> number = parse_number(hour);
      clock = number ? number->value * units::hour : parse_clock_or_period(hour).value_or(-1);
      if (clock < 0 || clock > units::day) refuse(row, hour, *time_.hour, "a time of day", "write hours from 0 to 24");
    }
    saw_hour_24_ = saw_hour_24_ || clock == units::day;
    note_offset(stamp->utc_offset, clock, row.line);
    const std::optional<double> day = dates_.read(*stamp, records_.rows.size(), row.line, cell);
    return day ? std::optional(*day + clock - last_offset_) : std::nullopt;
  }

  void note_offset(std::optional<double> offset, double clock, std::size_t line) {
    if (records_.rows.empty()) {
      records_.has_offsets = offset.has_value();
      first_offset_ = last_offset_ = offset.value_or(0);
    } else if (records_.has_offsets != offset.has_value()) {
      throw InputError(*name_, line, "some times state their offset from UTC and some do not", "write them all alike");
    }
    const double change = offset.value_or(0) - std::exchange(last_offset_, offset.value_or(0));
    // In `05:00-06:00` the end passes for an offset, but then it moves with the clock, row after row.
    const double length = -last_offset_ - clock;
    const bool is_as_long = std::exchange(last_length_, length) == length;
    period_like_rows_ = change != 0 && length > 0 && is_as_long ? period_like_rows_ + 1 : 0;
    if (period_like_rows_ == 2) {
      throw InputError(*name_, line, "the times are periods, whose ends could pass for offsets from UTC",
                       "keep only each period's start, or put the period in a column of its own");
    }
    records_.offset_changes = records_.offset_changes || change != 0;
  }

  Layout* layout_;
  TimeColumns time_;
  const ValueColumn* value_;
  const std::string* name_;
  std::vector<std::string>* warnings_;
  std::string_view cell_unit_;
  Records records_;
  NumberColumn values_;
  NumberColumn elapsed_;
  DateColumn dates_;
  std::vector<std::size_t> blank_lines_;
  std::size_t blanks_ = 0;
  std::size_t width_ = 0;
  bool checks_width_ = false;
  bool saw_hour_24_ = false;
  double first_offset_ = 0;
  double last_offset_ = 0;
  double last_length_ = 0;
  int period_like_rows_ = 0;
};

}  // namespace

Records read_records(Layout& layout, const TimeColumns& time, const ValueColumn& value, char delimiter,
                     const SeriesOptions& options, const std::string& name, std::vector<std::string>& warnings) {
  Records records = RecordReader(layout, time, value, name, warnings).read(delimiter, options);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < records.rows.size(); ++i) {
    if (records.lines[i] == 0) continue;  // spacing
    records.rows[kept] = records.rows[i];
    records.lines[kept++] = records.lines[i];
  }
  records.rows.resize(kept);
  records.lines.resize(kept);
  return records;
}

}  // namespace thermocline
