#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "models/signal.hpp"

namespace thermocline {

/// A signal's present value.
class Reading {
 public:
  explicit Reading(const double& value) : value_(&value) {}
  double operator()() const { return *value_; }

 private:
  const double* value_;
};

/// All the signals of one run, moved through time together.
class Inputs {
 public:
  /// A reading that follows the signal for as long as this object lives.
  [[nodiscard]] Reading watch(const Signal& signal) {
    auto& home = signal.is_constant() ? constant_ : changing_;
    return Reading(home.emplace_back(std::make_unique<SignalCursor>(signal))->value());
  }

  /// Moves every reading to `time`, and returns the time of the next change.
  double advance_to(double time) {
    next_change_ = infinity;
    for (const auto& cursor : changing_) {
      cursor->advance_to(time);
      next_change_ = std::min(next_change_, cursor->next_change());
    }
    return next_change_;
  }

  /// Moves every reading straight to `time`, however far off and in whichever direction.
  void jump_to(double time) {
    for (const auto& cursor : changing_) *cursor = SignalCursor(cursor->signal(), time);
  }

  /// Whether every signal repeats after this time.
  [[nodiscard]] bool repeat_after(double time) const {
    return std::all_of(changing_.begin(), changing_.end(),
                       [time](const auto& cursor) { return std::fmod(time, cursor->signal().period()) == 0; });
  }

  /// That of the first signal that is not constant.
  [[nodiscard]] const SignalCursor& changing_cursor() const { return *changing_.front(); }

  /// As of the latest `advance_to`.
  [[nodiscard]] double next_change() const { return next_change_; }

 private:
  std::vector<std::unique_ptr<SignalCursor>> constant_;
  std::vector<std::unique_ptr<SignalCursor>> changing_;
  double next_change_ = 0;
};

}  // namespace thermocline
