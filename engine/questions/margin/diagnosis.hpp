#pragma once

#include <string>

#include "engine/scenario/scenario.hpp"
#include "engine/simulation/run/result.hpp"

namespace thermocline {

/// Why a plant fails even at the largest value of a search, from a whole run there.
[[nodiscard]] Finding why_nothing_holds(const Scenario& scenario, const RunResult& run, bool varies_volume);

/// A temperature in the scenario that is too low for the taps, whatever the size; empty if there is none.
[[nodiscard]] Finding plain_cause(const Scenario& scenario);

/// The first hygiene limit that a run breaks; empty if it breaks none.
[[nodiscard]] Finding broken_hygiene(const RunResult& run);

}  // namespace thermocline
