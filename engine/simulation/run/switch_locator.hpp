#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/simulation/solvers/stepper.hpp"

namespace thermocline {

/// Finds the moment within a step at which a temperature reaches its threshold.
///
/// The search is regula falsi with Anderson and Björck's weights. It keeps the states at both ends of its bracket,
/// so that it can finish by blending them, which lands on the threshold itself, conserves energy, and spares the
/// last few trials. That is why it is no library's root finder: each trial costs the fast solver a whole step.
class SwitchLocator {
 public:
  explicit SwitchLocator(std::size_t state_size) : before_(state_size), trial_(state_size) {}

  /// Moves the stepper's state back to just past the switch, and returns the time from the step's start to there.
  /// `distance` of a state is in K: positive at the start of the step, and not at its end.
  template <class Distance>
  double cut(Stepper& stepper, double length, const Distance& distance) {
    // Aiming a little past the threshold leaves no doubt, after rounding, that the switch is due.
    constexpr double past = 1e-9;
    NodeArray& after = stepper.state();
    stepper.state_within(0, before_);
    End early{0, std::max(distance(before_.data()), 0.0) + past};
    End late{length, distance(after.data()) + past};
    if (late.distance >= 0) return length;

    const double resolution = stepper.switch_resolution() * length;
    constexpr double nearby = 0.01;  // K; blending from further off would show in the other nodes
    constexpr int most_trials = 100;
    for (int count = 0; count < most_trials && late.time - early.time > 1e-9 * length; ++count) {
      const double time = std::lerp(early.time, late.time, share(early.weighted(), late.weighted()));
      stepper.state_within(time, trial_);
      const End found{time, distance(trial_.data()) + past};
      const bool is_early = found.distance > 0;
      const End replaced = std::exchange(is_early ? early : late, found);
      trial_.swap(is_early ? before_ : after);
      const double progress = 1 - found.distance / replaced.distance;
      (is_early ? late : early).weight *= progress > 0 ? progress : 0.5;
      // The slope on either side of the trial must put the switch close by: a sensor may rest just short of it.
      const double gap = std::abs(found.distance);
      if (gap <= nearby &&
          gap * std::abs(time - replaced.time) <= resolution * std::abs(found.distance - replaced.distance) &&
          gap * (late.time - early.time) <= resolution * (early.distance - late.distance)) {
        break;
      }
    }

    const double blend = share(early.distance, late.distance);
    kernels().euler_step({after.data(), before_.data(), before_.data(), 0, blend}, after.size(), after.data());
    return std::lerp(early.time, late.time, blend);
  }

 private:
  struct End {
    double time;
    double distance;
    double weight = 1;

    [[nodiscard]] double weighted() const { return weight * distance; }
  };

  static double share(double early, double late) { return early / (early - late); }

  NodeArray before_;
  NodeArray trial_;
};

}  // namespace thermocline
