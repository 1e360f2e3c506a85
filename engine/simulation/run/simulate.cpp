#include "engine/simulation/run/simulate.hpp"

#include "engine/simulation/run/run.hpp"

namespace thermocline {

RunResult simulate(const Scenario& scenario, const RunOptions& options) {
  Run run(scenario, options);
  run.advance_to(scenario.simulation.duration);
  return run.result();
}

}  // namespace thermocline
