#include "engine/run/simulate.hpp"

#include "engine/run/run.hpp"

namespace thermocline {

RunResult simulate(const Scenario& scenario, const RunOptions& options) {
  Run run(scenario, options);
  run.advance_to(scenario.simulation.duration);
  return run.result();
}

}  // namespace thermocline
