#pragma once

#include <string>

#include "engine/run/result.hpp"
#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// Why a plant fails even at the largest value of a search, from a whole run there.
[[nodiscard]] std::string why_nothing_holds(const Scenario& scenario, const RunResult& run, bool varies_volume);

/// Whether the heaters fall so far behind the demand that only the starting charge carries the run.
[[nodiscard]] bool lives_off_starting_charge(const Scenario& scenario, const RunResult& run);

}  // namespace thermocline
