#pragma once

#include "engine/scenario/scenario.hpp"
#include "engine/simulation/run/result.hpp"

namespace thermocline {

/// The balance of a scenario's log: flows times logged temperatures, the envelope's loss at the sensors' mean, and
/// the heat that the sensors find in store. Where a pipe is not logged, the sensors at its height stand in. The
/// heaters' heat and the pipes' loss are the run's, as is the delivered heat unless the taps get stored water as it is.
[[nodiscard]] std::optional<LogBalance> log_balance(const Scenario& scenario, const RunResult& run);

void warn_of_measurements(const Scenario& scenario, RunResult& run);

}  // namespace thermocline
