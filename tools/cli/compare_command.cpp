#include <algorithm>

#include "engine/base/strings.hpp"
#include "engine/output/json.hpp"
#include "engine/questions/compare/compare.hpp"
#include "tools/cli/search.hpp"

namespace thermocline::cli {
namespace {

std::string needed_text(std::optional<double> value, Dimension dimension, int digits) {
  if (!value) return "none";
  return *value == 0 ? "any" : shown::quantity(*value, dimension, digits);
}

void print_comparison(const Comparison& comparison, bool recommends) {
  const auto holding = std::count_if(comparison.rows.begin(), comparison.rows.end(),
                                     [](const ComparedDesign& row) { return row.margin.is_enough(); });
  say(fmt::format("{} of {} designs hold for {}, with {}", holding, comparison.rows.size(),
                  styled(printable(comparison.name), Style::bold), construction_text(comparison.construction)));
  if (!comparison.rows.empty()) say_demand(comparison.rows.front().margin.demand);
  if (recommends && !comparison.rows.empty())
    say("a recommended size " + comparison.rows.front().margin.recommendation->basis);
  say();
  TextTable table("lrrlrrrrrr");
  std::vector<std::string> header{"design",   "volume", "power",     "verdict",
                                  "required", "margin", "shortfall", "standing loss"};
  if (recommends) {
    header[4] = "recommended";
    header.insert(header.begin() + 6, "required");
  }
  header.insert(header.begin() + 4, "by plant");
  table.header(header);
  for (const ComparedDesign& row : comparison.rows) {
    const MarginResult& margin = row.margin;
    std::vector<std::string> cells{
        printable(row.name) + (row.is_outside_range ? " *" : ""), text_or_dash(row.volume, Dimension::volume),
        text_or_dash(row.power, Dimension::power), verdict_word(margin.is_enough()), percent_text(row.plant_margin, 0)};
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
  say("\n  by plant: the margin of store and source together; the next is that of the store at its own power");
  if (std::any_of(comparison.rows.begin(), comparison.rows.end(),
                  [](const Design& row) { return row.is_outside_range; }))
    say("  * is used outside the range that its source states");
  for (const ComparedDesign& row : comparison.rows) {
    if (!row.margin.reason.empty()) say(fmt::format("  {}: {}", printable(row.name), shown::text(row.margin.why)));
  }
  if (comparison.skipped.empty()) return;
  say("\nNot applied (a rule's inputs go under \"building\"):");
  TextTable skipped("ll");
  for (const SkippedRule& rule : comparison.skipped) skipped.add({printable(rule.name), rule.reason});
  skipped.print();
}

}  // namespace

ExitStatus compare_command(const Options& options) {
  const Document document = options.document();
  const report::Subject subject = prepare_report(options, document);
  const Comparison comparison =
      search_with(options, false, [&](const MarginOptions& search) { return compare(document, search); });
  present(options.json, to_json(comparison), [&] { print_comparison(comparison, !options.quick); });
  warn(comparison.findings);
  if (!options.report.empty())
    write_text_file(options.report, report::comparison_page(to_json(comparison, shown::in_chosen_units), subject));
  bool all_hold = !comparison.rows.empty();
  for (const ComparedDesign& row : comparison.rows) {
    warn(row.findings, row.name + ": ");
    all_hold = all_hold && row.margin.is_enough();
  }
  return options.status(all_hold);
}

}  // namespace thermocline::cli
