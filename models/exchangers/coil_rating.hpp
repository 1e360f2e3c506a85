#pragma once

#include <optional>

#include "models/exchangers/coil.hpp"
#include "models/tank/tank.hpp"
#include "models/water.hpp"

namespace thermocline {

/// A coil's continuous output, as tank datasheets state it.
struct CoilRating {
  double power;
  double supply;  ///< of the heating water
  double cold;
  double hot;
  double flow;  ///< of the heating water
};

/// The UA with which this coil, in this tank and on this grid, gives the rated output to a steady draw.
/// It is found by simulating the rating test, as the water round the coil depends on the grid and the inlet mixing.
/// Nothing if no UA would do.
[[nodiscard]] std::optional<double> rated_coil_ua(const CoilRating& rating, const Coil& coil, const Tank& tank,
                                                  const Water& water);

}  // namespace thermocline
