#include "models/exchangers/coil.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/units.hpp"
#include "models/water.hpp"
#include "models/water_expansion.hpp"

namespace thermocline {
namespace {

using std::numbers::pi;

double prandtl_number(const Water& water, double viscosity) {
  return viscosity * water.specific_heat / water.conductivity;
}

/// A coiled tube has no sudden transition, so Nu/Re keeps its peak value at lower flows. A straight tube's would dip,
/// and give a valve that limits the return temperature two openings to jump between.
double inner_nusselt(double reynolds, double prandtl) {
  constexpr double laminar = 3.66;
  const double turbulent = std::max(reynolds, 5000.0);
  const double root = 0.79 * std::log(turbulent) - 1.64;
  const double friction = 1 / (8 * root * root);
  return std::max(laminar, reynolds * (1 - 1000 / turbulent) * friction * prandtl /
                               (1 + 12.7 * std::sqrt(friction) * (std::cbrt(prandtl * prandtl) - 1)));
}

/// The Nusselt number where the heat flux is known, not the surface temperature: Ra = Ra* / Nu.
double outer_nusselt(double flux_rayleigh, double prandtl) {
  const double root = std::sqrt(0.559 / prandtl);
  // 0.387 Ra*^(1/6) / (1 + (0.559/Pr)^(9/16))^(8/27)
  const double factor = 0.387 * std::exp(std::log(flux_rayleigh) / 6 -
                                         8.0 / 27 * std::log(1 + root * std::sqrt(std::sqrt(std::sqrt(root)))));
  // With x = Nu^(1/6) the correlation reads x⁴ − 0.6 x = factor. Newton's method starts within 15 % of the root.
  double x = std::sqrt(std::sqrt(factor + 0.5 + 0.2 * std::sqrt(factor)));
  for (int pass = 0; pass < 2; ++pass) x -= (x * x * x * x - 0.6 * x - factor) / (4 * x * x * x - 0.6);
  return x * x * x * x * x * x;
}

}  // namespace

double tube_ua(const CoilTube& tube, double flow, double heat, double temperature) {
  const Water water = water_at(temperature);
  const double viscosity = water_viscosity(temperature);
  const double prandtl = prandtl_number(water, viscosity);
  const double kinematic = viscosity / water.density;
  const double bore = tube.diameter - 2 * tube.wall_thickness;

  const double reynolds = 4 * flow / (pi * bore * kinematic);
  const double flux_difference = std::abs(heat) / (pi * tube.length * water.conductivity);  // Nu ΔT
  const double flux_rayleigh = gravity * expansion_at(temperature) * flux_difference * tube.diameter * tube.diameter *
                               tube.diameter * prandtl / (kinematic * kinematic);

  const double films = 1 / inner_nusselt(reynolds, prandtl) + 1 / outer_nusselt(flux_rayleigh, prandtl);
  const double wall = std::log(tube.diameter / bore) / (2 * tube.wall_conductivity);
  return pi * tube.length / (films / water.conductivity + wall);
}

}  // namespace thermocline
