#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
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
    const Reading reading = watch(Signal(signal));
    origins_.emplace_back(&signal, (signal.is_constant() ? constant_ : changing_).back().get());
    return reading;
  }
  [[nodiscard]] Reading watch(Signal&& signal) {
    auto& home = signal.is_constant() ? constant_ : changing_;
    return Reading(home.emplace_back(std::make_unique<SignalCursor>(std::move(signal)))->value());
  }

  /// A signal that was watched where it stands has been given another value, which its readings show from `time` on.
  void take_up(const Signal& changed, double time) {
    for (const auto& [origin, cursor] : origins_) {
      if (origin != &changed) continue;
      auto& home = cursor->signal().is_constant() ? constant_ : changing_;
      auto& new_home = changed.is_constant() ? constant_ : changing_;
      *cursor = SignalCursor(changed, time);
      if (&home == &new_home) continue;
      const auto owner = std::find_if(home.begin(), home.end(),
                                      [wanted = cursor](const auto& other) { return other.get() == wanted; });
      new_home.push_back(std::move(*owner));
      home.erase(owner);
    }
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
  std::vector<std::pair<const Signal*, SignalCursor*>> origins_;  ///< the signals are only told apart, never read
  double next_change_ = 0;
};

}  // namespace thermocline
