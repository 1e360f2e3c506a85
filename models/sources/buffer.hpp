#pragma once

#include "models/sources/conversion.hpp"
#include "models/tank/tank.hpp"

namespace thermocline {

/// Heating water from another of the plant's tanks. It brings the plant no heat, and only moves some.
struct FromBuffer : BasicConversion {
  static constexpr bool is_a_flow = true;
  static constexpr bool has_own_power = false;
  /// The pump slows to a stop as the water's drop falls below this, in K, as a differential controller would stop it.
  static constexpr double least_drop = 0.5;

  Place from{1};
  Inlet to;

  [[nodiscard]] static Consumption consumption(const Conditions& /*now*/, const Duty& /*duty*/) { return {}; }
};

}  // namespace thermocline
