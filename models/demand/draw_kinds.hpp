#pragma once

#include <algorithm>
#include <array>

#include "models/units.hpp"

namespace thermocline {

struct DrawKind {
  double flow;
  double duration;  ///< whole minutes
  double volume_share;
  bool is_bathing = false;

  [[nodiscard]] constexpr double volume() const { return flow * duration; }
  [[nodiscard]] constexpr double draws_per_volume() const { return volume_share / (flow * duration); }
};

using DrawKinds = std::array<DrawKind, 4>;

/// Short draws, medium draws, baths and showers: the defaults of DHWcalc (Jordan and Vajen).
inline constexpr DrawKinds dhwcalc_kinds{{{1 * units::litre_per_minute, 1 * units::minute, 0.14},
                                          {6 * units::litre_per_minute, 1 * units::minute, 0.36},
                                          {14 * units::litre_per_minute, 10 * units::minute, 0.10, true},
                                          {8 * units::litre_per_minute, 5 * units::minute, 0.40, true}}};

/// Short and long draws at a basin or a sink, and short and long showers or baths. They have the shares, the mean sizes
/// and the variance of the 171 measured days of California's Title 24, without machines. `temperature` is that at which
/// the demand is stated: hotter water makes the same showers with less flow.
[[nodiscard]] constexpr DrawKinds measured_kinds(double occupants, double temperature) {
  constexpr std::array bathing_by_occupants{0.33, 0.49, 0.55, 0.58, 0.53};
  const double bathing = bathing_by_occupants.at(static_cast<std::size_t>(std::clamp(occupants - 0.5, 0.0, 4.0)));
  const double flow = std::clamp(30 / (temperature - 10), 0.5, 1.2) * units::litre_per_minute;
  return {{{2 * flow, 1 * units::minute, 0.5 * (1 - bathing)},
           {5 * flow, 3 * units::minute, 0.5 * (1 - bathing)},
           {7.5 * flow, 5 * units::minute, 0.45 * bathing, true},
           {7.5 * flow, 12 * units::minute, 0.55 * bathing, true}}};
}

/// The variance of the volume that such draws bring by chance, over its mean, in m³.
[[nodiscard]] constexpr double lumpiness(const DrawKinds& kinds) {
  double sum = 0;
  for (const DrawKind& kind : kinds) sum += kind.volume_share * kind.volume();
  return sum;
}

}  // namespace thermocline
