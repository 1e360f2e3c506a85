#include "engine/input/readers/read_signal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/base/calendar.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

std::string optional_text(Field field) { return field.given() ? field.text() : std::string(); }

std::optional<bool> optional_choice(Field field, const std::string& no, const std::string& yes) {
  return field.given() ? std::optional(field.choice({no, yes}) == 1U) : std::nullopt;
}

char read_delimiter(Field field) {
  constexpr std::string_view signs = ",;\t |";
  const std::string& text = field.node().text;
  if (!field.given()) return 0;
  if (text.size() == 1 && signs.find(text[0]) != std::string_view::npos) return text[0];
  return signs[field.choice({"comma", "semicolon", "tab", "space", "bar"}).value_or(0)];
}

void note_period(const Signal& signal, Context& context) {
  if (!signal.is_constant() && std::isfinite(signal.period()))
    context.scenario.longest_period = std::max(context.scenario.longest_period, signal.period());
}

Signal read_daily(Field field, Dimension dimension, Range range, Context& context) {
  std::vector<Step> steps;
  for (const Field& entry : field.entries()) {
    const std::optional<double> clock = parse_clock(entry.node().key);
    const double value = entry.quantity(dimension, range);
    if (!clock || *clock >= units::day)
      entry.fail("is no time of day", "write the key as \"06:30\", from 00:00 to 23:59");
    if (!clock || std::isnan(value)) continue;
    if (std::any_of(steps.begin(), steps.end(), [&](const Step& step) { return step.start == *clock; })) {
      entry.fail("is given twice", "keep one of the two");
    }
    if (*clock < units::day) steps.push_back({*clock, value});
  }
  if (field.node().children.empty())
    field.fail("has no entries", "write, for example, {\"06:00\": 55 °C, \"22:00\": 45 °C}");
  if (steps.empty()) return not_a_number;
  std::sort(steps.begin(), steps.end(), [](const Step& a, const Step& b) { return a.start < b.start; });
  return on_the_clock(Signal(std::move(steps), units::day), context);
}

/// Where the series stands when the run starts. The first series with a clock sets the run's.
double offset_in_run(const Series& series, Field file, Context& context) {
  if (series.start && context.origin) {
    if (series.utc_offset.has_value() != context.origin_offset.has_value())
      file.warn("is lined up by its clock alone, as only one of the run's files states its offset from UTC");
    const double zones = series.utc_offset && context.origin_offset ? *series.utc_offset - *context.origin_offset : 0;
    return *context.origin - *series.start + zones;
  }
  const bool sets_clock = series.start || (series.start_clock != 0 && !context.origin && context.time_of_week == 0);
  if (!sets_clock) return 0;
  context.origin = series.start;
  context.origin_offset = series.utc_offset;
  context.clock_changes = series.changes_clock;
  context.time_of_week = series.start ? time_of_week(*series.start) : series.start_clock;
  context.clock_moved_late = context.clock_used;
  return 0;
}

void check_hash(Field field, const std::filesystem::path& file, Context& context) {
  if (field.given() && field.text() != context.cache.sha256(file)) {
    field.warn("does not match: the file has changed since this scenario was recorded");
    field.node().kind = Node::Kind::absent;
  }
  if (context.adds_hashes) (void)field.or_default(context.cache.sha256(file));
}

}  // namespace

SeriesOptions read_series_options(Field field, Wanted wanted) {
  const std::vector<std::string> policies{"error", "zero", "interpolate"};
  SeriesOptions options;
  options.wanted = wanted;
  options.column = optional_text(field["column"].about("Of the values: a name, or a number from 1"));
  options.unit = optional_text(field["unit"].about("Of the values, if the header does not say"));
  for (const Field& column :
       field["time"].about("The column of times, a date and an hour column, or none").one_or_more())
    options.time.push_back(column.text());
  options.time_unit = optional_text(field["time_unit"].about("Of a column of elapsed time"));
  const Field step = field["step"].about("The length of a row, or irregular");
  options.irregular = step.is_word("irregular");
  if (step.given() && !options.irregular) options.step = step.quantity(Dimension::time, range::duration);
  options.stamps_at_end =
      optional_choice(field["stamps"].about("Whether a time marks its row's start or end"), "start", "end")
          .value_or(false);
  options.day_first = optional_choice(field["dates"].about("The order in 01/02/2024"), "month-first", "day-first");
  options.decimal_comma = optional_choice(field["decimal"].about("The decimal mark"), "point", "comma");
  if (field["cumulative"].given())
    options.cumulative = field["cumulative"].about("The values are a meter's running total").flag();
  options.delimiter = read_delimiter(field["delimiter"].about("comma, semicolon, tab, space or bar"));
  options.encoding = optional_text(field["encoding"].about("A code page, such as windows-1250"));
  options.sheet = optional_text(field["sheet"].about("Of a workbook: a name, or a number from 1"));
  options.gaps =
      field["gaps"].about("What to do where values are missing").or_default("error").keyword<GapPolicy>(policies);
  if (field["negative"].given())
    options.negative = field["negative"].about("What to do with negative values").keyword<GapPolicy>(policies);
  options.daily_total = optional_text(field["daily_total"].about("What a column of shares are shares of"));
  options.from = optional_text(field["from"].about("Start at this date, or after this time"));
  options.to = optional_text(field["to"].about("End at this date, or after this time"));
  options.repeat = field["repeat"].given() && field["repeat"].about("Start again at the end").flag();
  return options;
}

std::optional<PlacedSeries> read_file_series(Field field, Wanted wanted, Context& context,
                                             const std::optional<LoggedColumn>& logged) {
  Findings& findings = field.findings();
  const std::size_t errors_before = findings.errors.size();
  const std::filesystem::path file =
      field["file"].about("A text table or an .xlsx workbook, relative to this file").file();
  SeriesOptions options = read_series_options(field, wanted);
  if (logged) {
    options.column = logged->name;
    options.as_readings = true;
  }
  const bool by_date =
      !optional_choice(field["align"].about("Line it up with the run by its dates, or by its first row"), "date",
                       "start")
           .value_or(false);
  const bool scales = wanted != Wanted::temperature && field["scale"].given();
  const double scale =
      scales ? field["scale"].about("A factor on the values").quantity(Dimension::number, {0, 1e9}) : 1;
  const Field hash = field["sha256"].about("Warn if the file no longer has this hash");
  if (findings.errors.size() > errors_before || field.node().skipped) return std::nullopt;

  PlacedSeries placed{};
  try {
    placed.series = context.cache.series(file, options);
    check_hash(hash, file, context);
  } catch (const InputError& error) {
    std::error_code ignored;
    const Diagnostic& cause = error.diagnostics().front();
    const std::string place = cause.file + (cause.line > 0 ? fmt::format(":{}", cause.line) : "");
    (logged && std::filesystem::exists(file, ignored) ? logged->field : field["file"])
        .reject(fmt::format("cannot be used: {}{}{}", place, place.empty() ? "" : ": ", cause.message), cause.mend);
    return std::nullopt;
  }
  const Series& series = *placed.series;
  for (const std::string& warning : series.warnings)
    findings.warnings.push_back(printable(file.filename().string()) + ": " + warning);
  placed.factor = series.measure == Measure::mass_flow ? scale / context.scenario.water.density : scale;
  placed.offset = by_date ? offset_in_run(series, field["file"], context) : 0;
  placed.end = options.repeat ? infinity : series.duration - placed.offset;
  if (!options.repeat && (placed.offset < -series.step || placed.end <= 0)) {
    field["file"].fail(fmt::format("starts on {}, and does not cover the run's start on {}",
                                   iso_text(series.start.value_or(0)), iso_text(context.origin.value_or(0))),
                       "give \"align: start\" to ignore its dates, or cut the demand with \"from\"");
    return std::nullopt;
  }
  return placed;
}

Signal read_signal(Field field, Dimension dimension, Range range, Context& context) {
  field.read_as("signal");
  if (!field.is_map()) return field.quantity(dimension, range);
  if (field["daily"].given())
    return read_daily(field["daily"].about("Values by time of day, such as \"06:00\": 55 °C"), dimension, range,
                      context);

  Wanted wanted = dimension == Dimension::flow ? Wanted::flow : Wanted::power;
  if (dimension == Dimension::temperature) wanted = Wanted::temperature;
  const std::optional<PlacedSeries> placed = read_file_series(field, wanted, context);
  if (!placed) return not_a_number;
  Signal signal = placed->signal();
  if (std::isfinite(placed->end)) context.spans.push_back({field["file"], placed->end});
  note_period(signal, context);
  range.excludes_low = false;  // a flow or a power may pause
  for (const double extreme : {signal.lowest(), signal.highest()}) {
    if (range.contains(extreme)) continue;
    field["file"].fail("holds the value " + quantity_text(extreme, dimension) + ", which is out of range here",
                       "check the column and its unit");
    return not_a_number;
  }
  return signal;
}

Signal on_the_clock(const Signal& signal, Context& context) {
  context.clock_used = true;
  note_period(signal, context);
  return signal.starting_at(context.time_of_week);
}

Pulse parse_window(std::string_view text) {
  const std::vector<std::string> ends = split(replaced(replaced(std::string(text), "–", "-"), " to ", "-"), '-');
  const std::optional<double> start = parse_clock(ends.front());
  const std::optional<double> end = parse_clock(ends.back());
  if (ends.size() != 2 || !start || !end || *start >= units::day || *end > units::day || *start == *end) {
    throw BadValue("is " + in_quotes(text) + ", which is no period of the day", "write, for example, \"22:00-06:00\"");
  }
  return {*start, *end - *start + (*end < *start ? units::day : 0), 1};
}

Signal read_windows(Field field, Context& context) {
  if (!field.given()) return 1.0;
  std::vector<Pulse> pulses;
  for (const Field& window : field.one_or_more()) {
    try {
      pulses.push_back(parse_window(window.text()));
    } catch (const BadValue& bad) {
      window.fail(bad.what(), bad.mend);
    }
  }
  // Windows that overlap are still only open once.
  std::vector<Step> steps = Signal::from_pulses(pulses, units::day).steps_until(units::day);
  for (Step& step : steps) step.value = std::min(step.value, 1.0);
  return on_the_clock(Signal(std::move(steps), units::day), context);
}

}  // namespace thermocline
