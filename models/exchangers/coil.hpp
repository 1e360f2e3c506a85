#pragma once

#include <cstddef>
#include <optional>

namespace thermocline {

/// A plain tube, wound loosely enough for each turn to stand in undisturbed water.
struct CoilTube {
  double length = 0;
  double diameter = 0;  ///< outer
  double wall_thickness = 0;
  double wall_conductivity = 0;
};

/// A coil in the tank. Its fluid enters at `from` and leaves at `to`; its surface is spread evenly between them.
struct Coil {
  double from = 0;
  double to = 0;
  double ua = 0;                 ///< W/K, unless it follows from the tube
  std::optional<CoilTube> tube;  ///< with natural convection outside
  std::size_t tank = 0;
  double heat_capacity = 0;  ///< of its tube and of the fluid that stands in it, J/K

  /// For a tube, a usual 20 W/K for each metre.
  [[nodiscard]] double usual_ua() const { return tube ? 20 * tube->length : ua; }
};

/// The UA of a tube that passes `heat`, with a volume flow inside, in water at `temperature`.
/// Outside: Churchill and Chu's horizontal cylinder. Inside: Gnielinski's straight tube, and Nu = 3.66 at least.
[[nodiscard]] double tube_ua(const CoilTube& tube, double flow, double heat, double temperature);

}  // namespace thermocline
