#pragma once

#include <functional>
#include <vector>

#include "engine/scenario/scenario.hpp"
#include "engine/simulation/run/recorder.hpp"
#include "engine/simulation/run/result.hpp"

namespace thermocline {

inline constexpr std::size_t max_output_rows = 60'000'000;
inline constexpr std::size_t max_switches = 10'000'000;

/// The number of rows that a run records: time zero, each whole output step, and the end.
[[nodiscard]] double output_rows(const Simulation& simulation);
[[nodiscard]] double output_time(const Simulation& simulation, std::size_t row);

class Network;

/// Looks into the plant at times of its own choice, which need not be those of any step or row.
class Probe {
 public:
  virtual ~Probe() = default;
  /// Infinite once it has seen enough.
  [[nodiscard]] virtual double next_time() const = 0;
  virtual void look(const Network& network, const double* state, double supply) = 0;
};

struct RunOptions {
  Solver solver = Solver::cvode;
  std::vector<Recorder*> recorders = {};
  /// Ends the run at the first failure, for a search that only needs to know whether there is one.
  bool stop_at_failure = false;
  /// Called now and then with the share that is done. It may throw to end the run.
  std::function<void(double)> progress = {};
  /// Internal: `simulate` sets it for a scenario with measurements.
  Probe* probe = nullptr;
};

/// Runs a scenario. Throws `SolverError` if the integration fails. Any number of threads may call this at once.
[[nodiscard]] RunResult simulate(const Scenario& scenario, const RunOptions& options = {});

}  // namespace thermocline
