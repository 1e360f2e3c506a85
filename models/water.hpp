#pragma once

#include <algorithm>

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

/// Volumetric expansion, 1/K: a cubic within 1e-5 of IAPWS-95 from 4 to 95 °C.
/// It stays positive, so the density maximum at 4 °C is not modelled.
[[nodiscard]] inline double water_expansion(double temperature) {
  const double t = std::clamp(temperature, 4.5, 100.0);
  return (6.88046e-10 * t - 1.445629e-7) * (t * t) + (1.587172e-5 * t - 5.88758e-5);
}

}  // namespace thermocline
