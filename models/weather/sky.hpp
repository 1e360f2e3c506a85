#pragma once

#include <algorithm>

#include "models/weather/sun.hpp"

namespace thermocline {

/// What a weather station measures, in W/m², with the sun at that moment.
struct Sky {
  Sun sun;
  double global;   ///< on the level
  double direct;   ///< normal to the beam
  double diffuse;  ///< on the level
};

/// On a plane, in W/m².
struct Sunlight {
  double beam;
  double diffuse;  ///< from the sky and the ground
  double cos_incidence;
};

/// A beam on the level is never taken to come from lower than 1°.
inline constexpr double lowest_sun = 0.01745;

/// By Hay and Davies (1980): a share of the diffuse light comes from round the sun, and the rest from the whole sky.
[[nodiscard]] inline Sunlight on_plane(const Sky& sky, const Direction& normal) {
  constexpr double albedo = 0.2;
  const double facing = std::max(0.0, normal.along(sky.sun.direction));
  const double round_sun = std::min(sky.direct / sky.sun.extraterrestrial, 1.0);
  const double sky_view = (1 + normal.up) / 2;
  const double from_sky =
      sky.diffuse * (round_sun * facing / std::max(sky.sun.direction.up, lowest_sun) + (1 - round_sun) * sky_view);
  return {sky.direct * facing, from_sky + albedo * sky.global * (1 - sky_view), facing};
}

}  // namespace thermocline
