#include "engine/input/readers/read_place.hpp"
#include "models/tank/construction.hpp"

namespace thermocline {
namespace {

/// Every constant is written out, so that a stored scenario keeps it.
JetMixing read_jet(Field field, JetMixing jet) {
  const auto read = [&](std::string_view key, double& constant, double least) {
    constant = field[key].or_default(constant, Dimension::number).quantity(Dimension::number, {least, 100});
  };
  read("reach", jet.reach, 1e-6);
  read("entrainment", jet.entrainment, 1e-6);
  read("richardson", jet.richardson, 1e-6);
  read("plume", jet.plume, 1e-6);
  read("withdrawal", jet.withdrawal, 1e-6);
  read("stirring", jet.stirring, 0);
  return jet;
}

InletMixing read_inlet_mixing(Field field, bool is_ordinary) {
  const std::array<std::pair<std::string_view, JetMixing>, 3> jets{
      {{"jet", {}}, {"stirring-jet", stirring_jet}, {"wide-jet", wide_jet}}};
  if (!field.is_map()) {
    if (field.or_default(is_ordinary ? "wide-jet" : "jet").is_word("none")) return NoMixing{};
    for (const auto& [name, constants] : jets) {
      if (!field.is_word(name)) continue;
      field.node().kind = Node::Kind::map;
      return read_jet(field[name], constants);
    }
    field.reject("is not a kind of inlet mixing", "write jet, stirring-jet, wide-jet, none, or {zone: 20 %}");
    return NoMixing{};
  }
  const std::string_view key = field.one_of({"zone", "jet", "stirring-jet", "wide-jet"});
  if (is_ordinary && key == "jet" && !(field[key].is_map() && field[key]["withdrawal"].given()))
    field[key].warn("takes its other constants from the ideal tank; write wide-jet to keep the ordinary ones");
  for (const auto& [name, constants] : jets) {
    if (key == name) return read_jet(field[name].about("The jet model's constants"), constants);
  }
  return MixedZone{
      field["zone"].about("The share of the volume that is mixed").quantity(Dimension::share, range::fraction)};
}

const Material* read_material(Field field) {
  if (!field.given()) return nullptr;
  std::vector<std::string> names;
  names.reserve(materials.size());
  for (const Material& material : materials) names.emplace_back(material.name);
  return &materials.at(field.choice(names).value_or(0));
}

Wall read_wall(Field field, bool is_ordinary) {
  if (field.is_word("none") || (!field.given() && !is_ordinary)) return {};
  if (is_ordinary) {
    (void)field["thickness"].or_default(ordinary_wall, Dimension::length);
    (void)field["material"].or_default("steel");
  }
  Wall wall;
  const Field whole = field["heat_capacity"].about("Of the whole wall, in place of its material's");
  if (whole.given()) {
    wall.heat_capacity = whole.quantity(Dimension::thermal_mass, {0, 1e10});
    (void)field["thickness"].or_default("0 mm");
  }
  wall.thickness = field["thickness"].about("Of the metal").quantity(Dimension::length, {0, 0.1});
  const Material* material = read_material(field["material"].about("Gives the conductivity and the heat capacity"));
  wall.conductivity = field["conductivity"]
                          .or_default(material != nullptr ? material->conductivity : 16, Dimension::conductivity)
                          .quantity(Dimension::conductivity, {0, 1000});
  const Field density = field["density"];
  const Field specific_heat = field["specific_heat"];
  if (material != nullptr) {
    (void)density.or_default(material->density, Dimension::density);
    (void)specific_heat.or_default(material->specific_heat, Dimension::specific_heat);
  }
  if (density.given() || specific_heat.given()) {
    wall.density = density.quantity(Dimension::density, {0, 25'000});
    wall.specific_heat = specific_heat.quantity(Dimension::specific_heat, {0, 5000});
  }
  if (const Field film = field["film"].about("Between the water and the wall");
      film.given() || whole.given() || density.given())
    wall.film = film.or_default(wall.film, Dimension::u_value).quantity(Dimension::u_value, {1e-3, 1e5});
  return wall;
}

}  // namespace

void read_construction(Field field, std::size_t index, Tank& tank, const Context& context) {
  tank.construction = field["construction"]
                          .about("Gives defaults for the wall, the inlet and its mixing")
                          .or_default("ideal")
                          .keyword<Construction>({"ideal", "ordinary"});
  const bool is_ordinary = tank.construction == Construction::ordinary;
  tank.inlet_mixing = read_inlet_mixing(field["inlet_mixing"].about("What inflows do"), is_ordinary);
  tank.wall = read_wall(field["wall"].about("Its conduction and its heat"), is_ordinary);
  tank.inlet = read_inlet(field["inlet"].about("For cold water"), {index, is_ordinary ? ordinary_inlet : 0}, context);
  if (tank.inlet.tank != index) field["inlet"].fail("lies in another tank", "leave its \"tank\" out");
}

}  // namespace thermocline
