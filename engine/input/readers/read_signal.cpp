#include "engine/input/readers/read_signal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_schedule.hpp"
#include "engine/input/readers/read_weather.hpp"

namespace thermocline {

void check_hash(Field field, const std::filesystem::path& file, Context& context) {
  if (field.given() && field.text() != context.cache.sha256(file)) {
    field.warn("does not match: the file has changed since this scenario was recorded");
    field.node().kind = Node::Kind::absent;
  }
  if (context.adds_hashes) (void)field.or_default(context.cache.sha256(file));
}

void reject_file(Field field, const InputError& error) {
  const Diagnostic& cause = error.diagnostics().front();
  const std::string place = cause.file + (cause.line > 0 ? fmt::format(":{}", cause.line) : "");
  field.reject(fmt::format("cannot be used: {}{}{}", place, place.empty() ? "" : ": ", cause.message), cause.mend);
}

Signal signal_in_run(const PlacedSeries& placed, Field file, Context& context) {
  Signal signal = placed.signal();
  if (std::isfinite(placed.end)) {
    context.spans.push_back({file, placed.end});
  } else {
    note_period(signal, placed.one_pass(), context);
  }
  return signal;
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
  const Field align = field["align"].about("Line it up with the run by its dates, or by its first row");
  Alignment alignment{.file = field["file"], .is_cut = !options.from.empty(), .is_demand = wanted == Wanted::demand};
  if (align.given()) alignment.by_date = align.choice({"date", "start"}) == 0U;
  const bool scales = wanted != Wanted::temperature && field["scale"].given();
  const double scale =
      scales ? field["scale"].about("A factor on the values").quantity(Dimension::number, {0, 1e9}) : 1;
  const Field hash = field["sha256"].about("Warn if the file no longer has this hash");
  if (findings.errors.size() > errors_before || field.node().skipped) return std::nullopt;

  std::shared_ptr<const Series> series;
  try {
    series = context.cache.series(file, options);
    check_hash(hash, file, context);
  } catch (const InputError& error) {
    std::error_code ignored;
    reject_file(logged && std::filesystem::exists(file, ignored) ? logged->field : field["file"], error);
    return std::nullopt;
  }
  for (const std::string& warning : series->warnings)
    findings.warnings.push_back(Finding(warning).about(printable(file.filename().string())));
  std::optional<PlacedSeries> placed = place_series(series, alignment, context);
  if (placed) placed->factor = series->measure == Measure::mass_flow ? scale / context.scenario.water.density : scale;
  return placed;
}

Signal read_signal(Field field, Dimension dimension, Range range, Context& context) {
  field.read_as(dimension == Dimension::temperature ? "temperature"
                                                    : (dimension == Dimension::number ? "price" : "signal"));
  std::optional<Signal> signal = dimension == Dimension::temperature ? read_weather_word(field, context) : std::nullopt;
  if (!signal && !field.is_map()) return field.quantity(dimension, range);
  if (!signal) {
    if (const std::optional<Signal> schedule = read_schedule(field, dimension, range, context)) return *schedule;
    Wanted wanted = dimension == Dimension::flow ? Wanted::flow : Wanted::power;
    if (dimension == Dimension::temperature) wanted = Wanted::temperature;
    if (dimension == Dimension::number) wanted = Wanted::price;
    const std::optional<PlacedSeries> placed = read_file_series(field, wanted, context);
    if (!placed) return not_a_number;
    signal = signal_in_run(*placed, field["file"], context);
  }
  range.excludes_low = false;  // a flow or a power may pause
  for (const double extreme : {signal->lowest(), signal->highest()}) {
    if (range.contains(extreme) || std::isnan(extreme)) continue;
    (field.is_map() ? field["file"] : field)
        .fail("holds the value " + quantity_text(extreme, dimension) + ", which is out of range here",
              field.is_map() ? "check the column and its unit" : "give a temperature that water can have");
    return not_a_number;
  }
  return *signal;
}

}  // namespace thermocline
