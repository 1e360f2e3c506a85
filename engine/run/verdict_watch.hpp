#pragma once

#include <algorithm>

#include "engine/run/result.hpp"
#include "models/units.hpp"

namespace thermocline {

/// Builds the verdict from the solver's own steps, and from the moments at which the supply crosses its limit.
class VerdictWatch {
 public:
  explicit VerdictWatch(double tolerance) : tolerance_(tolerance) {}

  /// At the end of a step during which a tap was open.
  void sample(double time, double supply) {
    if (supply - setpoint_ < worst_.margin()) worst_ = {time, supply, setpoint_};
    min_supply_ = std::min(min_supply_, supply);
  }

  /// In K: positive until the supply crosses its limit, in either direction.
  [[nodiscard]] double distance(double supply) const {
    // A supply exactly at the limit holds, whatever rounding does to it.
    constexpr double rounding = 1e-7;
    const double excess = supply - (setpoint_ - tolerance_);
    return below_ ? -rounding - excess : excess + 2 * rounding;
  }

  /// Closes the interval that ends at an event. Unless `open` follows, no tap is open after it.
  void close(double time) {
    const double volume = tap_flow_ * (time - since_);
    tap_volume_ += volume;
    if (below_ && tap_flow_ > 0) {
      verdict_.time_below += time - since_;
      verdict_.volume_below += volume;
    }
    since_ = time;
    tap_flow_ = 0;
  }

  void open(double time, double tap_flow, double supply, double setpoint) {
    tap_flow_ = tap_flow;
    setpoint_ = setpoint;
    if (distance(supply) <= 0) below_ = !below_;
    if (below_ && verdict_.holds) {
      verdict_.holds = false;
      verdict_.first_failure = time;
    }
    sample(time, supply);
  }

  [[nodiscard]] bool holds() const { return verdict_.holds; }
  [[nodiscard]] double tap_volume() const { return tap_volume_; }

  [[nodiscard]] Verdict verdict() const {
    Verdict result = verdict_;
    if (min_supply_ < infinity) {
      result.worst = worst_;
      result.min_supply = min_supply_;
    }
    return result;
  }

 private:
  double tolerance_;
  Verdict verdict_;
  Worst worst_{0, infinity, 0};
  double min_supply_ = infinity;
  double setpoint_ = 0;
  double since_ = 0;
  double tap_flow_ = 0;
  double tap_volume_ = 0;
  bool below_ = false;
};

}  // namespace thermocline
