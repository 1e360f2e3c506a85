#include "engine/questions/margin/hard_days.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace thermocline {
namespace {

struct Day {
  RunState morning;
  bool is_cold = false;
  double reserve = infinity;  ///< the least heat in store, less what the taps have lacked, J
};

std::vector<Day> survey(Run& run, const Scenario& scenario) {
  constexpr double heat_in_cold_water = 1e8;  // J/m³: some 25 K
  const double end = scenario.simulation.duration;
  std::vector<Day> days;
  for (RunState state = run.state(); run.time() < end - time_resolution;) {
    Day& today = days.emplace_back(Day{state});
    const double midnight = std::floor(run.time() / units::day + 1e-9) * units::day;
    for (int hour = 1; hour <= 24; ++hour) {
      run.advance_past(midnight + hour * units::hour, end);
      today.reserve = std::min(today.reserve, run.stored_heat());
    }
    state = run.state();
    today.is_cold = state.has_failed_since(today.morning);
    today.reserve -= heat_in_cold_water * (state.taps.cold_volume - today.morning.taps.cold_volume);
  }
  return days;
}

}  // namespace

HardDays::HardDays(const Scenario& scenario, RunOptions options) {
  options.stop_at_failure = false;
  Run run(scenario, options);
  const std::vector<Day> days = survey(run, scenario);
  holds_ = run.verdict().holds;

  std::vector<std::size_t> order(days.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(!days[a].is_cold, days[a].reserve) < std::pair(!days[b].is_cold, days[b].reserve);
  });
  order.resize(std::min(order.size(), most));
  for (const std::size_t hard : order) {
    // Early enough for the heaters to have filled the store some times over, which wipes out the other size's water.
    constexpr std::size_t least_starts = 3;
    constexpr std::size_t longest_lead = 10;
    std::size_t first = hard - std::min<std::size_t>(hard, 2);
    while (first > 0 && hard - first < longest_lead &&
           days[hard].morning.starts() - days[first].morning.starts() < least_starts)
      --first;
    const RunState& morning = days[first].morning;
    stretches_.push_back(
        {morning.as_start_at(morning.time), hard + 1 < days.size() ? days[hard + 1].morning.time : run.time()});
  }
}

bool HardDays::hold_in(const Scenario& scenario, const RunOptions& options, std::size_t count) const {
  Run run(scenario, options);
  const RunState own_start = run.state().as_start_at(0);
  for (std::size_t i = 0; i < std::min(count, stretches_.size()); ++i) {
    run.resume(stretches_[i].start.time > 0 ? stretches_[i].start : own_start);
    run.advance_to(stretches_[i].end);
    if (!run.verdict().holds) return false;
  }
  return true;
}

}  // namespace thermocline
