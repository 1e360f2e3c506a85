#include "engine/questions/compare/compare.hpp"

#include <fmt/format.h>

#include <exception>

#include "engine/base/amounts.hpp"
#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/base/threads.hpp"
#include "engine/questions/margin/recommend.hpp"
#include "engine/questions/margin/varied.hpp"
#include "engine/simulation/run/simulate.hpp"
#include "models/tank/envelope.hpp"

namespace thermocline {
namespace {

/// Of the volume, or of the power where there is no store.
MarginResult margin_of(const Design& design, const Document& document, const Scenario& scenario, MarginOptions options,
                       SeriesCache& cache) {
  options.vary = design.loop_tank ? "tanks.0.volume" : usual_path(document, scenario);
  return find_margin(document, options, cache);
}

/// It keeps to the side of the verdict, which is the closer search's.
std::optional<double> margin_by_plant(const Document& document, const MarginResult& margin, MarginOptions options,
                                      SeriesCache& cache) {
  if (margin.dimension != Dimension::volume) return options.recommend ? margin.recommended_margin() : margin.margin();
  options.vary = whole_plant;
  const Family family(document, options, cache);
  std::optional<double> factor;
  if (options.recommend) {
    factor = rough_size(family, 1);
  } else if (const Rung found = find_required(family, false).threshold; family.reach().is_inside(found)) {
    factor = value_at(found);
  }
  if (!(factor > 0)) return std::nullopt;
  return margin.is_enough() ? std::max(1 / *factor - 1, 0.0) : std::min(1 / *factor - 1, -0.001);
}

ComparedDesign try_design(const Design& design, const Document& document, std::size_t heater,
                          const MarginOptions& options, SeriesCache& cache) {
  const Scenario scenario = read_scenario(document, cache);
  RunOptions run{.solver = options.confirm ? Solver::cvode : options.solver};
  if (options.progress) run.progress = [&](double) { options.progress(0); };
  ComparedDesign row{design, simulate(scenario, run).verdict, margin_of(design, document, scenario, options, cache),
                     std::nullopt};
  row.plant_margin = margin_by_plant(document, row.margin, options, cache);
  if (!scenario.has_store()) return row;
  row.standing_loss = 0;
  for (const Tank& tank : scenario.stores())
    *row.standing_loss += static_cast<double>(tank.count) * tank.ua * standing_loss_difference;
  if (const auto& loop = design.loop_tank) {
    heater = 0;
    add_warning(
        row,
        Finding("its plant has this one heater, and a {} tank of {} with an element of {}; the margin is the store's",
                {loop->is_in_series ? "swing" : "parallel loop", amount(loop->volume, Dimension::volume),
                 amount(loop->power, Dimension::power)}));
  }
  if (!design.power || design.is_the_plant_itself || is_inline(scenario.heaters[heater].via)) return row;
  if (const double heat = heat_into_cold_store(scenario, heater); *design.power > heat / 0.95) {
    add_warning(row, Finding("the plant passes only {} of this power, even into a cold store",
                             {amount(heat, Dimension::power, 3)}));
  }
  return row;
}

}  // namespace

Comparison compare(const Document& document, const MarginOptions& options) {
  SeriesCache cache;
  const ResolvedScenario resolved = resolve_scenario(document, cache);
  const Scenario& scenario = resolved.scenario;
  if (scenario.demand.taps.empty())
    throw InputError("the scenario draws no water, so there is nothing to compare", "add a demand");
  const DesignList list = list_designs(resolved, cache);

  std::vector<std::optional<ComparedDesign>> rows(list.designs.size());
  std::vector<std::string> refusals(rows.size());
  for_each_in_parallel(rows.size(), options.threads, [&](std::size_t i) {
    try {
      rows[i] = try_design(list.designs[i], with_design(document, scenario, list.heater, list.designs[i]), list.heater,
                           options, cache);
    } catch (const InputError& error) {
      if (error.diagnostics().front().is_malformed) throw;
      refusals[i] = "does not fit the plant: " + error.diagnostics().front().message;
    }
  });

  Comparison comparison{scenario.name, {}, list.skipped, scenario.warnings, scenario.construction(), scenario.findings};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!rows[i]) {
      comparison.skipped.push_back({list.designs[i].name, refusals[i]});
      continue;
    }
    ComparedDesign& row = comparison.rows.emplace_back(*std::move(rows[i]));
    add_warnings(row, search_findings(row.margin, scenario));
  }
  const Via& via = scenario.heaters[list.heater].via;
  if (scenario.has_store() && (std::holds_alternative<ViaCoil>(via) || std::holds_alternative<ViaExchanger>(via))) {
    add_warning(comparison,
                "each design sets the source's power, but the coil or exchanger stays as given, and may pass less");
  }
  if (!options.recommend && scenario.demand.is_random())
    add_warning(comparison, "these verdicts rest on one seed's draws; leave out --quick before you rely on them");
  if (scenario.heaters.size() > 1) {
    add_warning(comparison, fmt::format("each store's power is that of {}; the other heaters stay, and help",
                                        in_quotes(scenario.heaters[list.heater].name)));
  }
  return comparison;
}

}  // namespace thermocline
