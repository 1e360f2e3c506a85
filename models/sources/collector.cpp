#include "models/sources/collector.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/numerics/interpolation.hpp"

namespace thermocline {
namespace {

/// The root of `square` x² + `linear` x = `constant` that lies near the linear one.
double near_root(double square, double linear, double constant) {
  return 2 * constant / (linear + std::sqrt(std::max(0.0, linear * linear + 4 * square * constant)));
}

}  // namespace

double Collector::beam_modifier(double cos_incidence) const {
  if (!(cos_incidence > 0)) return 0;
  if (beam_modifiers.empty()) return std::max(0.0, 1 - b0 * (1 / cos_incidence - 1));
  static constexpr std::array<double, 10> angles{0, 10, 20, 30, 40, 50, 60, 70, 80, 90};
  return interpolate(angles, beam_modifiers, std::acos(std::min(cos_incidence, 1.0)) / units::degree);
}

double Collector::absorbed(const Sunlight& light) const {
  return area * eta0 * (beam_modifier(light.cos_incidence) * light.beam + diffuse_modifier * light.diffuse);
}

double Collector::capacity(const Conditions& now, double mean) const {
  const double excess = mean - now.reservoir;
  return std::max(0.0, now.power - area * (a1 + a2 * excess) * excess);
}

double Collector::resting_temperature(const Conditions& now) const {
  return now.reservoir + near_root(area * a2, area * a1, now.power);
}

double Collector::outlet_temperature(const Conditions& now, const Uptake& uptake) const {
  // The fluid's mean lies above the heated water by the heat over this conductance.
  const double to_mean = 1 / (1 / uptake.conductance - 1 / (2 * uptake.rate));
  const double water = uptake.temperature - now.reservoir;
  const double mean = near_root(area * a2, area * a1 + to_mean, now.power + to_mean * water);
  return uptake.temperature + to_mean * (mean - water) / uptake.conductance;
}

}  // namespace thermocline
