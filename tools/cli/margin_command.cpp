#include <fmt/core.h>

#include "engine/output/json.hpp"
#include "engine/search/compare.hpp"
#include "engine/text/quantity.hpp"
#include "engine/text/strings.hpp"
#include "tools/cli/options.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/report/report.hpp"

namespace thermocline::cli {
namespace {

/// Runs a search with the command line's options, and progress on the terminal.
template <class Search>
auto search_with(const Options& options, Search search) {
  Progress progress;
  return search(
      MarginOptions{.vary = options.vary,
                    .solver = options.solver.value_or(Solver::fast),
                    .confirm = options.solver != Solver::fast,
                    .refinements = options.refinements,
                    .progress = [&](std::size_t trial) { progress.show(fmt::format("searching, trial {}", trial)); }});
}

/// Checks that the report can be written, and returns the scenario as it is to show it.
std::string prepare_report(const Options& options, const Document& document) {
  if (options.report.empty()) return {};
  SeriesCache cache;
  const ResolvedScenario resolved = resolve_scenario(document, cache);
  options.check_outputs(cache.files());
  return to_yaml(resolved.document.root());
}

std::string percent_text(std::optional<double> share) {
  return share ? fmt::format("{:+.1f} %", *share / units::percent) : "–";
}

std::string text_or_dash(std::optional<double> value, Dimension dimension) {
  return value ? quantity_text(*value, dimension) : "–";
}

void print_margin(const MarginResult& margin) {
  const auto text = [&](double value) { return quantity_text(value, margin.dimension, 5); };
  const std::string lead =
      fmt::format("{}  {} is {}", verdict_word(margin.holds), printable(margin.vary), text(margin.given));
  if (!margin.fails_at) {
    say(lead + "; " + margin.reason);
    return;
  }
  say(fmt::format("{}, and {} is required: a margin of {}", lead, styled(text(*margin.required), Style::bold),
                  percent_text(margin.margin())));
  say(fmt::format("       {} fails; {}, in {} trials", text(*margin.fails_at),
                  margin.confirmed ? "both sides confirmed by cvode" : "by fast alone", margin.trials.size()));
  if (margin.holds && margin.given < *margin.fails_at)
    say("       the given value holds only by its thermostat's lucky timing");
  if (margin.grids.empty()) return;
  say();
  TextTable table("rr");
  table.header({"nodes", "required"});
  for (const GridResult& grid : margin.grids)
    table.add({std::to_string(grid.nodes), text_or_dash(grid.required, margin.dimension)});
  table.print();
  if (margin.grid_error) {
    say(fmt::format("\nThe grid error at {} nodes is about {}.", margin.grids.front().nodes,
                    quantity_text(*margin.grid_error, margin.dimension, 2)));
  }
}

void print_comparison(const Comparison& comparison) {
  const auto holding = std::count_if(comparison.rows.begin(), comparison.rows.end(),
                                     [](const ComparedDesign& row) { return row.verdict.holds; });
  say(fmt::format("{} of {} designs hold for {}\n", holding, comparison.rows.size(),
                  styled(printable(comparison.name), Style::bold)));
  TextTable table("lrrlrrrr");
  table.header({"design", "volume", "power", "verdict", "shortfall", "required", "margin", "standing loss"});
  for (const ComparedDesign& row : comparison.rows) {
    table.add(
        {printable(row.name), text_or_dash(row.volume, Dimension::volume), text_or_dash(row.power, Dimension::power),
         verdict_word(row.verdict.holds), fmt::format("{:.1f} K", row.shortfall()),
         row.margin.required == 0.0 ? "any" : text_or_dash(row.margin.required, row.margin.dimension),
         percent_text(row.margin.margin()), row.standing_loss ? fmt::format("{:.0f} W", *row.standing_loss) : "–"});
  }
  table.print();
  for (const ComparedDesign& row : comparison.rows) {
    if (!row.margin.reason.empty()) say(fmt::format("  {}: {}", printable(row.name), row.margin.reason));
  }
  if (comparison.skipped.empty()) return;
  say("\nNot applied (a rule's inputs go under \"building\"):");
  TextTable skipped("ll");
  for (const SkippedRule& rule : comparison.skipped) skipped.add({printable(rule.name), rule.reason});
  skipped.print();
}

}  // namespace

ExitStatus margin_command(const Options& options) {
  const Document document = options.document();
  const std::string inputs = prepare_report(options, document);
  const MarginResult margin =
      search_with(options, [&](const MarginOptions& search) { return find_margin(document, search); });
  options.json ? say(to_json(margin)) : print_margin(margin);
  warn(margin.warnings);
  if (!options.report.empty()) write_text_file(options.report, report::margin_page(to_json(margin), inputs));
  return options.status(margin.holds);
}

ExitStatus compare_command(const Options& options) {
  const Document document = options.document();
  const std::string inputs = prepare_report(options, document);
  const Comparison comparison =
      search_with(options, [&](const MarginOptions& search) { return compare(document, search); });
  options.json ? say(to_json(comparison)) : print_comparison(comparison);
  warn(comparison.warnings);
  if (!options.report.empty()) write_text_file(options.report, report::comparison_page(to_json(comparison), inputs));
  bool all_hold = !comparison.rows.empty();
  for (const ComparedDesign& row : comparison.rows) {
    for (const std::string& warning : row.warnings) warn({row.name + ": " + warning});
    all_hold = all_hold && row.verdict.holds;
  }
  return options.status(all_hold);
}

}  // namespace thermocline::cli
