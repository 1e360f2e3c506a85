#include <fmt/format.h>

#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/threads.hpp"
#include "engine/output/json.hpp"
#include "engine/questions/compare/compare.hpp"
#include "engine/questions/margin/curve.hpp"
#include "tools/cli/options.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/report/report.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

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
report::Subject prepare_report(const Options& options, const Document& document) {
  if (options.report.empty()) return {};
  SeriesCache cache;
  const ResolvedScenario resolved = resolve_scenario(document, cache);
  options.check_outputs(cache.files());
  return report::Subject::of(resolved);
}

std::string percent_text(std::optional<double> share, int decimals = 1) {
  return share ? fmt::format("{:+.{}f} %", *share / units::percent, decimals) : "–";
}

std::string text_or_dash(std::optional<double> value, Dimension dimension) {
  return value ? shown::quantity(*value, dimension) : "–";
}

std::string lead_of(const MarginResult& margin) {
  return fmt::format("{}  {} is {}", verdict_word(margin.is_enough()), printable(margin.vary),
                     shown::quantity(margin.given, margin.dimension, 5));
}

/// A value that fails although it is the larger has no margin to speak of.
std::string margin_clause(const MarginResult& margin, double needed, const std::string& figure) {
  return !margin.is_enough() && margin.given > needed ? "the given value fails all the same" : "a margin of " + figure;
}

std::string confirmation_of(const MarginResult& margin) {
  return margin.confirmed ? "confirmed by cvode" : "by fast alone";
}

void print_required(const MarginResult& margin) {
  const auto text = [&](double value) { return shown::quantity(value, margin.dimension, 5); };
  if (!margin.fails_at) {
    say(lead_of(margin) + "; " + shown::prose(margin.reason));
    return;
  }
  say(fmt::format("{}, and {} is required in this one run: {}", lead_of(margin),
                  styled(text(*margin.required), Style::bold),
                  margin_clause(margin, *margin.required, percent_text(margin.margin()))));
  say(fmt::format("       {} fails; {}, in {} trials", text(*margin.fails_at), confirmation_of(margin),
                  margin.trials.size()));
  if (margin.holds && margin.given < *margin.fails_at)
    say("       the given value holds only by its thermostat's lucky timing");
}

std::string size_text(double value, Dimension dimension) { return shown::quantity(value, dimension, 6); }

std::string range_text(const SizeRange& size, Dimension dimension) {
  const std::string low = size_text(size.low, dimension);
  return low.substr(0, low.find(' ')) + " to " + size_text(size.high, dimension);
}

/// A margin that rests on timing or chance has no decimals to show, unless it is all but none.
std::string recommended_margin_text(const MarginResult& margin) {
  const bool is_fine = margin.recommendation->demand == DemandKind::event ||
                       std::abs(margin.recommended_margin().value_or(0)) < units::percent;
  return percent_text(margin.recommended_margin(), is_fine ? 1 : 0);
}

void print_allowances(const MarginResult& margin) {
  const Recommendation& found = *margin.recommendation;
  const shown::Conversion unit = shown::conversion(margin.dimension);
  const double scale = std::max(found.size->value, margin.required.value_or(0)) * unit.factor;
  const int decimals = std::clamp(3 - static_cast<int>(std::floor(std::log10(scale))), 0, 9);
  const auto figure = [&](double value) { return fmt::format("{:.{}f} {}", value, decimals, unit.to); };
  TextTable table("lrl");
  table.add({"required in this one run", margin.required ? figure(unit(*margin.required)) : "–",
             margin.fails_at ? confirmation_of(margin) : shown::prose(margin.reason)});
  for (const Allowance& allowance : found.allowances) {
    if (std::abs(allowance.amount * unit.factor) >= std::pow(10.0, -decimals) / 2)
      table.add({allowance.cause, (allowance.amount > 0 ? "+" : "") + figure(allowance.amount * unit.factor)});
  }
  table.add({"recommended", figure(unit(found.size->value)),
             found.size->low < found.size->high ? "range " + range_text(*found.size, margin.dimension) : ""});
  table.print();
}

void print_reliabilities(const MarginResult& margin) {
  const Recommendation& found = *margin.recommendation;
  say();
  TextTable table("rrl");
  table.header({"days that hold", "size", fmt::format("95 % interval, from {} days", found.sampled_days)});
  for (const ReliableSize& row : found.by_reliability) {
    table.add({shown::quantity(row.reliability, Dimension::share, 6),
               row.size ? size_text(row.size->value, margin.dimension) : "none",
               row.size ? range_text(*row.size, margin.dimension) : ""});
  }
  table.print();
}

void print_recommended(const MarginResult& margin) {
  const Recommendation& found = *margin.recommendation;
  if (!found.size) {
    say(lead_of(margin) + "; " + shown::prose(margin.reason));
    if (margin.required > 0)
      say(fmt::format("       this one run alone would get by with {}",
                      shown::quantity(*margin.required, margin.dimension)));
  } else if (found.size->value == 0) {
    say(lead_of(margin) + "; " + shown::prose(margin.required == 0.0 ? margin.reason : "any size " + found.basis));
  } else {
    say(fmt::format("{}, and {} is recommended: {}", lead_of(margin),
                    styled(size_text(found.size->value, margin.dimension), Style::bold),
                    margin_clause(margin, found.size->value, recommended_margin_text(margin))));
    say("       that size " + found.basis);
    if (margin.holds != margin.is_enough()) {
      say(margin.holds ? "       the given size gets through this one run, but not through all that may come"
                       : "       the given size does go cold in this one run");
    }
    say();
    print_allowances(margin);
  }
  if (std::any_of(found.by_reliability.begin(), found.by_reliability.end(),
                  [](const ReliableSize& row) { return row.size && row.size->value > 0; })) {
    print_reliabilities(margin);
  }
}

void print_construction(const MarginResult& margin) {
  if (margin.construction.empty()) return;
  std::string text = "\n  this assumes " + construction_text(margin.construction);
  if (const auto& size = margin.if_ordinary) {
    text += std::isinf(*size) ? "; with ordinary tanks, as they are sold, no size lasts"
                              : "; ordinary tanks, as they are sold, need about " +
                                    styled(size_text(*size, margin.dimension), Style::bold);
  }
  say(text);
}

void print_margin(const MarginResult& margin) {
  margin.recommendation ? print_recommended(margin) : print_required(margin);
  print_construction(margin);
  if (const auto& dark = margin.without_sun) {
    const std::optional<double> size = margin.recommendation ? dark->recommended : dark->required;
    std::string need = size ? "any size holds" : "no size holds";
    if (size > 0) need = "it needs " + styled(size_text(*size, margin.dimension), Style::bold);
    say("  this counts on the weather file's sun; with no sun at all, " + need);
  }
  if (margin.grids.empty()) return;
  say();
  TextTable table("rr");
  table.header({"nodes", "required"});
  for (const GridResult& grid : margin.grids)
    table.add({std::to_string(grid.nodes), text_or_dash(grid.required, margin.dimension)});
  table.print();
  if (margin.grid_error) {
    say(fmt::format("\nThe grid error at {} nodes is about {}.", margin.grids.front().nodes,
                    shown::quantity(*margin.grid_error, margin.dimension, 2)));
  }
}

std::string needed_text(std::optional<double> value, Dimension dimension, int digits) {
  if (!value) return "none";
  return *value == 0 ? "any" : shown::quantity(*value, dimension, digits);
}

void print_comparison(const Comparison& comparison, bool recommends) {
  const auto holding = std::count_if(comparison.rows.begin(), comparison.rows.end(),
                                     [](const ComparedDesign& row) { return row.margin.is_enough(); });
  say(fmt::format("{} of {} designs hold for {}, with {}", holding, comparison.rows.size(),
                  styled(printable(comparison.name), Style::bold), construction_text(comparison.construction)));
  if (recommends && !comparison.rows.empty())
    say("a recommended size " + comparison.rows.front().margin.recommendation->basis);
  say();
  TextTable table("lrrlrrrrr");
  std::vector<std::string> header{"design",   "volume", "power",     "verdict",
                                  "required", "margin", "shortfall", "standing loss"};
  if (recommends) {
    header[4] = "recommended";
    header.insert(header.begin() + 6, "required");
  }
  table.header(header);
  for (const ComparedDesign& row : comparison.rows) {
    const MarginResult& margin = row.margin;
    std::vector<std::string> cells{printable(row.name), text_or_dash(row.volume, Dimension::volume),
                                   text_or_dash(row.power, Dimension::power), verdict_word(margin.is_enough())};
    if (recommends)
      cells.insert(cells.end(),
                   {needed_text(margin.recommended(), margin.dimension, 6), recommended_margin_text(margin)});
    cells.push_back(needed_text(margin.required, margin.dimension, 4));
    if (!recommends) cells.push_back(percent_text(margin.margin()));
    cells.push_back(shown::fixed(row.shortfall(), "K"));
    cells.push_back(row.standing_loss ? shown::fixed(*row.standing_loss, "W", 0) : "–");
    table.add(cells);
  }
  table.print();
  for (const ComparedDesign& row : comparison.rows) {
    if (!row.margin.reason.empty()) say(fmt::format("  {}: {}", printable(row.name), shown::prose(row.margin.reason)));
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
  const report::Subject subject = prepare_report(options, document);
  const MarginResult margin =
      search_with(options, true, [&](const MarginOptions& search) { return find_margin(document, search); });
  present(options.json, to_json(margin), [&] { print_margin(margin); });
  warn(margin.warnings);
  if (!options.report.empty()) {
    const std::vector<CurvePoint> curve =
        search_with(options, true, [&](const MarginOptions& search) { return margin_curve(document, margin, search); });
    write_text_file(options.report, report::margin_page(margin, curve, subject));
  }
  return options.status(margin.holds && margin.is_enough());
}

ExitStatus compare_command(const Options& options) {
  const Document document = options.document();
  const report::Subject subject = prepare_report(options, document);
  const Comparison comparison =
      search_with(options, false, [&](const MarginOptions& search) { return compare(document, search); });
  present(options.json, to_json(comparison), [&] { print_comparison(comparison, !options.quick); });
  warn(comparison.warnings);
  if (!options.report.empty()) write_text_file(options.report, report::comparison_page(to_json(comparison), subject));
  bool all_hold = !comparison.rows.empty();
  for (const ComparedDesign& row : comparison.rows) {
    warn(row.warnings, row.name + ": ");
    all_hold = all_hold && row.verdict.holds && row.margin.is_enough();
  }
  return options.status(all_hold);
}

}  // namespace thermocline::cli
