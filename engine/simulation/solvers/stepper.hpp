#pragma once

#include <memory>
#include <stdexcept>

#include "engine/simulation/plant/plant.hpp"

namespace thermocline {

/// A stepper cannot go on. The run adds the time and the state, and throws a `SolverError`.
class StepFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `fast` takes a step again if the heaters' output changes within it by this many kelvin of mean temperature.
inline constexpr double greatest_surprise = 0.5;
/// The same if the plant speeds up by more than this, as it does when a mixing valve opens or a plume grows.
inline constexpr double room_to_speed_up = 1.2;

/// Moves a plant's state forward between two events.
class Stepper {
 public:
  virtual ~Stepper() = default;

  /// The state at the end of the latest step. After changing it, or updating the plant, call `restart`.
  [[nodiscard]] NodeArray& state() { return state_; }

  virtual void restart() = 0;
  /// Takes one step of at most `remaining` seconds, and returns its length: exactly `remaining` if it gets there.
  virtual double step(double remaining) = 0;
  /// The state after only `elapsed` seconds of the latest step. Asking has no effect on later steps.
  virtual void state_within(double elapsed, NodeArray& result) = 0;

  /// The share of a step within which a straight line may stand in for it, next to a switch.
  [[nodiscard]] virtual double switch_resolution() const = 0;

 protected:
  explicit Stepper(const Plant& plant) : state_(plant.initial_state()) {}

  /// Whether the plant is so fast that the time to the next event would take all but for ever.
  [[nodiscard]] static bool is_hopeless(const Pace& pace, double remaining) {
    constexpr double most_steps = 5e8;
    return !(pace.exchange * remaining < most_steps);
  }
  static constexpr const char* hopeless_pace =
      "flows or conduction replace a node's heat too fast to follow; check the flows against the volume, or use fewer "
      "nodes";

 private:
  NodeArray state_;
};

/// Explicit steps that make no new extremes, as long as the flows allow.
[[nodiscard]] std::unique_ptr<Stepper> make_fast_stepper(Plant& plant);

/// Error-controlled steps by SUNDIALS CVODE.
[[nodiscard]] std::unique_ptr<Stepper> make_cvode_stepper(Plant& plant);

}  // namespace thermocline
