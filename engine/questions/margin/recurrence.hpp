#pragma once

#include "engine/simulation/run/run.hpp"

namespace thermocline {

/// Whether a scenario holds to its end, or until an earlier time. Where all its inputs repeat daily or weekly, the run
/// stops once its state has come round to an earlier one so closely that the rest of the run could not drift by 0.02 K.
[[nodiscard]] bool holds_throughout(const Scenario& scenario, const RunOptions& options, double until = infinity);

}  // namespace thermocline
