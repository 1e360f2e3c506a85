#include "engine/questions/margin/bounds.hpp"

#include <algorithm>

#include "engine/questions/margin/day_pool.hpp"
#include "engine/questions/margin/policy.hpp"
#include "engine/questions/margin/reliable_size.hpp"

namespace thermocline {
namespace {

int days_to_see(const Scenario& scenario) {
  return scenario.demand.is_random() ? sample_days(scenario) : std::max(28, days_of_longest_input(scenario));
}

}  // namespace

std::optional<Family> within_reason(const Family& long_run) {
  if (long_run.varied().dimension() != Dimension::volume) return long_run;
  const Scenario scenario = *long_run.at(long_run.given());
  const int days = days_to_see(scenario);
  const Bucket bucket(scenario, days, 0, policy::bucket_share);
  if (!bucket.keeps_up()) return std::nullopt;
  std::vector<float> depths = bucket.own_depths();
  if (scenario.demand.is_random()) bucket.depths(DayPool::hours_of(scenario, 0, days), depths);
  constexpr double usable = 4.18e6 * 30;  // J/m³
  const double ideal = *std::max_element(depths.begin(), depths.end()) / usable;
  return long_run.up_to(
      std::max(policy::sensible_store * value_at(long_run.start()), policy::sensible_buckets * ideal));
}

std::optional<HeatBudget> budget_of(const Family& long_run) {
  const Scenario scenario = *long_run.at(long_run.given());
  if (!scenario.has_store()) return std::nullopt;
  const int days = days_of_longest_input(scenario);
  const int fortnight = days * (1 + 13 / days);
  const double begin = days < fortnight && !scenario.demand.is_endless ? fortnight * units::day : 0;
  const RunOptions options = long_run.run_options(Solver::fast, false);
  Run warm_up(scenario, options);
  warm_up.advance_to(units::day);
  const Ledger first_day = warm_up.result().energy;
  warm_up.advance_to(std::max(begin, units::day));
  Run run(scenario, warm_up.state().as_start_at(begin), options);
  run.advance_to(begin + (scenario.demand.is_endless ? days : fortnight) * units::day);
  HeatBudget budget = heat_budget(scenario, run.result(), begin);
  // A store that has run down loses less than one that does its job.
  budget.losses = std::max(budget.losses, (first_day.tank_loss + first_day.pipe_loss) / units::day);
  return budget.missing() > 0 ? std::optional(budget) : std::nullopt;
}

double ideal_content(const Family& long_run, double share) {
  const Scenario scenario = *long_run.at(long_run.given());
  Bucket bucket(scenario, days_to_see(scenario), 0, 1);
  if (scenario.demand.is_random())
    return std::max(0.0, Ranking(pool_for(long_run, share), scenario, std::move(bucket)).depth_at(share));
  std::vector<float> depths = bucket.own_depths();
  std::sort(depths.rbegin(), depths.rend());
  return std::max(0.0F, depths[static_cast<std::size_t>(share * static_cast<double>(depths.size()))]);
}

}  // namespace thermocline
