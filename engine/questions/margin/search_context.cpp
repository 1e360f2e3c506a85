#include "engine/questions/margin/search_context.hpp"

#include <algorithm>

#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"

namespace thermocline {
namespace {

/// A volume, a power or a flow of the order that the demand's first week calls for; otherwise zero.
double size_for_demand(const Scenario& scenario, Dimension dimension) {
  constexpr double rise = 45;  // K
  constexpr double usual_heat_capacity = 4.18e6;
  const double span = std::min(scenario.simulation.duration, units::week);
  const Signal heat(heat_steps(scenario.demand, span, usual_heat_capacity, 10.0, 10 + rise));
  const double busy_power = 3 * heat.integral(0, span) / std::max(span, 6 * units::hour);
  const double flow = busy_power / (usual_heat_capacity * rise);
  if (dimension == Dimension::volume) return flow * 4 * units::hour;
  if (dimension == Dimension::flow) return flow;
  return dimension == Dimension::power ? busy_power : 0;
}

}  // namespace

SearchContext::SearchContext(const ResolvedScenario& given, const MarginOptions& options, SeriesCache& cache)
    : given_(&given),
      options_(&options),
      cache_(&cache),
      value_(varied_value(given, options.vary).value),
      dimension_(*varied_value(given, options.vary).dimension) {
  const double size = size_for_demand(given.scenario, dimension_);
  start_ = rung_at(size > 0 ? size : value_);
  const int above = rungs_in(size > 0 ? 500 : 100);
  reach_ = {std::min(start_ - rungs_in(100), rung_at(value_ / 2)), std::max(start_ + above, rung_at(2 * value_))};
}

std::string SearchContext::text(double value) const {
  return quantity_text(value, dimension_, value == value_ ? 12 : 5);
}

double SearchContext::as_tried(double value) const { return parse_quantity(text(value), dimension_); }

Scenario SearchContext::read_at(const Document& document, double value) const {
  Document trial = document;
  trial.set(options_->vary, Node::scalar(text(value)));
  return read_scenario(std::move(trial), *cache_);
}

std::optional<Scenario> SearchContext::scenario_at(const Document& document, double value) const {
  try {
    return read_at(document, value);
  } catch (const InputError& error) {
    if (!error.is_misfit()) throw;
    (void)read_at(document, value_);  // a fault that the given size has too is not one of this size
    return std::nullopt;
  }
}

std::string SearchContext::refusal_at(const Document& document, double value) const {
  try {
    (void)read_at(document, value);
    return {};
  } catch (const InputError& error) {
    return error.diagnostics().front().message;
  }
}

RunOptions SearchContext::run_options(Solver solver, bool stop_at_failure) const {
  RunOptions run{.solver = solver, .stop_at_failure = stop_at_failure};
  if (!options_->progress) return run;
  run.progress = [this](double /*share*/) {
    const std::lock_guard lock(mutex_);
    options_->progress(trials_);
  };
  const std::lock_guard lock(mutex_);
  ++trials_;
  return run;
}

bool has_thermostat(const Scenario& scenario) {
  return std::any_of(scenario.heaters.begin(), scenario.heaters.end(),
                     [](const Heater& heater) { return heater.control.thermostat.has_value(); });
}

std::optional<Document> on_finer_grid(Document document, const Scenario& scenario) {
  if (!scenario.has_store()) return std::nullopt;
  const std::vector<std::string> paths = tank_paths(document);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const std::size_t nodes = 2 * scenario.stores()[i].nodes;
    if (nodes > max_nodes) return std::nullopt;
    document.set(paths[i] + ".nodes", Node::scalar(std::to_string(nodes)));
  }
  return document;
}

}  // namespace thermocline
