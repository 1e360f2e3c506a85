#include "engine/input/series/series.hpp"

#include <fmt/format.h>

#include <cmath>
#include <istream>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/document/input_file.hpp"
#include "engine/input/series/intervals.hpp"
#include "engine/input/series/meter_readings.hpp"
#include "engine/input/series/option_names.hpp"
#include "engine/input/series/pauses.hpp"
#include "engine/input/series/timeline.hpp"
#include "engine/input/weather/weather.hpp"

namespace thermocline {
namespace {

/// Counts the lines of a file that looks too long, which is far quicker than reading them.
void check_length(const std::filesystem::path& file, const SeriesOptions& options) {
  constexpr std::size_t piece_size = 1U << 20U;
  std::error_code failed;
  const std::uintmax_t size = std::filesystem::file_size(file, failed);
  if (failed || size < 2 * max_series_rows || !options.where.empty() || options.first_line > 1 || options.last_line > 0)
    return;
  const std::unique_ptr<std::istream> stream = open_input(file);
  constexpr std::size_t other_lines = 1000;
  std::size_t lines = 0;
  for (std::string piece; !(piece = read_up_to(*stream, piece_size)).empty();) {
    const bool is_first = lines == 0;
    for (std::size_t i = 2; i < piece.size(); ++i)
      lines += piece[i] == '\n' && piece[i - 1] != '\n' && (piece[i - 1] != '\r' || piece[i - 2] != '\n') ? 1 : 0;
    if (lines > max_series_rows + other_lines) refuse_length(as_utf8(file.string()));
    if (is_first && 2 * lines * (size / piece_size) < max_series_rows) return;
  }
}

Series air_of(const Weather& weather, const SeriesOptions& options, const std::string& name) {
  if (!options.from.empty() || !options.to.empty())
    throw InputError(name, 0, "a weather file is lined up by the calendar, and is not cut",
                     "give \"simulation.start\"");
  const std::string gaps = weather.account_for_gaps(false, options.gaps == GapPolicy::interpolate, name);
  Series series = weather.series_of(weather.air, Measure::temperature);
  if (!gaps.empty()) series.warnings.push_back(gaps);
  if (options.repeat)
    series.signal = Signal(series.signal.steps_until(series.duration), series.period = series.duration);
  return series;
}

void describe(const Layout& layout, const TimeColumns& time, const ValueColumn& value, Series& series) {
  const std::vector<Column>& columns = layout.columns();
  for (const Column& column : columns) series.columns.push_back(column.name);
  const auto label = [&](std::size_t i) {
    return columns[i].name.empty() ? fmt::format("column {}", i + 1) : columns[i].name;
  };
  series.value_column = label(value.index);
  series.unit = value.unit_text;
  if (time.slots.count > 0) series.value_column += " to " + label(value.index + time.slots.count - 1);
  std::vector<std::string> times;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (time.uses(i) && i != time.end) times.push_back(label(i));
  }
  series.time_column = join(times, " + ");
  if (layout.titles() > 0 && columns.size() == 1) {
    series.warnings.push_back(in_quotes(columns[0].name) + " is taken as the header, and the text above it as a title");
  }
  if (layout.titles() > 0)
    series.format += fmt::format(", {} title line{} skipped", layout.titles(), layout.titles() == 1 ? "" : "s");
}

void check_shares(const std::vector<Step>& rows, const ValueColumn& value, Series& series) {
  double sum = 0;
  for (const Step& row : rows) sum += std::isnan(row.value) ? 0 : row.value;
  const double days = std::ceil((rows.back().start + series.step) / units::day - 1e-9);
  const double daily = sum / days * (same_keyword(value.unit_text, "share") ? 100 : 1);
  if (std::abs(daily - 100) > 1)
    series.warnings.push_back(fmt::format("the shares add up to {} % a day", number_text(daily)));
}

}  // namespace

double Series::on_own_clock(double time) const {
  double ahead = 0;
  for (const Step& change : clock_changes) ahead = change.start <= time ? change.value : ahead;
  return time + ahead;
}

double Series::time_on_own_clock(double reading) const {
  double ahead = 0;
  for (const Step& change : clock_changes) ahead = change.start + change.value <= reading ? change.value : ahead;
  return reading - ahead;
}

Series read_series(std::istream& stream, const std::string& name, const SeriesOptions& options) {
  std::string start = read_up_to(stream, 4096);
  const bool takes_air = options.wanted == Wanted::temperature && options.column.empty() && options.time.empty();
  if (takes_air && is_weather(start)) return air_of(read_weather(std::move(start), stream, name), options, name);
  Series series;
  const std::unique_ptr<Table> table = open_table(std::move(start), stream, name, options);
  series.format = table->format;
  Layout layout(*table, options, name, series.warnings);
  const TimeColumns time = choose_time(layout.columns(), options, name);
  const ValueColumn value = choose_values(layout.columns(), time, options, name, series.warnings);
  describe(layout, time, value, series);
  if (options.wanted == Wanted::demand) question_other_lengths(layout.columns(), time, series.warnings);
  if (options.cumulative.value_or(false) && !value.is_amount) {
    throw InputError(name, 0, "a running total cannot be in " + value.unit_text,
                     "give " + option("unit") + " as a volume or an energy");
  }

  Records records = read_records(layout, time, value, table->delimiter, options, name, series.warnings);
  series.rows = records.rows.size();
  series.measure = value.measure;
  SeriesOptions settled = options;
  order_in_time(records, time, settled, name, series);
  if (value.is_share) {
    check_shares(records.rows, value, series);
  } else if (value.is_amount && !options.cumulative) {
    question_running_total(records.rows, series.value_column, name, series.warnings);
  } else if (!value.is_amount && options.wanted == Wanted::demand && !series.is_regular && !options.irregular &&
             !settled.monthly) {
    question_missing_pauses(records, name);
  }
  build_signal(std::move(records), value, settled, name, series);
  return series;
}

Series read_series(const std::filesystem::path& file, const SeriesOptions& options) {
  check_length(file, options);
  return read_series(*open_input(file), as_utf8(file.string()), options);
}

}  // namespace thermocline
