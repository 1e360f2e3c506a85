#include "engine/questions/margin/trials.hpp"

#include <cmath>

#include "engine/questions/margin/recurrence.hpp"

namespace thermocline {
namespace {

constexpr double long_duration = 90 * units::day;
constexpr double first_weeks = 4 * units::week;

}  // namespace

Trials::Trials(const SearchContext& context, const Document& document)
    : context_(&context),
      document_(&document),
      has_shortcuts_(context.options().solver == Solver::fast && context.scenario().has_store() &&
                     context.scenario().simulation.duration > long_duration),
      repeats_(has_shortcuts_ && Run(context.scenario(), {.solver = Solver::fast}).repeats_after(units::week)) {}

bool Trials::holds_until(double value, Solver solver, double until) const {
  const std::optional<Scenario> scenario = context_->scenario_at(*document_, value);
  return scenario && holds_throughout(*scenario, context_->run_options(solver, true), until);
}

bool Trials::holds(double value) const { return holds_until(value, context_->options().solver, infinity); }

std::optional<bool> Trials::survey(double value) {
  const std::optional<Scenario> scenario =
      has_shortcuts_ && !repeats_ ? context_->scenario_at(*document_, value) : std::nullopt;
  if (!scenario) return std::nullopt;
  surveyed_ = value;
  return latest_.emplace(*scenario, context_->run_options(Solver::fast, false)).whole_run_holds();
}

bool Trials::seems_to_hold(double value) const {
  if (!latest_) return holds_until(value, Solver::fast, first_weeks);
  const std::optional<Scenario> scenario = context_->scenario_at(*document_, value);
  return scenario && latest_->hold_in(*scenario, context_->run_options(Solver::fast, true), HardDays::most);
}

bool Trials::holds_on_cvode(double value) const {
  constexpr double close_by = 0.03;
  constexpr std::size_t days = 4;
  if (!has_shortcuts_) return holds_until(value, Solver::cvode, infinity);
  if (repeats_) return holds_until(value, Solver::cvode, first_weeks);
  const std::optional<Scenario> scenario = context_->scenario_at(*document_, value);
  if (!scenario) return false;
  const RunOptions options = context_->run_options(Solver::cvode, true);
  if (latest_ && std::abs(value / surveyed_ - 1) < close_by) return latest_->hold_in(*scenario, options, days);
  return HardDays(*scenario, context_->run_options(Solver::fast, false)).hold_in(*scenario, options, days);
}

}  // namespace thermocline
