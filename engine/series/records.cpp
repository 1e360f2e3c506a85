#include "engine/series/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/errors.hpp"
#include "engine/text/calendar.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/numbers.hpp"
#include "engine/text/strings.hpp"

namespace thermocline {
namespace {

using Form = TimeColumns::Form;

struct Witness {
  std::size_t line = 0;
  std::string text;

  explicit operator bool() const { return line > 0; }
};

/// Reads a column's numbers, and afterwards settles those such as `1,234` by what the others show.
class NumberColumn {
 public:
  std::optional<double> read(std::string_view cell, std::size_t line) {
    const std::optional<Number> number = parse_number(cell);
    marks_.push_back(static_cast<std::uint8_t>(number ? number->mark : DecimalMark::none));
    if (!number) return std::nullopt;
    Witness& witness = witnesses_.at(static_cast<std::size_t>(number->mark));
    if (!witness) witness = {line, as_utf8(cell)};
    return number->value;
  }

  void skip() { marks_.push_back(0); }

  void settle(std::vector<Step>& rows, double Step::*member, std::optional<bool> comma, char delimiter,
              const std::string& name) const {
    const Witness& against = seen(comma.value_or(false) ? DecimalMark::point : DecimalMark::comma);
    if (against && (comma || seen(DecimalMark::point))) {
      throw InputError(name, against.line,
                       in_quotes(against.text) + " has another decimal mark than " +
                           (comma ? "the one given" : in_quotes(seen(DecimalMark::point).text)),
                       "use one mark throughout");
    }
    if (!comma && (seen(DecimalMark::point) || seen(DecimalMark::comma)))
      comma = static_cast<bool>(seen(DecimalMark::comma));
    // A point is the decimal mark unless semicolons hint at a country where it groups thousands.
    const Witness& doubt = seen(DecimalMark::doubtful_comma) || delimiter != ';' ? seen(DecimalMark::doubtful_comma)
                                                                                 : seen(DecimalMark::doubtful_point);
    if (!comma && doubt) {
      throw InputError(name, doubt.line,
                       "the mark in " + in_quotes(doubt.text) + " may stand for decimals or for thousands",
                       "give \"decimal: point\" or \"decimal: comma\"");
    }
    const auto grouping =
        static_cast<std::uint8_t>(comma.value_or(false) ? DecimalMark::doubtful_point : DecimalMark::doubtful_comma);
    for (std::size_t i = 0; i < marks_.size(); ++i) {
      if (marks_[i] == grouping) rows[i].*member = std::round(rows[i].*member * 1000);
    }
  }

 private:
  [[nodiscard]] const Witness& seen(DecimalMark mark) const { return witnesses_.at(static_cast<std::size_t>(mark)); }

  std::array<Witness, 5> witnesses_;
  std::vector<std::uint8_t> marks_;
};

/// Reads dates, and afterwards settles the order of day and month.
class DateColumn {
 public:
  /// The day's midnight; zero for a date whose order is still open, and nothing for one that no calendar has.
  std::optional<double> read(const Stamp& stamp, std::size_t row, std::size_t line, std::string_view cell) {
    const std::array<int, 4> date{stamp.year, stamp.first, stamp.second, stamp.order_is_open ? 1 : 0};
    if (date == latest_) return latest_midnight_;
    latest_ = date;
    const std::optional<double> month_first = midnight(stamp.year, stamp.first, stamp.second);
    if (!stamp.order_is_open) {
      if (!days_.empty()) days_.push_back({row, {0.0, 0.0}});
      return latest_midnight_ = month_first;
    }
    const std::optional<double> day_first = midnight(stamp.year, stamp.second, stamp.first);
    if (!example_) example_ = {line, as_utf8(cell)};
    if (!month_first && !ruled_out_[0]) ruled_out_[0] = {line, as_utf8(cell)};
    if (!day_first && !ruled_out_[1]) ruled_out_[1] = {line, as_utf8(cell)};
    days_.push_back({row, {month_first.value_or(0), day_first.value_or(0)}});
    return latest_midnight_ = month_first || day_first ? std::optional(0.0) : std::nullopt;
  }

  void settle(std::vector<Step>& rows, std::optional<bool> day_first, const std::string& name,
              std::vector<std::string>& warnings) const {
    if (days_.empty()) return;
    if (!day_first && (ruled_out_[0] || ruled_out_[1])) day_first = !ruled_out_[1];
    if (!day_first) day_first = by_continuity(rows.size(), name, warnings);
    const std::size_t order = *day_first ? 1 : 0;
    if (const Witness& wrong = ruled_out_.at(order)) {
      throw InputError(
          name, wrong.line,
          fmt::format("{} is no date with the {} first", in_quotes(wrong.text), *day_first ? "day" : "month"),
          "write all dates in one order, and check \"dates\"");
    }
    for (std::size_t day = 0; day < days_.size(); ++day) {
      const std::size_t end = day + 1 < days_.size() ? days_[day + 1].row : rows.size();
      for (std::size_t row = days_[day].row; row < end; ++row) rows[row].start += days_[day].midnight.at(order);
    }
  }

 private:
  struct Day {
    std::size_t row;
    std::array<double, 2> midnight;  ///< with the month first, and with the day first
  };

  /// With several rows a day, only the right order makes one day follow the other.
  bool by_continuity(std::size_t rows, const std::string& name, std::vector<std::string>& warnings) const {
    if (std::all_of(days_.begin(), days_.end(), [](const Day& day) { return day.midnight[0] == day.midnight[1]; }))
      return true;
    const auto runs_on = [&](std::size_t order) {
      const auto jumps = [&](const Day& a, const Day& b) {
        return std::abs(b.midnight.at(order) - a.midnight.at(order)) != units::day;
      };
      return std::adjacent_find(days_.begin(), days_.end(), jumps) == days_.end();
    };
    if (rows > days_.size() && runs_on(0) != runs_on(1)) {
      warnings.push_back(fmt::format("dates are read with the {} first, as only then do the days follow each other",
                                     runs_on(1) ? "day" : "month"));
      return runs_on(1);
    }
    throw InputError(name, example_.line,
                     "dates such as " + in_quotes(example_.text) + " may have the day or the month first",
                     "give \"dates: day-first\" or \"dates: month-first\"");
  }

  std::array<int, 4> latest_{-1};
  std::optional<double> latest_midnight_;
  std::vector<Day> days_;
  std::array<Witness, 2> ruled_out_;
  Witness example_;
};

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
    if (saw_hour_24_ && !options.stamps_at_end) {
      warnings_->emplace_back("times run to 24:00, so they probably end their intervals; if so, give \"stamps: end\"");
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
      case Form::clock:
        return parse_clock(cell);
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
      clock = number ? number->value * units::hour : parse_clock(hour).value_or(-1);
      if (clock < 0 || clock > units::day) refuse(row, hour, *time_.hour, "a time of day", "write hours from 0 to 24");
    }
    saw_hour_24_ = saw_hour_24_ || clock == units::day;
    if (records_.rows.empty()) {
      records_.has_offsets = stamp->utc_offset.has_value();
      first_offset_ = stamp->utc_offset.value_or(0);
    } else if (records_.has_offsets != stamp->utc_offset.has_value()) {
      throw InputError(*name_, row.line, "some times state their offset from UTC and some do not",
                       "write them all alike");
    }
    last_offset_ = stamp->utc_offset.value_or(0);
    const std::optional<double> day = dates_.read(*stamp, records_.rows.size(), row.line, cell);
    return day ? std::optional(*day + clock - last_offset_) : std::nullopt;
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
