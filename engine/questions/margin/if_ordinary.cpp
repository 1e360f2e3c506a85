#include "engine/questions/margin/if_ordinary.hpp"

#include <cmath>

#include "engine/base/errors.hpp"
#include "engine/base/quantity.hpp"
#include "engine/questions/margin/recommend.hpp"
#include "models/tank/construction.hpp"

namespace thermocline {
namespace {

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

/// To two digits, or to a half in the second where the first is a one or a two.
double rounded_up(double value, Dimension dimension) {
  const double unit = shown_unit(dimension).factor;
  const double decade = std::pow(10.0, std::floor(std::log10(value / unit))) * unit;
  const double step = decade * (value < 3 * decade ? 0.05 : 0.1);
  return value > 0 ? std::ceil(value / step - 1e-9) * step : 0;
}

}  // namespace

std::optional<double> size_if_ordinary(const SearchContext& context, const Document& document,
                                       const Recommendation& for_ideal, SeriesCache& cache) {
  const std::optional<Document> ordinary = with_ordinary_tanks(document, context.scenario());
  if (!ordinary) return std::nullopt;
  std::optional<ResolvedScenario> resolved;
  try {
    resolved = resolve_scenario(*ordinary, cache);
  } catch (const InputError& error) {
    if (!error.is_misfit()) throw;
    return std::nullopt;  // as when a coil cannot reach its rating above that inlet
  }
  const SearchContext searches(*resolved, context.options(), cache);
  const std::optional<double> size = rough_size(searches, *ordinary, for_ideal);
  return size ? rounded_up(*size, context.dimension()) : infinity;
}

}  // namespace thermocline
