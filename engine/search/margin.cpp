#include "engine/search/margin.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/errors.hpp"
#include "engine/run/simulate.hpp"
#include "engine/scenario/read_scenario.hpp"
#include "engine/search/diagnosis.hpp"
#include "engine/search/threshold.hpp"
#include "engine/text/quantity.hpp"
#include "engine/text/strings.hpp"

namespace thermocline {
namespace {

/// The search stays within this factor of the given value.
constexpr double reach = 100;
constexpr int digits = 5;

class Search {
 public:
  Search(const Document& document, const MarginOptions& options, SeriesCache& cache, MarginResult& result)
      : document_(&document), options_(&options), cache_(&cache), result_(&result) {}

  void run(const Scenario& scenario) {
    MarginResult& result = *result_;
    const Test holds = test_with(options_->solver);
    Bracket bracket = find_threshold(holds, result.given, 0.25, reach);
    const auto has_thermostat = [](const Heater& heater) { return heater.control.thermostat.has_value(); };
    if (is_closed(bracket) && std::any_of(scenario.heaters.begin(), scenario.heaters.end(), has_thermostat)) {
      const Exceptions found = probe_around(holds, bracket, result.given, reach * result.given);
      result.also_holds_at = found.holds_below;
      result.also_fails_at = found.fails_above;
    }

    const Solver last_word = options_->confirm ? Solver::cvode : options_->solver;
    if (last_word != options_->solver) bracket = confirmed(bracket);
    result.confirmed = last_word == Solver::cvode;
    result.holds = holds_at(result.given, last_word);
    if (!result.holds && bracket.holds < result.given) {  // CVODE fails where fast held
      result.also_holds_at = std::min(bracket.holds, result.also_holds_at.value_or(infinity));
      bracket = find_threshold(test_with(last_word), result.given, 0.01, reach);
    }
    if (result.holds && result.given < bracket.fails && !result.also_holds_at) result.also_holds_at = result.given;

    if (std::isinf(bracket.holds)) {
      conclude_that_nothing_holds(bracket.fails);
    } else if (bracket.fails == 0) {
      conclude_that_all_hold(bracket.holds);
    } else {
      conclude(bracket);
    }
  }

 private:
  static bool is_closed(const Bracket& bracket) { return bracket.fails > 0 && std::isfinite(bracket.holds); }

  [[nodiscard]] std::string text(double value) const {
    return quantity_text(value, result_->dimension, value == result_->given ? 12 : digits);
  }
  [[nodiscard]] double as_tried(double value) const { return parse_quantity(text(value), result_->dimension); }

  /// Nothing if the scenario cannot be built with this value, as when a part lies above a smaller tank.
  std::optional<Scenario> scenario_at(double value) {
    Document trial = *document_;
    trial.set(options_->vary, Node::scalar(text(value)));
    try {
      return read_scenario(std::move(trial), *cache_);
    } catch (const InputError& error) {
      if (value < result_->given)
        unfit_ = std::max(unfit_, std::pair(as_tried(value), error.diagnostics().front().message));
      return std::nullopt;
    }
  }

  [[nodiscard]] RunResult simulate_trial(const Scenario& scenario, Solver solver, bool stop_at_failure) const {
    RunOptions run{.solver = solver, .stop_at_failure = stop_at_failure};
    if (options_->progress) run.progress = [this](double) { options_->progress(result_->trials.size() + 1); };
    return simulate(scenario, run);
  }

  bool holds_at(double value, Solver solver) {
    const double tried = as_tried(value);
    for (const Trial& trial : result_->trials) {
      if (trial.value == tried && trial.solver == solver) return trial.holds;
    }
    const std::optional<Scenario> scenario = scenario_at(value);
    const bool holds = scenario && simulate_trial(*scenario, solver, true).verdict.holds;
    result_->trials.push_back({tried, holds, solver});
    return holds;
  }

  Test test_with(Solver solver) {
    return [this, solver](double value) { return holds_at(value, solver); };
  }

  Bracket confirmed(const Bracket& bracket) {
    const Test holds = test_with(Solver::cvode);
    const bool fails_below = bracket.fails == 0 || !holds(bracket.fails);
    // A store that is all but absent would cost CVODE far more than the answer is worth.
    if (bracket.fails == 0) return holds(result_->given) ? bracket : find_threshold(holds, result_->given, 0.25, reach);
    if (fails_below && (std::isinf(bracket.holds) || holds(bracket.holds))) return bracket;
    const Bracket moved = find_threshold(holds, fails_below ? bracket.holds : bracket.fails, 0.00099, reach);
    if (is_closed(moved) && std::abs(moved.holds / bracket.holds - 1) > 0.005) {
      result_->warnings.push_back(
          fmt::format("fast finds {} and cvode {}: the worst moment depends on just when the heater "
                      "happens to switch, so allow at least that difference",
                      text(bracket.holds), text(moved.holds)));
    }
    return moved;
  }

  void conclude_that_nothing_holds(double highest) {
    MarginResult& result = *result_;
    result.also_fails_at.reset();
    if (!result.also_holds_at) result.also_holds_at = probe_below(test_with(options_->solver), result.given, reach);
    if (result.also_holds_at) {
      result.also_holds_at = as_tried(*result.also_holds_at);
      result.reason =
          fmt::format("nothing from there up to {} holds, but the smaller {} does, so more is not better here",
                      text(highest), text(*result.also_holds_at));
      return;
    }
    std::optional<Scenario> largest = scenario_at(highest);
    if (!largest) largest = scenario_at(result.given);
    result.reason = fmt::format("nothing up to {} holds; {}", text(highest),
                                why_nothing_holds(*largest, simulate_trial(*largest, Solver::fast, false),
                                                  result.dimension == Dimension::volume));
  }

  void conclude_that_all_hold(double lowest) {
    MarginResult& result = *result_;
    result.required = 0;
    if (!simulate_trial(*scenario_at(lowest), Solver::fast, false).verdict.worst) {
      result.reason = "no tap opens within the run, so nothing can fail";
      return;
    }
    result.reason = fmt::format("even {} holds, so this value sets no limit from below", text(lowest));
    for (const double factor : {2.0, 5.0, 20.0}) {
      if (!scenario_at(factor * result.given) || holds_at(factor * result.given, options_->solver)) continue;
      result.also_fails_at = as_tried(factor * result.given);
      result.reason += fmt::format("; {} fails, so more is not better here", text(*result.also_fails_at));
      return;
    }
  }

  void conclude(const Bracket& bracket) {
    MarginResult& result = *result_;
    result.required = as_tried(bracket.holds);
    result.fails_at = as_tried(bracket.fails);
    if (unfit_.first == result.fails_at)
      result.warnings.push_back("the limit is not the taps': below it, " + unfit_.second);
    if (result.also_holds_at >= result.fails_at) result.also_holds_at.reset();
    if (result.also_holds_at) {
      result.also_holds_at = as_tried(*result.also_holds_at);
      result.warnings.push_back(
          fmt::format("the verdict is not monotonic, as thermostat timing shifts with the size: {} holds, "
                      "but {} fails. Other values may fail between those tried",
                      text(*result.also_holds_at), text(bracket.fails)));
    }
    if (result.also_fails_at <= result.required || !scenario_at(*result.also_fails_at)) result.also_fails_at.reset();
    if (result.also_fails_at) {
      result.also_fails_at = as_tried(*result.also_fails_at);
      result.warnings.push_back(
          fmt::format("the verdict is not monotonic, as thermostat timing shifts with the size: the larger {} fails",
                      text(*result.also_fails_at)));
    }
    if (const Scenario found = *scenario_at(bracket.holds);
        found.tank && found.simulation.duration >= units::day &&
        lives_off_starting_charge(found, simulate_trial(found, Solver::fast, false))) {
      result.warnings.emplace_back(
          "the source is too weak to keep up: this size holds only by living off its starting charge");
    }
  }

  const Document* document_;
  const MarginOptions* options_;
  SeriesCache* cache_;
  MarginResult* result_;
  std::pair<double, std::string> unfit_;  ///< the largest value below the given one that the reader refused, and why
};

void list_quantities(const Node& node, const std::string& path, std::vector<std::string>& paths) {
  const auto is_size = [](std::optional<Dimension> d) {
    return d == Dimension::volume || d == Dimension::power || d == Dimension::flow;
  };
  if (node.key == "map") return paths.push_back(path + ".scale");
  if (is_size(node.dimension) && node.value > 0 && !path.starts_with("demand")) paths.push_back(path);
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

/// Richardson's estimate, at the order that the last three grids show, kept between 1/2 and 2.
std::optional<double> grid_error(const std::vector<GridResult>& grids) {
  const std::size_t n = grids.size();
  if (n < 2 || !std::all_of(grids.begin(), grids.end(), [](const GridResult& grid) { return grid.required; }))
    return std::nullopt;
  const double last_change = *grids[n - 1].required - *grids[n - 2].required;
  double ratio = 2;
  if (n > 2 && last_change != 0)
    ratio = std::clamp((*grids[n - 2].required - *grids[n - 3].required) / last_change, std::sqrt(2.0), 4.0);
  return *grids.front().required - (*grids.back().required + last_change / (ratio - 1));
}

}  // namespace

std::vector<std::string> search_warnings(const MarginResult& margin, const Scenario& scenario) {
  std::vector<std::string> warnings = margin.warnings;
  for (const std::string& known : scenario.warnings) std::erase(warnings, known);
  return warnings;
}

const Node& varied_value(const ResolvedScenario& resolved, const std::string& path) {
  const Node* node = resolved.document.root().find(path);
  if (node != nullptr && node->dimension && node->dimension != Dimension::count && node->value > 0) return *node;
  std::vector<std::string> paths;
  list_quantities(resolved.document.root(), {}, paths);
  throw InputError(in_quotes(path) + " cannot be varied: it is not a single value above zero in this scenario",
                   suggestion(path, paths));
}

MarginResult find_margin(const Document& document, const MarginOptions& options, SeriesCache& cache) {
  const ResolvedScenario resolved = resolve_scenario(document, cache);
  const Scenario& scenario = resolved.scenario;
  if (std::none_of(scenario.demand.taps.begin(), scenario.demand.taps.end(),
                   [](const Tap& tap) { return tap.amount.highest() > 0; })) {
    throw InputError("the scenario draws no water, so it has no margin", "add a demand");
  }
  const Node& node = varied_value(resolved, options.vary);
  refuse_to_resize_coil(document, resolved, options.vary);
  MarginResult result;
  result.name = scenario.name;
  result.vary = options.vary;
  result.dimension = *node.dimension;
  result.given = node.value;
  result.warnings = scenario.warnings;
  Search(document, options, cache, result).run(scenario);
  if (options.refinements == 0 || !scenario.tank) return result;

  MarginOptions finer = options;
  finer.refinements = 0;
  finer.confirm = false;
  result.grids = {{scenario.tank->nodes, result.required}};
  for (std::size_t nodes = 2 * scenario.tank->nodes; nodes <= max_nodes && result.grids.size() <= options.refinements;
       nodes *= 2) {
    Document refined = document;
    refined.set("tank.nodes", Node::scalar(std::to_string(nodes)));
    result.grids.push_back({nodes, find_margin(refined, finer, cache).required});
  }
  if (result.grids.size() <= options.refinements)
    result.warnings.emplace_back("refinement stops at the limit of 1000 nodes");
  result.grid_error = grid_error(result.grids);
  return result;
}

MarginResult find_margin(const Document& document, const MarginOptions& options) {
  SeriesCache cache;
  return find_margin(document, options, cache);
}

}  // namespace thermocline
