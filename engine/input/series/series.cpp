#include "engine/input/series/series.hpp"

#include <fmt/core.h>

#include <cmath>
#include <istream>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/document/encoding.hpp"
#include "engine/input/document/input_file.hpp"
#include "engine/input/series/intervals.hpp"
#include "engine/input/series/meter_readings.hpp"
#include "engine/input/series/pauses.hpp"
#include "engine/input/series/timeline.hpp"

namespace thermocline {
namespace {

std::unique_ptr<Table> open_table(std::istream& stream, const std::string& name, const SeriesOptions& options) {
  std::string start = read_up_to(stream, 4096);
  if (start.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(name, 0, "this is an old .xls workbook, or one locked by a password",
                     "save it as .xlsx or as CSV");
  }
  if (!start.starts_with("PK\x03\x04")) {
    if (!options.sheet.empty()) throw InputError(name, 0, "a text file has no sheets", "leave \"sheet\" out");
    return open_text_table(std::move(start), stream, name, options);
  }
  constexpr std::size_t largest_workbook = 200'000'000;
  start += read_up_to(stream, largest_workbook);
  if (start.size() > largest_workbook)
    throw InputError(name, 0, "the workbook is larger than the limit of 200 MB", "save the sheet as CSV");
  return open_workbook(std::move(start), name, options.sheet);
}

void describe(const Layout& layout, const TimeColumns& time, const ValueColumn& value, Series& series) {
  const std::vector<Column>& columns = layout.columns();
  for (const Column& column : columns) series.columns.push_back(column.name);
  const auto label = [&](std::size_t i) {
    return columns[i].name.empty() ? fmt::format("column {}", i + 1) : columns[i].name;
  };
  series.value_column = label(value.index);
  series.unit = value.unit_text;
  if (time.form != TimeColumns::Form::none)
    series.time_column = label(time.main) + (time.hour ? " + " + label(*time.hour) : "");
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

Series read_series(std::istream& stream, const std::string& name, const SeriesOptions& options) {
  Series series;
  const std::unique_ptr<Table> table = open_table(stream, name, options);
  series.format = table->format;
  Layout layout(*table, name);
  const TimeColumns time = choose_time(layout.columns(), options, name);
  const ValueColumn value = choose_values(layout.columns(), time, options, name, series.warnings);
  describe(layout, time, value, series);
  if (options.cumulative.value_or(false) && !value.is_amount) {
    throw InputError(name, 0, "a running total cannot be in " + value.unit_text,
                     "give \"unit\" as a volume or an energy");
  }

  Records records = read_records(layout, time, value, table->delimiter, options, name, series.warnings);
  series.rows = records.rows.size();
  series.measure = value.measure;
  order_in_time(records, time, options, name, series);
  if (value.is_share) {
    check_shares(records.rows, value, series);
  } else if (value.is_amount && !options.cumulative) {
    question_running_total(records.rows, series.value_column, name, series.warnings);
  } else if (!value.is_amount && options.wanted == Wanted::demand && !series.is_regular && !options.irregular) {
    question_missing_pauses(records, name);
  }
  build_signal(std::move(records), value, options, name, series);
  return series;
}

Series read_series(const std::filesystem::path& file, const SeriesOptions& options) {
  return read_series(*open_input(file), as_utf8(file.string()), options);
}

}  // namespace thermocline
