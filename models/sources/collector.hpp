#pragma once

#include <vector>

#include "models/signal.hpp"
#include "models/sources/conversion.hpp"
#include "models/weather/sky.hpp"

namespace thermocline {

/// A glazed solar collector by the steady terms of ISO 9806. It holds no heat, and its pipes lose none.
/// Its `Conditions` are the light that it absorbs, as `power`, and the air, as `reservoir`.
struct Collector : BasicConversion {
  static constexpr bool is_on_demand = false;
  static constexpr bool has_own_power = false;

  double area = 1;  ///< gross
  double eta0 = 0.75;
  double a1 = 4;
  double a2 = 0;
  double diffuse_modifier = 0.9;
  double b0 = 0.1;
  std::vector<double> beam_modifiers = {};  ///< in place of `b0`: at 0°, 10° and so on to 90°

  Signal irradiance = 0.0;  ///< on its plane, W/m²
  /// While its pump stands and it would be hotter than this, it counts as stagnating.
  double stagnates_above = infinity;

  [[nodiscard]] double beam_modifier(double cos_incidence) const;
  [[nodiscard]] double absorbed(const Sunlight& light) const;
  [[nodiscard]] static double sink_of(double cold, double hot) { return (cold + hot) / 2; }
  /// At a mean temperature of its fluid.
  [[nodiscard]] double capacity(const Conditions& now, double mean) const;
  /// Where it settles with no flow.
  [[nodiscard]] double resting_temperature(const Conditions& now) const;
  /// At which its gain equals what the uptake takes.
  [[nodiscard]] double outlet_temperature(const Conditions& now, const Uptake& uptake) const;

  [[nodiscard]] static Consumption consumption(const Conditions& /*now*/, const Duty& /*duty*/) { return {}; }
};

}  // namespace thermocline
