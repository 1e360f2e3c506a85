#pragma once

#include "engine/questions/margin/search_context.hpp"
#include "engine/simulation/run/heat_budget.hpp"
#include "engine/simulation/run/run.hpp"

namespace thermocline {

[[nodiscard]] DemandKind kind_of(const Demand& demand);

/// A scenario made endless: every series in it starts again where it ends, and the store starts as its heaters would
/// leave it, whatever start is stated.
class LongRun {
 public:
  LongRun(const SearchContext& context, Document document);

  [[nodiscard]] const SearchContext& context() const { return *context_; }
  [[nodiscard]] bool has_stated_start() const { return has_stated_start_; }
  /// Whole days, after which the demand and the schedules have shown all that they hold. Random draws take a year.
  [[nodiscard]] int days() const { return days_; }
  /// The same on twice the nodes, if there can be that many.
  [[nodiscard]] std::optional<LongRun> on_finer_grid() const;

  /// Nothing if the scenario cannot be built with this value.
  [[nodiscard]] std::optional<Scenario> scenario_at(double value) const;
  /// Replaces a scenario's random draws by another sample, of `sample_days`: a year or more.
  void redraw(Scenario& scenario, std::uint64_t sample) const;
  [[nodiscard]] int sample_days() const;

  /// Over whole periods, once the start is past. Nothing if there is no store, or no such scenario.
  [[nodiscard]] std::optional<HeatBudget> budget_at(double value) const;

 private:
  [[nodiscard]] int profile_days() const;

  const SearchContext* context_;
  Document document_;
  bool has_stated_start_ = false;
  int days_;
};

}  // namespace thermocline
