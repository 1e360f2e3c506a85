#include "engine/questions/margin/margin.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"
#include "engine/questions/margin/findings.hpp"
#include "engine/questions/margin/rounding.hpp"
#include "models/tank/construction.hpp"

namespace thermocline {
namespace {

void add_grids(const Refinement& refinement, std::size_t asked, MarginResult& result) {
  result.grids = refinement.grids;
  result.grids.front().required = result.required;
  result.grid_error = refinement.error;
  if (result.grids.size() <= asked) add_warning(result, "refinement stops at the limit of 1000 nodes");
  if (refinement.has_bands) {
    add_warning(
        result,
        "the grids differ by a failing band, which moves with the thermostat's timing and is no grid error; the "
        "recommended size allows for both");
  }
}

std::optional<Document> with_ordinary_tanks(Document document, const Scenario& scenario) {
  const std::vector<std::string> paths = tank_paths(document);
  bool has_changed = false;
  for (std::size_t i = 0; i < scenario.stores().size(); ++i) {
    const Tank& tank = scenario.stores()[i];
    // A single node stands for a tank that is mixed on purpose.
    if (tank.construction != Construction::ideal || tank.nodes == 1) continue;
    has_changed = true;
    document.set(paths[i] + ".construction", Node::scalar("ordinary"));
    document.erase(paths[i] + ".wall");
    if (!std::holds_alternative<MixedZone>(tank.inlet_mixing)) document.erase(paths[i] + ".inlet_mixing");
    if (tank.inlet.height < ordinary_inlet) document.erase(paths[i] + ".inlet");
  }
  return has_changed ? std::optional(std::move(document)) : std::nullopt;
}

/// Roughly the size to build if the ideal tanks had the wall, the inlet and the mixing of ordinary ones. An inlet that
/// is stated higher stays, and so does a mixed zone. Infinite if no size lasts, and nothing if no tank is ideal.
std::optional<double> size_if_ordinary(const Family& family, double for_ideal) {
  const std::optional<Document> document = with_ordinary_tanks(family.document(), family.scenario());
  std::optional<Family> ordinary;
  try {
    if (document) ordinary = family.of(*document);
  } catch (const InputError& error) {
    if (!error.is_misfit()) throw;  // otherwise, as when a coil cannot reach its rating above that inlet
  }
  if (!ordinary) return std::nullopt;
  const std::optional<double> size = rough_size(*ordinary, for_ideal);
  return size ? rounded_up(*size, family.varied().dimension()) : infinity;
}

}  // namespace

std::vector<Finding> search_findings(const MarginResult& margin, const Scenario& scenario) {
  std::vector<Finding> findings = findings_of(margin);
  for (const Finding& known : findings_of(scenario)) std::erase(findings, known);
  return findings;
}

std::vector<std::string> search_warnings(const MarginResult& margin, const Scenario& scenario) {
  return texts_of(search_findings(margin, scenario));
}

MarginResult find_margin(const Document& document, const MarginOptions& asked, SeriesCache& cache) {
  using enum SearchProgress::Stage;
  MarginOptions options = asked;
  options.vary = path_to_vary(document, asked.vary);
  const Family family(document, options, cache);
  const Scenario& scenario = family.scenario();

  MarginResult result;
  result.name = scenario.name;
  result.vary = options.vary;
  result.dimension = family.varied().dimension();
  result.given = family.given();
  result.confirmed = options.confirm || options.solver == Solver::cvode;
  add_warnings(result, scenario.findings);
  result.construction = scenario.construction();
  result.demand = scenario.demand.assumed;

  family.watch().begin(required, 80, options.recommend ? 0.4 : 1);
  const Required threshold = find_required(family, options.confirm);
  const auto refinements = static_cast<int>(std::min<std::size_t>(options.refinements, 10));
  std::optional<Refinement> refinement;
  if (refinements > 0 && scenario.has_store()) refinement = refine(family, threshold, refinements);

  family.watch().begin(recommended, 60, options.recommend ? 0.7 : 1);
  const Family long_run =
      options.recommend && kind_of(scenario.demand) != DemandKind::event ? family.in_the_long_run() : family;
  std::optional<Recommended> found;
  if (options.recommend) found = recommend(family, long_run, threshold);
  word_findings(family, long_run, threshold, found, result);
  if (refinement) add_grids(*refinement, options.refinements, result);

  family.watch().begin(variants, 20, 1);
  if (options.also_ordinary && result.recommended() > 0)
    result.if_ordinary = size_if_ordinary(family, *result.recommended());
  const auto has_sun = [](const Heater& heater) { return !heater.source.is_on_demand(); };
  if (options.also_without_sun && std::any_of(scenario.heaters.begin(), scenario.heaters.end(), has_sun)) {
    Document dark = document;
    dark.set("weather.sun", Node::scalar("0 %"));
    MarginOptions again = options;
    again.also_ordinary = again.also_without_sun = false;
    again.refinements = 0;
    again.report = {};
    again.progress = [poll = family.watch().for_a_run()](std::size_t /*trial*/) {
      if (poll) poll(0);
    };
    const MarginResult sunless = find_margin(dark, again, cache);
    result.without_sun = {sunless.required, sunless.recommended()};
  }
  result.reason = result.why.text();
  return result;
}

MarginResult find_margin(const Document& document, const MarginOptions& options) {
  SeriesCache cache;
  return find_margin(document, options, cache);
}

}  // namespace thermocline
