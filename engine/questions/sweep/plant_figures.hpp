#pragma once

#include <vector>

#include "engine/base/variable.hpp"
#include "engine/simulation/run/result.hpp"

namespace thermocline {

struct PlantFigure {
  hdf5::Variable variable;
  double value;  ///< NaN if the run has none
};

/// A run's figures for the parts that its plant has: network, circulation, hygiene, and each of several heaters.
/// Which there are depends on the plant alone, and not on how the run went.
[[nodiscard]] std::vector<PlantFigure> plant_figures(const RunResult& run);

}  // namespace thermocline
