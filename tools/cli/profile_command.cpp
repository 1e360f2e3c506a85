#include <fmt/format.h>

#include <algorithm>

#include "engine/base/strings.hpp"
#include "engine/input/readers/read_signal.hpp"
#include "engine/input/series/option_names.hpp"
#include "engine/input/series/summary.hpp"
#include "engine/output/json.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/report/report.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

Series read_profile(const Options& options) {
  Document document;
  for (const auto& [key, value] : options.series) {
    if (!value.empty()) document.set(key, Node::scalar(value));
  }
  Findings findings;
  SeriesOptions reading = read_series_options(Field(document.root(), findings), Wanted::demand);
  findings.conclude(document.root());
  reading.missing = options.missing;
  for (const std::string& condition : options.where) {
    const std::size_t equals = condition.find('=');
    if (equals == std::string::npos)
      throw InputError("--where " + in_quotes(condition) + " is not of the form COLUMN=VALUE",
                       "write, for example, Unit=kWh");
    reading.where.emplace_back(trimmed(condition.substr(0, equals)), trimmed(condition.substr(equals + 1)));
  }
  const OptionsAsFlags flags;
  return read_series(options.input, reading);
}

std::string bars(const std::array<double, 24>& hours) {
  constexpr std::array<std::string_view, 9> blocks{" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  const double highest = *std::max_element(hours.begin(), hours.end());
  std::string line;
  for (const double amount : hours)
    line += blocks.at(amount > 0 ? static_cast<std::size_t>(1 + 7 * (amount / highest)) : 0);
  return line;
}

void print_profile(const Series& series) {
  const ProfileSummary summary = summarise(series);
  const ShownUnit unit = amount_unit(series);
  const auto amount = [&](double value, int digits) { return shown::amount(value / unit.factor, unit.symbol, digits); };
  say(fmt::format("{} in {}\n", styled(amount(summary.total, 7), Style::bold), duration_text(series.duration)));
  TextTable table("ll");
  table.add({"file", series.format});
  if (!series.columns.front().empty() || !series.columns.back().empty()) table.add({"columns", join(series.columns)});
  table.add({"values", series.value_column + ", in " + printable(series.unit)});
  table.add({"time", series.time_column.empty() ? "from the step" : series.time_column});
  table.add({"span", moment_text(series, 0) + " to " + moment_text(series, series.duration) + " (" +
                         std::string(name_of(series.anchor)) + (series.utc_offset == 0.0 ? ", UTC)" : ")")});
  table.add({"rows", fmt::format("{}, {} {}", series.rows, series.is_regular ? "each of" : "irregular, mostly",
                                 duration_text(series.step))});
  table.add({"gaps", fmt::format("{} ({} missing, {} empty cells, {} negative values)", series.gaps,
                                 duration_text(series.missing_time), series.empty_cells, series.negative_values)});
  table.add({"mean day", fmt::format("{}   0 h |{}| 24 h", amount(summary.mean_day, 4), bars(summary.hours))});
  table.add({"peak hour", amount(summary.peak_hour, 4) + ", from " + moment_text(series, summary.peak_hour_start)});
  table.print();
}

}  // namespace

ExitStatus profile_command(const Options& options) {
  options.check_outputs({});
  const Series series = read_profile(options);
  if (!options.report.empty())
    write_text_file(options.report,
                    report::profile_page(series, std::filesystem::path(options.input).filename().string()));
  present(options.json, to_json(series), [&] { print_profile(series); });
  warn(findings_of(series.warnings));
  warn(findings_of(summarise(series).suspicions));
  return done;
}

}  // namespace thermocline::cli
