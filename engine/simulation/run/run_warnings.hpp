#pragma once

#include <string>
#include <vector>

#include "engine/scenario/scenario.hpp"
#include "engine/simulation/run/run_state.hpp"

namespace thermocline {

/// The scenario's own warnings, and what else a user should know before trusting this result.
[[nodiscard]] std::vector<Finding> run_warnings(const Scenario& scenario, const RunResult& run, const RunTally& tally);

/// A check's worst value and its time, against its limit.
[[nodiscard]] Finding hygiene_finding(const HygieneCheck& check);

/// Says so if no thermostat calls for heat until the water round it is too cool for a tap; otherwise empty.
/// A charge loop's sensor is meant to meet cold water first, so it counts only with `loops_too`.
[[nodiscard]] Finding late_cut_in(const Scenario& scenario, bool loops_too = false);

}  // namespace thermocline
