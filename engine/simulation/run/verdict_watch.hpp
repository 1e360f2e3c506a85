#pragma once

#include <algorithm>
#include <cmath>

#include "engine/scenario/scenario.hpp"
#include "engine/simulation/run/run_state.hpp"

namespace thermocline {

/// Builds the verdict from the solver's own steps, and from the moments at which the supply crosses its limit.
class VerdictWatch {
 public:
  explicit VerdictWatch(const Scenario& scenario)
      : tolerance_(scenario.require.tolerance), clock_(scenario.start_time_of_week) {}

  /// At the end of a step during which a tap was open.
  void sample(double time, double supply) {
    if (supply - setpoint_ < tally_.worst.margin()) tally_.worst = {time, supply, setpoint_};
    tally_.min_supply = std::min(tally_.min_supply, supply);
  }

  /// In K: positive until the supply crosses its limit, in either direction.
  [[nodiscard]] double distance(double supply) const {
    // A supply exactly at the limit holds, whatever rounding does to it.
    constexpr double rounding = 1e-7;
    const double excess = supply - (setpoint_ - tolerance_);
    return tally_.is_cold ? -rounding - excess : excess + 2 * rounding;
  }

  /// Closes the interval that ends at an event. Unless `open` follows, no tap is open after it.
  void close(double time) {
    const double volume = tap_flow_ * (time - since_);
    tally_.volume += volume;
    if (tally_.is_cold && tap_flow_ > 0) {
      tally_.cold_time += time - since_;
      tally_.cold_volume += volume;
      const double last_moment = std::max(since_, time - 2 * time_resolution);
      tally_.cold_days += static_cast<std::size_t>(day_of(last_moment) - day_of(since_));
      tally_.last_cold = last_moment;
    }
    tap_flow_ = 0;
  }

  void open(double time, double tap_flow, double supply, double setpoint) {
    since_ = time;
    tap_flow_ = tap_flow;
    setpoint_ = setpoint;
    if (distance(supply) <= 0) tally_.is_cold = !tally_.is_cold;
    if (tally_.is_cold) {
      tally_.first_cold = std::min(tally_.first_cold, time);
      if (day_of(time) > day_of(tally_.last_cold)) ++tally_.cold_days;
      if (time - tally_.last_cold >= pause_between_events) ++tally_.cold_events;
      tally_.last_cold = time;
    }
    sample(time, supply);
  }

  [[nodiscard]] bool holds() const { return tally_.cold_events == 0; }
  [[nodiscard]] double tap_volume() const { return tally_.volume; }
  [[nodiscard]] const TapTally& tally() const { return tally_; }
  void recall(const TapTally& tally) {
    tally_ = tally;
    tap_flow_ = 0;
  }

  /// Of a run that has lasted between these two times.
  [[nodiscard]] Verdict verdict(double from, double to) const {
    Verdict result;
    result.holds = holds();
    if (tally_.min_supply < infinity) {
      result.worst = tally_.worst;
      result.min_supply = tally_.min_supply;
    }
    if (!result.holds) result.first_failure = result.first_cold = tally_.first_cold;
    result.time_below = tally_.cold_time;
    result.volume_below = tally_.cold_volume;
    result.days = 1 + static_cast<std::size_t>(day_of(std::max(from, to - 2 * time_resolution)) - day_of(from));
    result.cold_days = tally_.cold_days;
    result.cold_events = tally_.cold_events;
    return result;
  }

 private:
  static constexpr double pause_between_events = 15 * units::minute;

  [[nodiscard]] double day_of(double time) const { return std::floor((time + clock_) / units::day); }

  double tolerance_;
  double clock_;
  TapTally tally_;
  double setpoint_ = 0;
  double since_ = 0;
  double tap_flow_ = 0;
};

}  // namespace thermocline
