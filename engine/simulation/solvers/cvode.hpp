#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// SUNDIALS CVODE for an autonomous system. Every call into that library, whose interface changes with its major
/// versions, stands behind this class. Failures are thrown as `StepFailure`.
class Cvode {
 public:
  using Rates = std::function<void(const double* state, double* rate)>;

  /// `tolerances` has the absolute error that a step may make in each variable.
  Cvode(Method method, const std::vector<double>& tolerances, Rates rates);
  ~Cvode();

  /// The state at the end of the latest step; write to it before a restart.
  [[nodiscard]] double* state();
  /// Forgets all history, and sets the clock to zero. A `first_step` of zero leaves the choice to CVODE.
  void restart(double first_step);
  /// Takes one step that ends at `stop` or before, and returns the clock.
  double step(double stop);
  /// The state at a time within the latest step, valid until the next call.
  [[nodiscard]] const double* state_at(double time);

 private:
  struct Handles;
  std::unique_ptr<Handles> handles_;
};

}  // namespace thermocline
