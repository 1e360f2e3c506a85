#include "engine/questions/margin/day_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/numerics/random.hpp"

namespace thermocline {
namespace {

using units::day;

struct Load {
  double deepest = 0;  ///< the most heat that the bucket lacks, J
  bool has_filled = false;
};

/// A bucket that the taps drain, and a steady power refills.
std::vector<Load> daily_loads(const Scenario& scenario, int days, double power) {
  const Tap& tap = scenario.demand.taps.front();
  const double rise = tap.temperature.value_or(55.0).highest() - scenario.cold_water.lowest();
  const double content = tap.is_heat ? 1 : scenario.water.heat_capacity() * rise;
  std::vector<Load> loads(days);
  SignalCursor draws(tap.amount);
  double lack = 0;
  double time = 0;
  for (int i = 0; i < days; ++i) {
    for (const double midnight = (i + 1) * day; time < midnight; draws.advance_to(time)) {
      const double next = std::min(draws.next_change(), midnight);
      lack = std::max(0.0, lack + (draws.value() * content - power) * (next - time));
      loads[i] = {std::max(loads[i].deepest, lack), loads[i].has_filled || lack == 0};
      time = next;
    }
  }
  return loads;
}

/// For each day, the days that it stands for; zero if it is not judged.
std::vector<double> weights_of(const std::vector<Load>& loads, double heavy_share, Random& random) {
  std::vector<std::size_t> order(loads.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return loads[a].deepest > loads[b].deepest; });
  std::vector<double> weights(loads.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    const double ratio = heavy_share * static_cast<double>(order.size()) / static_cast<double>(rank + 1);
    const double chance = std::clamp(ratio * std::sqrt(ratio), std::min(heavy_share, 1.0), 1.0);
    weights[order[rank]] = random.uniform() < chance ? 1 / chance : 0;
  }
  return weights;
}

std::vector<bool> days_to_simulate(const std::vector<Load>& loads, const std::vector<double>& weights) {
  std::vector<bool> simulated(loads.size());
  bool is_needed = false;
  for (std::size_t i = loads.size(); i-- > 0;) {
    simulated[i] = is_needed || weights[i] > 0;
    is_needed = weights[i] > 0 || (is_needed && !loads[i].has_filled);
  }
  return simulated;
}

}  // namespace

SampledDays DaySampler::sample(double value, std::uint64_t number, double heavy_share, double enough) const {
  SampledDays found{.risk = {std::log(value), 0, 0, 0}, .first_cold_day = {}};
  RiskSample& risk = found.risk;
  const int days = long_run_->sample_days();
  std::optional<Scenario> scenario = long_run_->scenario_at(value);
  if (!scenario) {
    risk.days = risk.cold_days = risk.variance = days;
    return found;
  }
  const RunOptions options = long_run_->context().run_options(Solver::fast, false);
  long_run_->redraw(*scenario, number);
  Random random(number);
  const std::vector<Load> loads = daily_loads(*scenario, days, power_);
  const std::vector<double> weights = weights_of(loads, heavy_share, random);
  const std::vector<bool> simulated = days_to_simulate(loads, weights);
  Run run(*scenario, options);
  RunState state = run.state();
  for (int i = 0; i < days && risk.cold_days <= enough * days; ++i, ++risk.days) {
    if (!simulated[i]) continue;
    const RunState morning = state.as_start_at(i * day);
    run.resume(morning);
    run.advance_to(morning.time + day);
    state = run.state();
    found.work += static_cast<double>(state.tally.steps * (state.temperatures.size() + 20));
    if (run.verdict().holds || weights[i] == 0) continue;
    risk.cold_days += weights[i];
    risk.variance += weights[i] * weights[i];
    if (!found.first_cold_day) found.first_cold_day = {scenario->demand.taps.front().amount, morning};
  }
  return found;
}

}  // namespace thermocline
