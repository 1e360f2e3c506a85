#include "engine/input/series/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "engine/input/series/column_names.hpp"
#include "engine/input/series/day_rows.hpp"
#include "engine/input/series/option_names.hpp"
#include "engine/input/series/stray_rows.hpp"
#include "engine/input/series/time_reader.hpp"

namespace thermocline {
namespace {

using Form = TimeColumns::Form;

/// Refuses a table whose rows go back and forth between meters, or change their unit.
class SeriesWatch {
 public:
  SeriesWatch(const std::vector<Column>& columns, std::size_t index) : columns_(&columns), index_(index) {}

  void see(const Row& row, const std::string& name) {
    const std::string_view cell = row.cell(index_);
    if (cell == latest_ || cell.empty()) return;
    latest_ = cell;
    const bool is_new = seen_.insert(latest_).second;
    if (!is_new || (seen_.size() > 1 && names_unit((*columns_)[index_]))) {
      std::vector<Column> columns = *columns_;
      columns[index_].values.assign(seen_.begin(),
                                    std::next(seen_.begin(), std::min<std::ptrdiff_t>(8, std::ssize(seen_))));
      throw InputError(name, row.line, "the rows belong to several series", where_hint(columns, index_));
    }
  }

 private:
  const std::vector<Column>* columns_;
  std::size_t index_;
  std::string latest_;
  std::set<std::string> seen_;
};

class RecordReader {
 public:
  RecordReader(Layout& layout, const TimeColumns& time, const ValueColumn& value, const SeriesOptions& options,
               const std::string& name, std::vector<std::string>& warnings)
      : layout_(&layout),
        time_(&time),
        value_(&value),
        options_(&options),
        name_(&name),
        warnings_(&warnings),
        times_(time, name, records_),
        strays_(name, warnings) {
    const std::vector<Column>& columns = layout.columns();
    cell_unit_ = unit_in_cell(columns[value.index].example);
    if (value.unit_column) first_unit_ = as_utf8(columns[*value.unit_column].values.front());
    width_ = columns.size();
    while (layout.has_header() && width_ > 1 && columns[width_ - 1].name.empty() && !columns.front().name.empty())
      --width_;
    width_ = std::max(width_, value.index + 1);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (i == value.index || time.uses(i) || i == time.weekday) continue;
      // A log of draws may well name another tap in each row.
      if (names_series(columns[i]) && (!time.end || names_unit(columns[i])) && i != value.unit_column)
        watches_.emplace_back(columns, i);
      if (records_.repeat_hint.empty() && columns[i].values.size() > 1 &&
          (columns[i].kind == CellKind::text || names_series(columns[i])))
        records_.repeat_hint = where_hint(columns, i);
    }
  }

  Records read(char delimiter) {
    checks_width_ = delimiter == ',' || delimiter == ' ';
    for (Row row; layout_->next(row);) {
      if (row.is_comment) continue;
      if (row.filled() == 0) {
        blank_lines_.push_back(row.line);
        if (blank_lines_.size() > max_series_rows || time_->form != Form::none || time_->slots.count > 0)
          blank_lines_.clear();
      } else {
        add(row);
      }
    }
    strays_.conclude();
    if (records_.rows.empty()) strays_.check_none();
    if (records_.rows.empty()) throw InputError(*name_, 0, "the table has no rows", "check the file");
    drop_double_spacing();
    values_.settle(records_.rows, &Step::value, options_->decimal_comma, delimiter, *name_);
    for (const auto& [index, ratio] : other_units_) records_.rows[index].value *= ratio;
    times_.settle(*options_, delimiter, *warnings_);
    if (time_->slots.count > 0) share_out_days(records_, *time_, *name_);
    return std::move(records_);
  }

 private:
  [[nodiscard]] std::string_view value_in(const Row& row, std::size_t column) const {
    std::string_view cell = row.cell(column);
    const std::string_view unit = cell_unit_.empty() ? cell_unit_ : unit_in_cell(cell);
    if (!unit.empty() && (unit == cell_unit_ || unit_ratio(unit, cell_unit_)))
      cell = trimmed(cell.substr(0, cell.size() - unit.size()));
    for (const std::string& code : options_->missing) {
      const std::optional<Number> number = parse_number(code);
      if (cell == code || (number && parse_number(cell).value_or(Number{not_a_number, {}}).value == number->value))
        return {};
    }
    return cell;
  }

  void add(const Row& row) {
    if (layout_->columns().front().kind != CellKind::text && is_summary(row) && !layout_->repeats_header(row))
      return strays_.note_summary(row);
    const std::optional<double> time = times_.read(row);
    const std::string_view cell = value_in(row, value_->index);
    if (!time || (time_->form == Form::none && is_no_reading(row, cell))) return note_stray(row, time.has_value());
    strays_.check_none();
    if (checks_width_ && row.filled() > width_) {
      throw InputError(*name_, row.line,
                       fmt::format("the row has {} cells, and the table {} columns", row.filled(), width_),
                       "put quotes round numbers with a comma, or check " + option("delimiter"));
    }
    for (SeriesWatch& watch : watches_) watch.see(row, *name_);
    // Without stamps, an empty line among the values may be an empty cell.
    for (const std::size_t line : blank_lines_) {
      values_.skip();
      store(0, not_a_number, line);
    }
    blanks_ += blank_lines_.size();
    blank_lines_.clear();

    add_value(*time, cell, row, value_->index);
    for (std::size_t slot = 1; slot < time_->slots.width(); ++slot) {
      times_.count_slot();
      add_value(*time, value_in(row, value_->index + slot), row, value_->index + slot);
    }
    if (time_->end) records_.lengths.push_back(times_.length_of(row, *time));
  }

  void add_value(double time, std::string_view cell, const Row& row, std::size_t column) {
    const std::optional<double> value = values_.read(cell, row.line);
    if (!value && !is_missing(cell)) throw bad_number(row, column);
    if (value && (value_->unit_column || (!cell_unit_.empty() && unit_in_cell(row.cell(column)) != cell_unit_)))
      note_unit(row, column);
    store(time, value.value_or(not_a_number), row.line);
  }

  /// Dashboards go from W to kW as the values grow.
  void note_unit(const Row& row, std::size_t column) {
    const bool is_in_cell = !cell_unit_.empty();
    const std::string unit = as_utf8(is_in_cell ? unit_in_cell(row.cell(column)) : row.cell(*value_->unit_column));
    const std::string_view base = is_in_cell ? cell_unit_ : first_unit_;
    if (unit.empty() || unit == base) return;
    const std::optional<double> ratio = unit_ratio(unit, base);
    if (!ratio) {
      std::vector<Column> columns = layout_->columns();
      columns[*value_->unit_column].values = {first_unit_, unit};
      throw InputError(*name_, row.line, "the rows belong to several series",
                       where_hint(columns, *value_->unit_column));
    }
    other_units_.emplace_back(records_.rows.size(), *ratio);
  }

  /// Where no time vouches for a row: its value is text, or it has a word in place of the first number.
  [[nodiscard]] bool is_no_reading(const Row& row, std::string_view cell) const {
    return kind_of(cell) == CellKind::text || (cell.empty() && layout_->columns().front().kind == CellKind::number &&
                                               kind_of(row.cell(0)) == CellKind::text);
  }

  void note_stray(const Row& row, bool has_time) {
    if (layout_->repeats_header(row)) return;
    if (is_summary(row)) return strays_.note_summary(row);
    const auto starts_with_digit = [](std::string_view cell) { return !cell.empty() && is_digit(cell.front()); };
    if (has_time)
      return strays_.note(row, bad_number(row, value_->index),
                          starts_with_digit(row.cell(value_->index)) || starts_with_digit(row.cell(0)));
    const std::size_t column = times_.faulty_column();
    strays_.note(row, fault(row, column, "a time", "write it like the other rows' times, or remove the row"),
                 starts_with_digit(row.cell(time_->main)) &&
                     (row.filled() <= value_->index || kind_of(value_in(row, value_->index)) != CellKind::text));
  }

  void store(double time, double value, std::size_t line) {
    if (records_.rows.size() == max_series_rows) refuse_length(*name_);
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

  [[nodiscard]] InputError fault(const Row& row, std::size_t column, std::string_view wanted,
                                 const std::string& mend) const {
    if (row.cell(column) == uncalculated_formula) {
      return {*name_, row.line, "the workbook's formulas were never calculated, so it holds no values for them",
              "open it in a spreadsheet program, and save it again"};
    }
    return {*name_, row.line,
            fmt::format("{} in column {} is not {}", in_quotes(as_utf8(row.cell(column))),
                        column_label(layout_->columns(), column), wanted),
            mend};
  }

  [[nodiscard]] InputError bad_number(const Row& row, std::size_t column) const {
    return fault(row, column, "a number", "correct it; if it stands for no reading, give it as " + option("missing"));
  }

  Layout* layout_;
  const TimeColumns* time_;
  const ValueColumn* value_;
  const SeriesOptions* options_;
  const std::string* name_;
  std::vector<std::string>* warnings_;
  std::string_view cell_unit_;
  std::string first_unit_;                                   ///< in the column of units
  std::vector<std::pair<std::size_t, double>> other_units_;  ///< rows, and the factor that brings each to the usual one
  Records records_;
  NumberColumn values_;
  TimeReader times_;
  StrayRows strays_;
  std::vector<SeriesWatch> watches_;
  std::vector<std::size_t> blank_lines_;
  std::size_t blanks_ = 0;
  std::size_t width_ = 0;
  bool checks_width_ = false;
};

}  // namespace

void refuse_length(const std::string& name) {
  throw InputError(name, 0, "the table has more rows than the limit of 50 million", "cut it, or use a longer step");
}

Records read_records(Layout& layout, const TimeColumns& time, const ValueColumn& value, char delimiter,
                     const SeriesOptions& options, const std::string& name, std::vector<std::string>& warnings) {
  Records records = RecordReader(layout, time, value, options, name, warnings).read(delimiter);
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
