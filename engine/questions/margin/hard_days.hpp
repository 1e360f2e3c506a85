#pragma once

#include <vector>

#include "engine/simulation/run/run.hpp"

namespace thermocline {

/// The few days that decide a long run, each with the days that lead up to it, and the state in which those began.
class HardDays {
 public:
  /// Runs the whole scenario, bit for bit as `simulate` would. The hardest days are those that go cold, and then those
  /// on which the store runs lowest.
  HardDays(const Scenario& scenario, RunOptions options);

  /// Of that run.
  [[nodiscard]] bool whole_run_holds() const { return holds_; }

  /// Runs the `count` hardest from those states, in a scenario that may differ in size, or on another solver.
  [[nodiscard]] bool hold_in(const Scenario& scenario, const RunOptions& options, std::size_t count) const;

  static constexpr std::size_t most = 8;

 private:
  struct Stretch {
    RunState start;
    double end;
  };

  bool holds_;
  std::vector<Stretch> stretches_;  ///< the hardest first
};

}  // namespace thermocline
