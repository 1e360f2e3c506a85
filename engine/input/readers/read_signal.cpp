#include "engine/input/readers/read_signal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/base/calendar.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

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
  const Field align = field["align"].about("Line it up with the run by its dates, or by its first row");
  const bool by_date = !align.given() || align.choice({"date", "start"}) == 0U;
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
