#include <fmt/format.h>

#include <cmath>

#include "engine/base/amounts.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/threads.hpp"
#include "engine/output/json.hpp"
#include "engine/questions/design/choices.hpp"
#include "engine/questions/design/design.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/report/report.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

std::string money(double amount) { return fmt::format("{:.{}f}", amount, std::abs(amount) < 100 ? 2 : 0); }

void print_selections(const std::string& title, const std::vector<Selection>& selections) {
  if (selections.empty()) return;
  say("\n" + title);
  TextTable table(std::string(selections.front().values.size() + 3, 'r'));
  std::vector<std::string> header;
  for (const auto& [path, value] : selections.front().values) header.push_back(printable(path));
  header.insert(header.end(), {"price", "a year", "cost"});
  table.header(header);
  for (const Selection& selection : selections) {
    std::vector<std::string> cells;
    for (const auto& [path, value] : selection.values) cells.push_back(shown::text(as_written(value)));
    cells.insert(cells.end(), {money(selection.price), selection.yearly_cost ? money(*selection.yearly_cost) : "–",
                               money(selection.cost)});
    table.add(cells);
  }
  table.print();
}

void print_design(const DesignResult& design) {
  if (!design.best) {
    say(verdict_word(false) + "  no choice holds; " + shown::text(design.why));
    return;
  }
  const MarginResult& margin = *design.margin;
  std::vector<std::string> values;
  for (const auto& [path, value] : design.best->values)
    values.push_back(printable(path) + " " + styled(shown::text(as_written(value)), Style::bold));
  say(fmt::format("{}  the cheapest design costs {}: {}", verdict_word(true),
                  styled(money(design.best->cost), Style::bold), join(values)));
  say(fmt::format("       it {}", margin.recommendation->basis));
  if (margin.recommended() > 0) {
    say(fmt::format("       {} is recommended for it; confirmed by cvode, with {}",
                    shown::quantity(*margin.recommended(), margin.dimension, 6),
                    construction_text(margin.construction)));
  }
  say_demand(margin.demand);
  std::vector<Selection> confirmed{*design.best};
  confirmed.insert(confirmed.end(), design.runners_up.begin(), design.runners_up.end());
  print_selections("The winner and the runners-up, all confirmed:", confirmed);
  if (design.front.size() > 1) print_selections("The least power at each volume, to some per cent:", design.front);
}

/// The winner, or else the plant with the last offer of each choice.
report::Subject subject_of(const Document& document, const Options& options, const DesignResult& design,
                           SeriesCache& cache) {
  const DesignPlan plan(document, options.assignments);
  std::vector<Offer> offers;
  for (const Choice& choice : plan.choices()) offers.push_back(choice.offers.back());
  Document plant = plan.scenario_with(offers);
  for (const auto& [path, value] : design.best.value_or(Selection()).values)
    plant.set(fmt::format("{}={}", path, value));
  report::Subject subject;
  try {
    subject = report::Subject::of(resolve_scenario(std::move(plant), cache));
  } catch (const InputError&) {
    // Those last offers need not go together; the page then has no drawing.
  }
  subject.inputs = to_yaml(document.root());
  return subject;
}

}  // namespace

ExitStatus design_command(const Options& options) {
  const Document document = options.written();
  SeriesCache cache;
  DesignOptions search{options.assignments, options.threads > 0 ? options.threads : available_threads()};
  options.check_outputs(design_inputs(document, search, cache));
  const DesignResult design = [&] {
    Progress progress;
    search.progress = [&](const std::string& stage) { progress.show(stage); };
    return find_design(document, search, cache);
  }();
  if (!options.report.empty())
    write_text_file(options.report, report::design_page(to_json(design, shown::in_chosen_units),
                                                        subject_of(document, options, design, cache)));
  present(options.json, to_json(design), [&] { print_design(design); });
  warn(design.findings);
  return options.status(design.best.has_value());
}

}  // namespace thermocline::cli
