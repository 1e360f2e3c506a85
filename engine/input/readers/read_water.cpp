#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/input/readers/context.hpp"

namespace thermocline {
namespace {

/// The highest temperature written anywhere below the node. Faults are left to that node's own reader.
double hottest_in(const Node* node) {
  if (node == nullptr) return -infinity;
  double hottest = -infinity;
  for (const Node& child : node->children) hottest = std::max(hottest, hottest_in(&child));
  if (node->kind != Node::Kind::scalar) return hottest;
  try {
    const SplitQuantity quantity = split_quantity(node->text);
    const std::optional<Unit> unit = parse_unit(quantity.unit, Dimension::temperature);
    return unit ? unit->to_si(quantity.number, 1) : hottest;
  } catch (const BadValue&) {
    return hottest;
  }
}

/// The store's temperature: the highest of the starting temperatures and the thermostats' cut-outs.
/// Flows in kg/s need the density, so this is found before any section is read.
double working_temperature(const Node& root) {
  double hottest = hottest_in(root.find("tank.initial"));
  if (const Node* tanks = root.find("tanks")) {
    for (const Node& tank : tanks->children) hottest = std::max(hottest, hottest_in(tank.find("initial")));
  }
  if (const Node* heaters = root.find("heaters")) {
    for (const Node& heater : heaters->children)
      hottest = std::max(hottest, hottest_in(heater.find("control.off_above")));
  }
  return std::isfinite(hottest) ? std::clamp(hottest, 0.0, 100.0) : 60;
}

}  // namespace

Water read_water(Field root) {
  const Field field = root["water"].about("Constant properties");
  const Field temperature = field["temperature"].about("At which the others are taken");
  const Field density = field["density"].about("Of the water");
  const Field specific_heat = field["specific_heat"].about("Of the water");
  const Field conductivity = field["conductivity"].about("Of the water");
  if (temperature.given() || !density.given() || !specific_heat.given() || !conductivity.given()) {
    const double at = temperature.or_default(working_temperature(root.node()), Dimension::temperature)
                          .quantity(Dimension::temperature, {0, 100});
    const Water usual = water_at(at);
    (void)density.or_default(usual.density, Dimension::density);
    (void)specific_heat.or_default(usual.specific_heat, Dimension::specific_heat);
    (void)conductivity.or_default(usual.conductivity, Dimension::conductivity);
  }
  Water water{density.quantity(Dimension::density, {500, 2000}),
              specific_heat.quantity(Dimension::specific_heat, {1000, 10000}),
              conductivity.quantity(Dimension::conductivity, {0, 1e4})};
  if (!std::isnan(water.density)) root.findings().density = water.density;
  return water;
}

}  // namespace thermocline
