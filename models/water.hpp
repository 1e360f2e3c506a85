#pragma once

namespace thermocline {

/// Properties that stay constant within a run.
struct Water {
  double density = 1000;
  double specific_heat = 4180;
  double conductivity = 0.6;

  /// J/(m³ K)
  [[nodiscard]] double heat_capacity() const { return density * specific_heat; }
};

/// Liquid water at 2 bar, from 0 to 100 °C (IAPWS formulations). Outside that range the nearer end holds.
[[nodiscard]] Water water_at(double temperature);

/// Dynamic viscosity, Pa s.
[[nodiscard]] double water_viscosity(double temperature);

}  // namespace thermocline
