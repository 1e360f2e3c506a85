#pragma once

#include <cstddef>
#include <memory>
#include <span>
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

/// The later part of a signal that is too long to keep, made as it is needed.
class Sequel {
 public:
  struct Block {
    std::vector<Step> steps;             ///< at least one; the first starts with the sequel
    std::shared_ptr<const Sequel> rest;  ///< null if the last value holds for good
  };

  virtual ~Sequel() = default;
  [[nodiscard]] virtual double start() const = 0;
  [[nodiscard]] virtual Block next() const = 0;
  /// A later sequel that starts no later than `time`, if it can get there without making all the blocks between.
  [[nodiscard]] virtual std::shared_ptr<const Sequel> skip_to(double /*time*/) const { return nullptr; }
};

/// A piecewise-constant function of time: a constant, a schedule or a measured series. Copies share their steps.
class Signal {
 public:
  Signal(double constant = 0) : lowest_(constant), highest_(constant) {}

  /// Steps in rising order of start. With a finite `period` they repeat, and the last one wraps round to the first.
  explicit Signal(std::vector<Step> steps, double period = infinity);

  /// A signal that goes on. `lowest` and `highest` are those of its first block.
  explicit Signal(Sequel::Block first);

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
  /// For how long it is known before more has to be made; infinite if it is known for good.
  [[nodiscard]] double first_block() const { return sequel_ ? sequel_->start() : infinity; }
  /// About how often it changes between time zero and `duration`, or in a year if that is longer and it goes on.
  [[nodiscard]] double changes_within(double duration) const;
  [[nodiscard]] double integral(double from, double to) const;

 private:
  friend class SignalCursor;

  std::shared_ptr<const std::vector<Step>> steps_;
  std::shared_ptr<const Sequel> sequel_;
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

  /// That of the `count`th change from now; infinite if it lies beyond the end of a period or a block.
  [[nodiscard]] double later_change(std::size_t count) const {
    return index_ + count < steps_.size() ? cycle_start_ + steps_[index_ + count].start : infinity;
  }

  void advance_to(double time) {
    while (next_change_ <= time + time_resolution) {
      if (++index_ == steps_.size()) start_again();
      load();
    }
  }

  /// Hands `visit` each value from the present one on with the time at which it ends, until that returns false. It
  /// stops short at the end of a period or a block.
  template <class Visit>
  void visit_ahead(const Visit& visit) const {
    for (std::size_t i = index_; i + 1 < steps_.size() && visit(value_of(i), cycle_start_ + steps_[i + 1].start); ++i) {
    }
  }

 private:
  [[nodiscard]] double value_of(std::size_t index) const {
    return steps_[index].value * signal_.factor_ + signal_.base_;
  }
  void load() {
    value_ = value_of(index_);
    next_change_ = cycle_start_ + (index_ + 1 < steps_.size() ? steps_[index_ + 1].start : end_);
  }
  /// With the next period, or the next block.
  void start_again();
  void enter(const Sequel& sequel);

  Signal signal_;
  std::span<const Step> steps_;
  std::shared_ptr<const Sequel::Block> block_;  ///< that holds them, once the signal's own are past
  double end_ = infinity;                       ///< of those steps
  std::size_t index_ = 0;
  double cycle_ = 0;
  double cycle_start_ = 0;
  double value_;
  double next_change_ = infinity;
};

}  // namespace thermocline
