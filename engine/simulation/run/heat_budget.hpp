#pragma once

#include <string>

#include "engine/scenario/scenario.hpp"
#include "engine/simulation/run/result.hpp"
#include "models/finding.hpp"

namespace thermocline {

/// What a plant needs in the long run against what its sources can give, as mean powers in W.
struct HeatBudget {
  double available = 0;
  double demand = 0;
  double losses = 0;

  [[nodiscard]] double missing() const { return demand + losses - available; }
  /// The budget in words, for one that does not close.
  [[nodiscard]] Finding finding() const;
};

/// Over the time of a run that began at `from`. A heater that had time to spare counts with what it would give a cold
/// store, within its windows, limits, map and lock-outs. One that ran for most of its time, and fell behind, counts
/// with the power that it really passed.
[[nodiscard]] HeatBudget heat_budget(const Scenario& scenario, const RunResult& run, double from = 0);

/// What all the heaters would give a store that stays cold, within their windows, limits and maps, up to `most`; in W.
[[nodiscard]] Signal heating_capacity(const Scenario& scenario, double duration, double most);

/// What the taps take on average, in W.
[[nodiscard]] double mean_load(const Scenario& scenario);

}  // namespace thermocline
