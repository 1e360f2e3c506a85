#pragma once

#include <fmt/format.h>

#include <cmath>

#include "engine/base/threads.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/report/report.hpp"
#include "tools/shown_units.hpp"

/// What `margin` and `compare` share.
namespace thermocline::cli {

/// Runs a search with the command line's options, and progress on the terminal.
template <class Search>
auto search_with(const Options& options, bool is_one_plant, Search search) {
  Progress progress;
  return search(
      MarginOptions{.vary = options.vary,
                    .solver = options.solver.value_or(Solver::fast),
                    .confirm = options.solver != Solver::fast,
                    .refinements = options.refinements,
                    .progress = [&](std::size_t trial) { progress.show(fmt::format("searching, trial {}", trial)); },
                    .recommend = !options.quick,
                    .threads = available_threads(),
                    .also_ordinary = is_one_plant,
                    .also_without_sun = is_one_plant && options.vary != "weather.sun"});
}

/// Checks that the report can be written, and returns the plant as it is to show it.
inline report::Subject prepare_report(const Options& options, const Document& document) {
  if (options.report.empty()) return {};
  SeriesCache cache;
  const ResolvedScenario resolved = resolve_scenario(document, cache);
  options.check_outputs(cache.files());
  return report::Subject::of(resolved);
}

inline std::string percent_text(std::optional<double> share, int decimals = 1) {
  return share ? fmt::format("{:+.{}f} %", *share / units::percent, decimals) : "–";
}

inline std::string text_or_dash(std::optional<double> value, Dimension dimension) {
  return value ? shown::quantity(*value, dimension) : "–";
}

/// A margin that rests on timing or chance has no decimals to show, unless it is all but none.
inline std::string recommended_margin_text(const MarginResult& margin) {
  const bool is_fine = margin.recommendation->demand == DemandKind::event ||
                       std::abs(margin.recommended_margin().value_or(0)) < units::percent;
  return percent_text(margin.recommended_margin(), is_fine ? 1 : 0);
}

}  // namespace thermocline::cli
