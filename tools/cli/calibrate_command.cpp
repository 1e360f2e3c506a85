#include <fmt/format.h>

#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/threads.hpp"
#include "engine/output/json.hpp"
#include "engine/questions/calibrate/calibrate.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

std::string kelvin(std::optional<double> error) { return error ? shown::fixed(*error, "K", 2) : "–"; }

/// With the digits that its uncertainty leaves.
std::vector<std::string> cells_of(const FittedValue& value) {
  ShownUnit unit = shown_unit(value.dimension);
  if (value.dimension == Dimension::length && value.to <= 0.2) unit = {"mm", units::millimetre};
  const shown::Conversion change = shown::conversion(unit.symbol);
  const double scale = change.factor / unit.factor;
  const double spread = std::clamp(value.uncertainty, 1e-5 * (value.to - value.from), value.to - value.from);
  const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(spread * scale))), 0, 9);
  return {printable(value.path), fmt::format("{:.{}f}", change(value.value / unit.factor), decimals),
          std::isinf(value.uncertainty) ? "± any" : fmt::format("± {:.{}f}", value.uncertainty * scale, decimals),
          std::string(change.to), value.is_on_bound ? "on its bound" : ""};
}

void print_calibration(const Calibration& calibration) {
  say(fmt::format("{}  the fitted runs are {} from their measurements{}\n", styled("FITTED", Style::bold),
                  styled(kelvin(calibration.rms), Style::bold),
                  calibration.check_rms ? ", and the checks " + kelvin(calibration.check_rms) : ""));
  TextTable values("lrlll");
  values.header({"value", "fitted", "95 %"});
  for (const FittedValue& value : calibration.values) values.add(cells_of(value));
  values.print();
  say();
  TextTable runs("llrrr");
  runs.header({"run", "", "at the start", "fitted", "supply"});
  for (const ScoredRun& run : calibration.runs)
    runs.add({printable(run.name), run.is_check ? "check" : "", kelvin(run.start_rms), kelvin(run.rms),
              kelvin(run.supply_rms)});
  runs.print();
  say(fmt::format("\n  RMS errors, after {} trials; {}", calibration.trials,
                  construction_text(calibration.construction)));
}

/// Makes the files that a scenario names relative to the folder that it is written to.
void move_files(Node& node, const std::filesystem::path& from, const std::filesystem::path& to) {
  for (Node& child : node.children) move_files(child, from, to);
  if (node.kind != Node::Kind::scalar || !same_keyword(node.key, "file")) return;
  if (std::filesystem::path(node.text).is_relative())
    node.text = std::filesystem::proximate(from / node.text, to).string();
}

}  // namespace

ExitStatus calibrate_command(const Options& options) {
  const Document document = options.document();
  SeriesCache cache;
  const std::vector<std::string> inputs = calibration_inputs(document, cache);
  options.check_outputs(inputs);
  Calibration calibration = [&] {
    Progress progress;
    const auto show = [&](std::size_t trial, double error) {
      progress.show(fmt::format("fitting, trial {}{}", trial, std::isinf(error) ? "" : ", at best " + kelvin(error)));
    };
    return calibrate(document, {options.solver, options.threads > 0 ? options.threads : available_threads(), show},
                     cache);
  }();
  if (!options.output.empty()) {
    const auto folder_of = [](const std::string& file) { return std::filesystem::absolute(file).parent_path(); };
    move_files(calibration.scenario.root(), folder_of(inputs.front()), folder_of(options.output));
    write_text_file(options.output, to_yaml(calibration.scenario.root()) + "\n");
  }
  present(options.json, to_json(calibration), [&] { print_calibration(calibration); });
  warn(calibration.findings);
  return done;
}

}  // namespace thermocline::cli
