#pragma once

#include "models/tank/geometry.hpp"

namespace thermocline {

/// The temperature difference, in K, at which datasheets and the EU label state a standing loss.
inline constexpr double standing_loss_difference = 45;

enum class LossClass { a_plus, a, b, c, d, e, f };

/// The highest standing loss, in W, that an energy class allows (Regulation (EU) 812/2013).
[[nodiscard]] double class_standing_loss(LossClass label, double volume);

/// The UA of an even layer of insulation with still room air outside. It has no thermal bridges.
[[nodiscard]] double insulation_ua(const Geometry& geometry, double thickness, double conductivity);

}  // namespace thermocline
