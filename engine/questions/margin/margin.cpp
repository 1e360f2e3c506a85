#include "engine/questions/margin/margin.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/base/strings.hpp"
#include "engine/questions/margin/diagnosis.hpp"
#include "engine/questions/margin/findings.hpp"
#include "engine/questions/margin/if_ordinary.hpp"
#include "engine/questions/margin/refinement.hpp"

namespace thermocline {
namespace {

void list_quantities(const Node& node, const std::string& path, std::vector<std::string>& paths) {
  const auto is_size = [](std::optional<Dimension> d) {
    return d == Dimension::volume || d == Dimension::power || d == Dimension::flow;
  };
  if (node.key == "map") return paths.push_back(path + ".scale");
  if (is_size(node.dimension) && node.value > 0 && !path.starts_with("demand") && path != "total_volume")
    paths.push_back(path);
  std::size_t index = 0;
  for (const Node& child : node.children) {
    list_quantities(
        child, (path.empty() ? "" : path + ".") + (node.kind == Node::Kind::list ? std::to_string(index++) : child.key),
        paths);
  }
}

/// A rating holds at the coil's own flow unless it says otherwise, so each trial would get another coil.
void refuse_to_resize_coil(const Document& document, const ResolvedScenario& resolved, const std::string& path) {
  if (!lower_case(path).ends_with("via.flow")) return;
  const std::string rated = path.substr(0, path.rfind('.')) + ".rating_flow";
  const Node* assumed = resolved.document.root().find(rated);
  if (assumed != nullptr && assumed->dimension && document.root().find(rated) == nullptr) {
    throw InputError(in_quotes(path) + " cannot be varied: the coil's rating would then hold at every flow",
                     "give the datasheet's flow, as " + printable(rated) + "=" + assumed->text);
  }
}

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

/// A store that is sized by a temperature limit may be far larger than its taps need, and a setting may do instead.
void note_hygiene_as_cause(const SearchContext& context, const Document& document, MarginResult& result) {
  const bool could_be = context.scenario().require.hygiene && result.required && result.fails_at;
  const std::optional<Scenario> smaller = could_be ? context.scenario_at(document, *result.fails_at) : std::nullopt;
  if (!smaller) return;
  const RunResult run = simulate(*smaller, context.run_options(Solver::fast, false));
  if (const Finding cause = broken_hygiene(run); !cause.empty() && run.verdict.cold_events == 0)
    add_warning(result, "no cold tap sets the required size; just below it, " + cause +
                            ". Warmer thermostats may do with less");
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

std::string path_to_vary(const Document& document, const std::string& path) {
  return path == "tank.volume" && tank_paths(document) != std::vector<std::string>{"tank"} ? std::string(all_volumes)
                                                                                           : path;
}

const Node& varied_value(const ResolvedScenario& resolved, const std::string& path) {
  const Node* node = resolved.document.root().find(stored_path(path_to_vary(resolved.document, path)));
  if (node != nullptr && node->dimension && node->dimension != Dimension::count && node->value > 0) return *node;
  std::vector<std::string> paths;
  list_quantities(resolved.document.root(), {}, paths);
  throw InputError(in_quotes(path) + " cannot be varied: it is not a single value above zero in this scenario",
                   suggestion(path, paths));
}

MarginResult find_margin(const Document& document, const MarginOptions& asked, SeriesCache& cache) {
  MarginOptions options = asked;
  options.vary = path_to_vary(document, asked.vary);
  const ResolvedScenario resolved = resolve_scenario(document, cache);
  const Scenario& scenario = resolved.scenario;
  if (std::none_of(scenario.demand.taps.begin(), scenario.demand.taps.end(),
                   [](const Tap& tap) { return tap.amount.highest() > 0; })) {
    throw InputError("the scenario draws no water, so it has no margin", "add a demand");
  }
  const SearchContext context(resolved, options, cache);
  refuse_to_resize_coil(document, resolved, options.vary);
  MarginResult result;
  result.name = scenario.name;
  result.vary = options.vary;
  result.dimension = context.dimension();
  result.given = context.given();
  result.confirmed = options.confirm || options.solver == Solver::cvode;
  add_warnings(result, scenario.findings);
  result.construction = scenario.construction();

  const Required required = find_required(context, document, options.confirm);
  word_required(context, document, required, result);
  note_hygiene_as_cause(context, document, result);
  if (options.refinements > 0 && scenario.has_store())
    add_grids(refine(context, document, required, options.refinements), options.refinements, result);
  if (options.recommend) word_recommended(context, recommend(context, document, required), result);
  if (options.also_ordinary && result.recommended() > 0)
    result.if_ordinary = size_if_ordinary(context, document, *result.recommendation, cache);
  const auto has_sun = [](const Heater& heater) { return !heater.source.is_on_demand(); };
  if (options.also_without_sun && std::any_of(scenario.heaters.begin(), scenario.heaters.end(), has_sun)) {
    Document dark = document;
    dark.set("weather.sun", Node::scalar("0 %"));
    options.also_ordinary = options.also_without_sun = false;
    options.refinements = 0;
    const MarginResult found = find_margin(dark, options, cache);
    result.without_sun = {found.required, found.recommended()};
  }
  result.reason = result.why.text();
  return result;
}

MarginResult find_margin(const Document& document, const MarginOptions& options) {
  SeriesCache cache;
  return find_margin(document, options, cache);
}

}  // namespace thermocline
