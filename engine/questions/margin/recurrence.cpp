#include "engine/questions/margin/recurrence.hpp"

#include <algorithm>
#include <cmath>

namespace thermocline {
namespace {

constexpr double greatest_drift = 0.02;  // K
/// A second in a timer counts as this many kelvin: about as fast as a heater warms a store.
constexpr double kelvin_in_a_second = 0.005;

bool are_within(const std::vector<double>& a, const std::vector<double>& b, double tolerance) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [=](double x, double y) { return std::abs(x - y) <= tolerance; });
}

/// Both states are as at time zero.
bool are_alike(const RunState& a, const RunState& b, double tolerance) {
  const double seconds = tolerance / kelvin_in_a_second;
  const auto same_time = [=](double x, double y) {
    return x == y || std::abs(x - y) <= seconds || std::max(x, y) < -units::week;
  };
  const auto same_control = [&](const ControlMemory& x, const ControlMemory& y) {
    return x.calling == y.calling && x.running == y.running && x.too_hot == y.too_hot &&
           x.disinfecting == y.disinfecting && x.disinfected == y.disinfected &&
           same_time(x.asked_since, y.asked_since) && same_time(x.switched_at, y.switched_at) &&
           same_time(std::max(x.retry_at, 0.0), std::max(y.retry_at, 0.0));
  };
  return are_within(a.temperatures, b.temperatures, tolerance) && are_within(a.metal, b.metal, tolerance) &&
         std::equal(a.controls.begin(), a.controls.end(), b.controls.begin(), same_control) &&
         are_within(a.history.since_hot, b.history.since_hot, seconds) &&
         same_time(a.history.pump_off, b.history.pump_off);
}

}  // namespace

bool holds_throughout(const Scenario& scenario, const RunOptions& options, double until) {
  constexpr std::size_t longest_cycle = 100;  // periods
  const double end = scenario.simulation.duration;
  Run run(scenario, options);
  const double period =
      run.repeats_after(units::day) ? units::day : (run.repeats_after(units::week) ? units::week : infinity);
  std::vector<std::pair<double, RunState>> seen;
  for (int count = 1; (count + 1) * period < std::min(end, until); ++count) {
    run.advance_past(count * period, end);
    if (!run.verdict().holds) return false;
    RunState now = run.state().as_start_at(0);
    for (std::size_t i = seen.size() - std::min(seen.size(), longest_cycle); i < seen.size(); ++i) {
      const double cycle = run.time() - seen[i].first;
      const double tolerance = greatest_drift * std::min(1.0, cycle / (end - run.time()));
      const bool is_in_step =
          cycle > period / 2 && std::abs(std::remainder(cycle, period)) * kelvin_in_a_second <= tolerance;
      if (is_in_step && are_alike(now, seen[i].second, tolerance)) return true;
    }
    seen.emplace_back(run.time(), std::move(now));
  }
  run.advance_past(until, end);
  return run.verdict().holds;
}

}  // namespace thermocline
