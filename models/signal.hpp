#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "models/units.hpp"

namespace thermocline {

/// Changes that lie closer than this, in s, count as simultaneous.
inline constexpr double time_resolution = 2e-6;

/// A value that holds from `start` until the next step.
struct Step {
  double start;
  double value;
};

/// A value that is added for a while.
struct Pulse {
  double start;
  double duration;
  double value;
};

/// A piecewise-constant function of time: a constant, a schedule or a measured series. Copies share their steps.
class Signal {
 public:
  Signal(double constant = 0) : lowest_(constant), highest_(constant) {}

  /// Steps in rising order of start. With a finite `period` they repeat, and the last one wraps round to the first.
  explicit Signal(std::vector<Step> steps, double period = infinity);

  /// The sum of the pulses, and zero between them. With a finite `period` they wrap round.
  [[nodiscard]] static Signal from_pulses(const std::vector<Pulse>& pulses, double period = infinity);

  /// The same signal with time zero at its own time `offset`.
  [[nodiscard]] Signal starting_at(double offset) const;
  [[nodiscard]] Signal scaled(double factor) const;
  [[nodiscard]] Signal plus(double amount) const;
  /// What it does from time zero until `end`.
  [[nodiscard]] std::vector<Step> steps_until(double end) const;

  [[nodiscard]] bool is_constant() const { return steps_ == nullptr; }
  [[nodiscard]] double lowest() const { return lowest_; }
  [[nodiscard]] double highest() const { return highest_; }
  [[nodiscard]] double period() const { return period_; }
  [[nodiscard]] double at(double time) const;
  /// About how often it changes between time zero and `duration`.
  [[nodiscard]] double changes_within(double duration) const;
  [[nodiscard]] double integral(double from, double to) const;

 private:
  friend class SignalCursor;

  std::shared_ptr<const std::vector<Step>> steps_;
  double period_ = infinity;
  double offset_ = 0;
  double factor_ = 1;
  double base_ = 0;
  double lowest_ = 0;
  double highest_ = 0;
};

/// Walks forward through a signal at a constant cost for each change.
class SignalCursor {
 public:
  explicit SignalCursor(Signal signal, double time = 0);

  [[nodiscard]] const Signal& signal() const { return signal_; }
  [[nodiscard]] const double& value() const { return value_; }
  [[nodiscard]] double next_change() const { return next_change_; }

  void advance_to(double time) {
    while (next_change_ <= time + time_resolution) {
      if (++index_ == signal_.steps_->size()) {
        index_ = 0;
        cycle_start_ = ++cycle_ * signal_.period_ - signal_.offset_;
      }
      load();
    }
  }

 private:
  void load() {
    const std::vector<Step>& steps = *signal_.steps_;
    value_ = steps[index_].value * signal_.factor_ + signal_.base_;
    next_change_ = cycle_start_ + (index_ + 1 < steps.size() ? steps[index_ + 1].start : signal_.period_);
  }

  Signal signal_;
  std::size_t index_ = 0;
  double cycle_ = 0;
  double cycle_start_ = 0;
  double value_;
  double next_change_ = infinity;
};

}  // namespace thermocline
