#include "engine/questions/margin/long_run.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/strings.hpp"

namespace thermocline {
namespace {

int whole_days(double time) { return std::max(1, static_cast<int>(std::ceil(time / units::day - 1e-6))); }

bool repeats(const Tap& tap) { return tap.amount.is_constant() || std::isfinite(tap.amount.period()); }

/// The demand's profile is left out: it starts again only after whole days, to stay in step with the schedules.
void repeat_series(const Node& node, const std::string& path, std::vector<std::string>& paths) {
  std::size_t index = 0;
  for (const Node& child : node.children) {
    const std::string name = node.kind == Node::Kind::list ? std::to_string(index++) : child.key;
    if (same_keyword(name, "file") && !same_keyword(node.key, "profile") && !same_keyword(node.key, "weather"))
      paths.push_back(path + "repeat");
    repeat_series(child, path + name + ".", paths);
  }
}

}  // namespace

DemandKind kind_of(const Demand& demand) {
  const bool all_repeat = demand.recurs || std::all_of(demand.taps.begin(), demand.taps.end(), repeats);
  if (!demand.is_endless && !all_repeat && demand.duration < units::day - 1) return DemandKind::event;
  if (demand.is_random()) return DemandKind::random;
  return all_repeat ? DemandKind::repeating : DemandKind::measured;
}

LongRun::LongRun(const SearchContext& context, Document document) : context_(&context), document_(std::move(document)) {
  for (const std::string& tank : tank_paths(document_)) {
    has_stated_start_ = has_stated_start_ || document_.root().find(tank + ".initial") != nullptr;
    document_.erase(tank + ".initial");
  }
  document_.erase("measured");
  for (std::size_t i = 0; i < context.scenario().heaters.size(); ++i)
    document_.erase("heaters." + std::to_string(i) + ".tariff");
  std::vector<std::string> paths;
  repeat_series(document_.root(), {}, paths);
  for (const std::string& path : paths) document_.set(path, Node::scalar("true"));
  const Scenario scenario = context.scenario_at(document_, context.given()).value_or(context.scenario());
  days_ = whole_days(
      std::max(scenario.demand.is_endless ? units::year : scenario.demand.duration, scenario.longest_period));
}

std::optional<LongRun> LongRun::on_finer_grid() const {
  std::optional<Document> finer = thermocline::on_finer_grid(document_, context_->scenario());
  if (!finer) return std::nullopt;
  LongRun result = *this;
  result.document_ = *std::move(finer);
  return result;
}

int LongRun::profile_days() const { return whole_days(context_->scenario().demand.duration); }

int LongRun::sample_days() const {
  if (context_->scenario().demand.is_endless) return days_;
  return profile_days() * (1 + (std::max(days_, 365) - 1) / profile_days());
}

std::optional<Scenario> LongRun::scenario_at(double value) const {
  std::optional<Scenario> scenario = context_->scenario_at(document_, value);
  if (!scenario || scenario->demand.is_endless || scenario->demand.recurs) return scenario;
  const double length = profile_days() * units::day;
  for (Tap& tap : scenario->demand.taps) {
    if (repeats(tap)) continue;
    tap.amount = Signal(tap.amount.steps_until(length), length);
    if (tap.temperature && std::isinf(tap.temperature->period()))
      tap.temperature = Signal(tap.temperature->steps_until(length), length);
  }
  return scenario;
}

void LongRun::redraw(Scenario& scenario, std::uint64_t sample) const {
  const Demand& demand = scenario.demand;
  Signal& amount = scenario.demand.taps.front().amount;
  if (demand.is_endless) {
    amount = demand.redraw(sample, sample_days() * units::day);
    return;
  }
  // A short profile follows itself, spread anew each time.
  const int passes = sample_days() / profile_days();
  const double length = profile_days() * units::day;
  std::vector<Step> steps;
  for (int pass = 0; pass < passes; ++pass) {
    for (const Step& step : demand.redraw(sample * passes + pass, length).steps_until(length))
      steps.push_back({pass * length + step.start, step.value});
  }
  amount = Signal(std::move(steps));
}

std::optional<HeatBudget> LongRun::budget_at(double value) const {
  std::optional<Scenario> scenario = scenario_at(value);
  if (!scenario || !scenario->has_store()) return std::nullopt;
  const int fortnight = days_ * (1 + 13 / days_);
  const double begin = days_ < fortnight ? fortnight * units::day : 0;
  if (scenario->demand.is_endless) redraw(*scenario, 1);
  const RunOptions options = context_->run_options(Solver::fast, false);
  Run warm_up(*scenario, options);
  warm_up.advance_to(units::day);
  const Ledger first_day = warm_up.result().energy;
  warm_up.advance_to(std::max(begin, units::day));
  Run run(*scenario, warm_up.state().as_start_at(begin), options);
  run.advance_to(begin + fortnight * units::day);
  HeatBudget budget = heat_budget(*scenario, run.result(), begin);
  // A store that has run down loses less than one that does its job.
  budget.losses = std::max(budget.losses, (first_day.tank_loss + first_day.pipe_loss) / units::day);
  return budget;
}

}  // namespace thermocline
