#include "engine/simulation/run/simulate.hpp"

#include "engine/simulation/measured/log_balance.hpp"
#include "engine/simulation/measured/sensor_probe.hpp"
#include "engine/simulation/run/run.hpp"

namespace thermocline {

RunResult simulate(const Scenario& scenario, const RunOptions& options) {
  RunOptions probing = options;
  std::optional<SensorProbe> probe;
  if (scenario.measured && !options.stop_at_failure) probing.probe = &probe.emplace(scenario);
  Run run(scenario, std::move(probing));
  run.advance_to(scenario.simulation.duration);
  RunResult result = run.result();
  if (probe) {
    result.measured = probe->result();
    result.measured->balance = log_balance(scenario, result);
    warn_of_measurements(scenario, result);
  }
  return result;
}

}  // namespace thermocline
