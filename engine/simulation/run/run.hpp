#pragma once

#include <memory>

#include "engine/simulation/run/run_state.hpp"
#include "engine/simulation/run/simulate.hpp"

namespace thermocline {

/// A simulation that can pause, be copied and resume. The scenario must outlive it.
///
/// A pause ends a step, as any change of input does. A copy, or a run resumed from `state`, then goes on bit for bit
/// as the original does.
class Run {
 public:
  explicit Run(const Scenario& scenario, RunOptions options = {});
  /// Goes on from a state, which may come from another scenario with as many nodes, heaters and streams.
  /// Recorders get the rows that lie after its time. Throws `InputError` if it does not fit.
  Run(const Scenario& scenario, const RunState& state, RunOptions options = {});
  /// The copy has no recorders.
  Run(const Run& other);
  Run(Run&& other) noexcept;
  Run& operator=(const Run& other) { return *this = Run(other); }
  Run& operator=(Run&& other) noexcept;
  ~Run();

  /// Simulates up to a time, which may lie beyond the scenario's duration: a series that has ended keeps its last
  /// value. With `stop_at_failure` it stops short there. Throws `SolverError` if the integration fails.
  void advance_to(double time);

  /// Goes on towards `end`, and pauses at the first event from `time` on. That ends no step, so the run stays bit for
  /// bit the one that `advance_to(end)` gives.
  void advance_past(double time, double end);
  /// Goes on from another state, as a new run would; there must be no recorders.
  void resume(const RunState& state);
  /// Goes on with the value that one of the scenario's own signals has been given in the meantime: a thermostat's
  /// threshold, the charging windows, a source's power, the cold water, the air round tanks or pipes, or one of several
  /// taps.
  void take_up(const Signal& changed);

  [[nodiscard]] double time() const;
  /// Whether all the inputs, the demand included, repeat after this time.
  [[nodiscard]] bool repeats_after(double time) const;
  /// Above 0 °C, in J.
  [[nodiscard]] double stored_heat() const;
  [[nodiscard]] Verdict verdict() const;
  [[nodiscard]] RunState state() const;
  /// Of all that has been simulated so far.
  [[nodiscard]] RunResult result() const;

 private:
  class Driver;
  std::unique_ptr<Driver> driver_;
};

}  // namespace thermocline
