#include "engine/questions/margin/refinement.hpp"

#include <algorithm>
#include <cmath>

namespace thermocline {
namespace {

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

Refinement refine(const SearchContext& context, const Document& document, const Required& first, std::size_t count) {
  Refinement refinement;
  std::optional<double> deciding_moment;
  std::optional<Document> grid = document;
  while (grid && refinement.grids.size() <= count) {
    const Required found = refinement.grids.empty() ? first : find_required(context, *grid, false);
    const Scenario scenario = *context.scenario_at(*grid, context.given());
    GridResult& row = refinement.grids.emplace_back(GridResult{scenario.stores().front().nodes, std::nullopt});
    if (context.reach().all_hold(found.threshold)) row.required = 0;
    if (context.reach().is_inside(found.threshold)) row.required = context.as_tried(value_at(found.threshold));

    // Thresholds can be compared only if the same draw decides each, with the heater doing the same.
    if (const auto failing = context.scenario_at(*grid, value_at(found.by_fast.value_or(found.threshold) - 1));
        failing && has_thermostat(scenario)) {
      const double moment =
          simulate(*failing, context.run_options(context.options().solver, true)).verdict.first_failure.value_or(0);
      refinement.has_bands = refinement.has_bands || found.also_holds_at || found.also_fails_at ||
                             std::abs(moment - deciding_moment.value_or(moment)) > units::hour;
      deciding_moment = moment;
    }
    grid = on_finer_grid(*std::move(grid), scenario);
  }
  if (!refinement.has_bands) refinement.error = grid_error(refinement.grids);
  return refinement;
}

}  // namespace thermocline
