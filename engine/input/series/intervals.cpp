#include "engine/input/series/intervals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/calendar.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/series/meter_readings.hpp"
#include "engine/input/series/option_names.hpp"

namespace thermocline {
namespace {

/// In a regular table, rows further apart than this many steps have a gap between them.
constexpr double gap_ratio = 1.5;

/// Works on rows that each last until the next; one more row at the end only marks where they stop.
class SignalBuilder {
 public:
  SignalBuilder(Records records, const ValueColumn& value, const SeriesOptions& options, const std::string& name,
                Series& series)
      : records_(std::move(records)),
        rows_(records_.rows),
        value_(value),
        options_(options),
        name_(name),
        series_(series) {}

  void build() {
    const auto is_empty = [](const Step& row) { return std::isnan(row.value); };
    series_.empty_cells = static_cast<std::size_t>(std::count_if(rows_.begin(), rows_.end(), is_empty));
    if (series_.empty_cells == rows_.size())
      throw InputError(name_, 0, "the column holds no values", "check " + option("column"));
    if (options_.cumulative.value_or(false)) {
      difference_readings(records_, options_.gaps, name_, series_);
    } else {
      close_intervals();
    }
    convert();
    cut();
    if (options_.as_readings) {
      series_.readings = std::move(rows_);
      return;
    }
    treat_gaps();
    treat_negatives();
    question_lone_peak();
    for (std::size_t i = 0; i + 1 < rows_.size(); ++i) {
      if (std::isnan(rows_[i].value)) series_.interpolated.emplace_back(rows_[i].start, rows_[i + 1].start);
    }
    interpolate();
    finish();
  }

 private:
  [[nodiscard]] bool is_gap(double length) const { return series_.is_regular && length > gap_ratio * series_.step; }
  [[nodiscard]] double length(std::size_t i) const { return rows_[i + 1].start - rows_[i].start; }

  /// Adds an empty row for each stretch that has no rows, and the end mark.
  void close_intervals() {
    const std::size_t count = rows_.size();
    const double step = series_.step;
    std::size_t added = 1;
    for (std::size_t i = 0; i + 1 < count; ++i) added += is_gap(length(i)) ? 1 : 0;
    // An irregular table's outermost row is taken to last as long as its neighbour.
    const bool like_neighbour = !series_.is_regular && count > 1;
    double first_length = like_neighbour ? length(0) : step;
    double last_length = like_neighbour ? length(count - 2) : step;
    if (options_.monthly && series_.start) {
      first_length = month_start(*series_.start, 0) - month_start(*series_.start, -1);
      last_length = month_start(*series_.start + rows_.back().start, 1) - *series_.start - rows_.back().start;
    }

    rows_.resize(count + added);
    records_.lines.resize(count + added);
    std::size_t to = rows_.size();
    const auto put = [&](double start, double value, std::uint32_t line) {
      rows_[--to] = {start, value};
      records_.lines[to] = line;
    };
    double later = rows_[count - 1].start + (options_.stamps_at_end ? 0 : last_length);
    put(later, 0, 0);
    for (std::size_t i = count; i-- > 0;) {
      const Step row = rows_[i];
      const std::uint32_t line = records_.lines[i];
      if (options_.stamps_at_end) {
        const double earlier = i > 0 ? rows_[i - 1].start : row.start - first_length;
        const bool gap = i > 0 && is_gap(row.start - earlier);
        put(gap ? row.start - step : earlier, row.value, line);
        if (gap) put(earlier, not_a_number, line);
      } else {
        if (i + 1 < count && is_gap(later - row.start)) put(row.start + step, not_a_number, line);
        put(row.start, row.value, line);
        later = row.start;
      }
    }
  }

  void convert() {
    for (std::size_t i = 0; i + 1 < rows_.size(); ++i) {
      double& value = rows_[i].value;
      value = (value_.unit.factor * value + value_.unit.offset) / (value_.is_amount ? length(i) : 1);
      if (std::abs(value) > range::positive.high) {
        throw InputError(name_, records_.lines[i], "the value is too large to be real",
                         "correct it, or empty the cell");
      }
    }
  }

  [[nodiscard]] double moment(const std::string& text, double fallback) const {
    if (text.empty()) return fallback;
    const std::optional<Stamp> stamp = parse_stamp(text);
    const auto day = stamp && !stamp->order_is_open ? midnight(stamp->year, stamp->first, stamp->second) : std::nullopt;
    if (day && series_.start) {
      const bool is_typical = series_.anchor == Anchor::typical_year;
      return series_.time_on_own_clock((is_typical ? in_year(*day, date_of(*series_.start).year) : *day) +
                                       stamp->clock.value_or(0) - *series_.start);
    }
    try {
      return rows_.front().start + parse_quantity(text, Dimension::time);
    } catch (const BadValue&) {
      throw InputError(name_, 0, in_quotes(text) + " is no moment in this table",
                       "give " + option("from") + " and " + option("to") +
                           " as a time since the first row, such as 7 d, or, if it has dates, as 2024-02-01");
    }
  }

  void cut() {
    const double from = std::max(moment(options_.from, -infinity), rows_.front().start);
    const double to = std::min(moment(options_.to, infinity), rows_.back().start);
    if (!(to - from >= 1e-3))
      throw InputError(name_, 0, "no rows lie between \"from\" and \"to\"", "check them against the table's span");
    const auto first =
        std::partition_point(rows_.begin(), rows_.end(), [&](const Step& row) { return row.start <= from; }) -
        rows_.begin() - 1;
    const auto last =
        std::partition_point(rows_.begin(), rows_.end(), [&](const Step& row) { return row.start < to; }) -
        rows_.begin();
    rows_.erase(rows_.begin() + last + 1, rows_.end());
    rows_.erase(rows_.begin(), rows_.begin() + first);
    records_.lines.erase(records_.lines.begin(), records_.lines.begin() + first);
    rows_.front().start = from;
    rows_.back() = {to, 0};
    for (Step& row : rows_) row.start -= from;
    move_start(from, to);
    if (series_.anchor == Anchor::of_week) series_.lead = std::fmod(series_.lead + from + units::week, units::week);
    if (series_.anchor == Anchor::elapsed) series_.lead = std::max(0.0, series_.lead + from);
    const double clock = series_.anchor == Anchor::of_day ? series_.start_clock + from : series_.lead;
    series_.start_clock = time_of_day(series_.start.value_or(clock));
    series_.duration = to - from;
  }

  /// The first row that is kept brings its own clock, which may be summer time.
  void move_start(double from, double to) {
    const double ahead = series_.on_own_clock(from) - from;
    if (series_.start) *series_.start += from + ahead;
    if (series_.utc_offset) *series_.utc_offset += ahead;
    std::vector<Step>& changes = series_.clock_changes;
    if (std::erase_if(changes, [&](const Step& change) { return change.start <= from || change.start >= to; }) > 0)
      series_.changes_clock = !changes.empty();
    for (Step& change : changes) change = {change.start - from, change.value - ahead};
  }

  void treat_gaps() {
    const bool cumulative = options_.cumulative.value_or(false);
    std::size_t first_line = 0;
    bool in_gap = false;
    for (std::size_t i = 0; i + 1 < rows_.size(); ++i) {
      // Across missing readings a running total still knows the amount, though not its timing.
      const bool missing = std::isnan(rows_[i].value) || (cumulative && is_gap(length(i)));
      if (missing && !in_gap && series_.gaps++ == 0) first_line = records_.lines[i];
      if (missing) series_.missing_time += length(i);
      if (std::isnan(rows_[i].value) && options_.gaps == GapPolicy::zero) rows_[i].value = 0;
      in_gap = missing;
    }
    if (series_.gaps == 0) return;
    const std::string found =
        fmt::format("{} gap{} ({} in all; {} empty cell{})", series_.gaps, series_.gaps == 1 ? "" : "s",
                    duration_text(series_.missing_time), series_.empty_cells, series_.empty_cells == 1 ? "" : "s");
    if (is_level(value_.measure) && options_.gaps != GapPolicy::interpolate) {
      throw InputError(name_, first_line,
                       (value_.measure == Measure::price ? "the prices have " : "the temperatures have ") + found +
                           ", the first here",
                       "give " + option("gaps", "interpolate"));
    }
    if (options_.gaps == GapPolicy::error) {
      throw InputError(name_, first_line, "the table has " + found + ", the first here",
                       "give " + option("gaps", "zero") + " or " + option("gaps", "interpolate") +
                           "; if each row lasts until the next, " + option("step", "irregular"));
    }
    const char* filling = options_.gaps == GapPolicy::zero ? " taken as zero" : " filled by interpolation";
    series_.warnings.push_back(found + (cumulative ? ", with the metered amount spread evenly" : filling));
  }

  void treat_negatives() {
    if (is_level(value_.measure)) return;
    const GapPolicy policy = options_.negative.value_or(options_.gaps);
    std::size_t first_line = 0;
    for (std::size_t i = 0; i + 1 < rows_.size(); ++i) {
      if (!(rows_[i].value < 0)) continue;
      if (series_.negative_values++ == 0) first_line = records_.lines[i];
      rows_[i].value = policy == GapPolicy::zero ? 0 : not_a_number;
    }
    if (series_.negative_values == 0) return;
    const std::string found =
        fmt::format("{} negative value{}", series_.negative_values, series_.negative_values == 1 ? "" : "s");
    if (policy == GapPolicy::error) {
      throw InputError(name_, first_line, "the table has " + found + ", the first here",
                       "give " + option("negative", "zero") + " or " + option("negative", "interpolate"));
    }
    series_.warnings.push_back(found + (policy == GapPolicy::zero ? " taken as zero" : " replaced by interpolation"));
  }

  void question_lone_peak() {
    constexpr double suspicious_ratio = 50;
    if (is_level(value_.measure)) return;
    double highest = 0;
    double second = 0;
    std::size_t line = 0;
    for (std::size_t i = 0; i + 1 < rows_.size(); ++i) {
      if (!(rows_[i].value > second)) continue;
      second = std::min(rows_[i].value, highest);
      if (rows_[i].value > highest) line = records_.lines[i];
      highest = std::max(highest, rows_[i].value);
    }
    if (second > 0 && highest > suspicious_ratio * second) {
      series_.warnings.push_back(
          fmt::format("line {} flows {:.0f} times as fast as any other: a faulty reading, or a new meter?", line,
                      highest / second));
    }
  }

  /// Draws a line between the middles of the rows on either side. At an end of the table, the nearest value holds.
  void interpolate() {
    const std::size_t count = rows_.size() - 1;
    const auto middle = [&](std::size_t i) { return rows_[i].start + length(i) / 2; };
    for (std::size_t first = 0; first < count; ++first) {
      if (!std::isnan(rows_[first].value)) continue;
      std::size_t after = first;
      while (after < count && std::isnan(rows_[after].value)) ++after;
      if (first == 0 && after == count)
        throw InputError(name_, 0, "there is no value to interpolate from",
                         "check " + option("column") + ", " + option("from") + " and " + option("to"));
      const std::size_t left = first > 0 ? first - 1 : after;
      const std::size_t right = after < count ? after : left;
      for (std::size_t i = first; i < after; ++i) {
        const double weight = left == right ? 0 : (middle(i) - middle(left)) / (middle(right) - middle(left));
        rows_[i].value = std::lerp(rows_[left].value, rows_[right].value, weight);
      }
    }
  }

  /// Such rows need no list of starts.
  [[nodiscard]] bool rows_lie_on_steps() const {
    return std::all_of(rows_.begin(), rows_.end(), [step = series_.step](const Step& row) {
      return !(std::abs(row.start - std::rint(row.start / step) * step) > 1e-6);
    });
  }

  void finish() {
    records_.lines = {};
    if (series_.lists_draws) {
      series_.warnings.emplace_back("each row is read as a draw with its own length, and nothing flows between them");
    } else if (!series_.is_regular && !options_.monthly) {
      double longest = 0;
      for (std::size_t i = 0; i + 1 < rows_.size(); ++i) longest = std::max(longest, length(i));
      series_.warnings.push_back("the rows are irregular; each lasts until the next, the longest for " +
                                 duration_text(longest) + "; if only rows with a flow are logged, give their \"step\"");
    }
    if (!series_.is_regular || !rows_lie_on_steps()) {
      for (std::size_t i = 0; i + 1 < rows_.size(); ++i) series_.row_starts.push_back(rows_[i].start);
    }
    if (options_.repeat) choose_period();
    if (series_.period == series_.duration || is_level(value_.measure)) rows_.pop_back();
    series_.signal = Signal(std::move(rows_), series_.period);
  }

  /// Rows that lie at a time of day come again at that time.
  void choose_period() {
    const bool is_long = series_.duration > units::day / 2;
    bool is_on_clock = series_.anchor == Anchor::of_week || (is_long && !series_.changes_clock);
    if (series_.anchor == Anchor::of_day) is_on_clock = is_long || series_.start_clock > 0;
    if (series_.anchor == Anchor::elapsed) is_on_clock = series_.lead > 0 && options_.from.empty();
    const double cycle = series_.anchor == Anchor::of_week ? units::week : units::day;
    const double days = std::ceil(series_.duration / cycle - 1e-9) * cycle;
    series_.period = is_on_clock ? std::max(days, series_.duration) : series_.duration;
    if (series_.period > series_.duration + 1e-3) {
      series_.warnings.push_back(fmt::format("the rows last {}, and repeat every {} to keep their time of day",
                                             duration_text(series_.duration), duration_text(series_.period)));
    }
  }

  Records records_;
  std::vector<Step>& rows_;
  const ValueColumn& value_;
  const SeriesOptions& options_;
  const std::string& name_;
  Series& series_;
};

}  // namespace

void build_signal(Records records, const ValueColumn& value, const SeriesOptions& options, const std::string& name,
                  Series& series) {
  SignalBuilder(std::move(records), value, options, name, series).build();
}

}  // namespace thermocline
