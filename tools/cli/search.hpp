#pragma once

#include <fmt/format.h>

#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/threads.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/report/report.hpp"
#include "tools/shown_units.hpp"

/// What `margin` and `compare` share.
namespace thermocline::cli {

/// What an interrupted search has found so far, in words.
inline std::string progress_text(const SearchProgress& got) {
  std::string text = "interrupted";
  for (const auto& [name, bracket] :
       {std::pair("in this one run", got.required), {"in the long run, unchecked", got.recommended}}) {
    std::vector<std::string> ends;
    if (bracket.fails_at) ends.push_back(shown::quantity(*bracket.fails_at, got.dimension) + " fails");
    if (bracket.holds_at) ends.push_back(shown::quantity(*bracket.holds_at, got.dimension) + " holds");
    if (!ends.empty()) text += fmt::format("\n  {}, {}", name, join(ends, " and "));
  }
  return text;
}

/// Runs a search with the command line's options, and progress on the terminal.
template <class Search>
auto search_with(const Options& options, bool is_one_plant, Search search) {
  Progress progress;
  SearchProgress got;
  MarginOptions asked{.vary = options.vary,
                      .solver = options.solver.value_or(Solver::fast),
                      .confirm = options.solver != Solver::fast,
                      .refinements = options.refinements,
                      .recommend = !options.quick,
                      .threads = options.threads > 0 ? options.threads : available_threads(),
                      .also_ordinary = is_one_plant,
                      .also_without_sun = is_one_plant && options.vary != "weather.sun"};
  if (!is_one_plant) {
    asked.progress = [&](std::size_t trial) { progress.show(fmt::format("searching, trial {}", trial)); };
    return search(asked);
  }
  asked.report = [&](const SearchProgress& now) {
    constexpr std::array labels{"searching this one run", "searching the long run", "searching: the check",
                                "searching variants"};
    got = now;
    progress.show(now.share, labels.at(static_cast<std::size_t>(now.stage)));
  };
  try {
    return search(asked);
  } catch (const Interrupted&) {
    throw Interrupted(progress_text(got));
  }
}

/// Checks that the report can be written, and returns the plant as it is to show it.
inline report::Subject prepare_report(const Options& options, const Document& document) {
  if (options.report.empty() && options.output.empty() && options.csv.empty()) return {};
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
