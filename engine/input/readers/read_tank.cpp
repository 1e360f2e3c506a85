#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/input/readers/read_place.hpp"
#include "models/tank/envelope.hpp"

namespace thermocline {
namespace {

/// Datasheets say "at 65 °C" and mean 45 K above the room, so only kelvin are safe to take as a difference.
double read_loss_difference(Field at) {
  const double difference = at.or_default(standing_loss_difference, Dimension::temperature_difference)
                                .quantity(Dimension::temperature_difference, {1, 200});
  if (std::isnan(difference)) return difference;
  const std::string text = at.text();
  const std::optional<Unit> unit = parse_unit(split_quantity(text).unit, Dimension::temperature);
  if (unit && unit->to_si(0, 1) != -units::zero_celsius) {
    at.fail("may be the water's temperature, or its difference to the room",
            "give the difference in K: a loss at 65 °C in a room at 20 °C is \"at: 45 K\"");
  }
  return difference;
}

/// Nothing if the shape has errors.
std::optional<Geometry> read_shape(Field field, Shape& shape) {
  shape.orientation =
      field["orientation"].about("Of the axis").or_default("vertical").keyword<Orientation>({"vertical", "horizontal"});
  shape.heads = field["heads"].about("The ends' shape").or_default("flat").keyword<Heads>({"flat", "dished"});
  const std::string_view key = field.one_of({"height", "diameter", "aspect_ratio"});
  const bool is_length = key == "height" || key == "diameter";
  const Field measure =
      is_length ? field[key] : field["aspect_ratio"].about("Length along the axis over diameter").or_default("2.5");
  if (is_length) shape.fixed = key == "height" ? Proportion::height : Proportion::diameter;
  shape.measure = measure.quantity(is_length ? Dimension::length : Dimension::number, {0.01, 1000});
  if (std::isnan(shape.volume + shape.measure)) return std::nullopt;
  const Geometry geometry(shape);
  if (geometry.is_possible()) return geometry;
  measure.fail("leaves no room for two dished heads at this volume",
               "make the tank more slender, or give \"heads: flat\"");
  return std::nullopt;
}

double read_loss(Field field, const std::optional<Geometry>& geometry) {
  if (field.is_word("none")) return 0;
  const std::string_view key = field.one_of({"ua", "u_value", "r_value", "insulation", "standing_loss", "class"});
  if (key == "ua") return field[key].quantity(Dimension::conductance, range::not_negative);
  if (key == "u_value" || key == "r_value") {
    const double area = field["area"].given() ? field["area"].about("With u_value or r_value").quantity(Dimension::area)
                                              : (geometry ? geometry->surface() : 0);
    if (key == "r_value") return area / field[key].quantity(Dimension::r_value, {1e-3, 1e3});
    return field[key].quantity(Dimension::u_value, range::not_negative) * area;
  }
  if (key == "insulation") {
    const double thickness = field[key].quantity(Dimension::length, {0, 5});
    const double conductivity = field["conductivity"].or_default("0.04 W/(m K)").quantity(Dimension::conductivity);
    return geometry ? insulation_ua(*geometry, thickness, conductivity) : 0;
  }
  if (key == "standing_loss") {
    return field[key].quantity(Dimension::power, range::not_negative) /
           read_loss_difference(field["at"].about("The difference at which that is stated"));
  }
  const auto label =
      field["class"].about("The EU label").or_default("C").keyword<LossClass>({"A+", "A", "B", "C", "D", "E", "F"});
  return geometry ? class_standing_loss(label, geometry->volume()) / standing_loss_difference : 0;
}

std::vector<Layer> read_layers(Field field, std::size_t tank, const Context& context) {
  std::vector<Layer> layers;
  for (const Field& item : field.items()) {
    const std::vector<Field> pair = item.is_list() ? item.items() : std::vector<Field>();
    if (pair.size() != 2) {
      item.fail("must be a height and a temperature", "write, for example, [50 %, 40 °C]");
      continue;
    }
    const Layer layer{read_height(pair[0], tank, context), pair[1].quantity(Dimension::temperature, range::water)};
    if (!std::isnan(layer.height)) layers.push_back(layer);
  }
  if (field.node().children.empty())
    field.fail("is an empty list", "give a temperature, or [height, temperature] pairs");
  if (layers.empty()) return {{0, not_a_number}};
  if (layers.front().height > layers.back().height) std::reverse(layers.begin(), layers.end());
  std::stable_sort(layers.begin(), layers.end(), [](const Layer& a, const Layer& b) { return a.height < b.height; });
  return layers;
}

}  // namespace

std::vector<Layer> read_initial(Field field, std::size_t tank, const Context& context) {
  if (field.is_list()) return read_layers(field, tank, context);
  return {{0, field.quantity(Dimension::temperature, range::water)}};
}

Tank read_tank(Field field, double volume, std::size_t index, Context& context) {
  Tank tank;
  tank.shape.volume = volume;
  const std::optional<Geometry> geometry = read_shape(field, tank.shape);
  context.tank_heights.push_back(geometry ? geometry->height() : not_a_number);
  tank.nodes = field["nodes"].about("Layers of equal volume").or_default("50").count(1, max_nodes);
  tank.advection =
      field["advection"].about("The numerical scheme").or_default("limited").keyword<Advection>({"limited", "upwind"});
  tank.ua = read_loss(field["loss"].about("Through the envelope"), geometry);
  read_construction(field, index, tank, context);
  tank.outlet = read_height(field["outlet"].about("To the taps").or_default("100 %"), index, context);
  // Left out, it follows from the log or the heaters, which are read later.
  if (field["initial"].given() && !field["initial"].is_word("measured"))
    tank.initial =
        read_initial(field["initial"].about("A temperature, [height, temperature] pairs, or measured"), index, context);
  return tank;
}

}  // namespace thermocline
