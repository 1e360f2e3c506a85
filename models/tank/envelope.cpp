#include "models/tank/envelope.hpp"

#include <array>
#include <cmath>

#include "models/units.hpp"

namespace thermocline {

double class_standing_loss(LossClass label, double volume) {
  struct Limit {
    double fixed;
    double growing;
  };
  constexpr std::array<Limit, 7> limits{
      {{5.5, 3.16}, {8.5, 4.25}, {12, 5.93}, {16.66, 8.33}, {21, 10.33}, {26, 13.66}, {31, 16.66}}};
  const Limit& limit = limits.at(static_cast<std::size_t>(label));
  return limit.fixed + limit.growing * std::pow(volume / units::litre, 0.4);
}

double insulation_ua(const Geometry& geometry, double thickness, double conductivity) {
  constexpr double outer_film = 8;  // W/(m² K), convection and radiation together
  const auto enclosing = [&](double margin) {
    const double diameter = geometry.diameter() + 2 * margin;
    return diameter * (geometry.length() + 2 * margin + diameter / 2);
  };
  const double inner = geometry.surface();
  const double outer = inner * enclosing(thickness) / enclosing(0);
  // A closed shell conducts through the geometric mean of its faces: exact for a sphere, and for any thin layer.
  return 1 / (thickness / (conductivity * std::sqrt(inner * outer)) + 1 / (outer_film * outer));
}

}  // namespace thermocline
