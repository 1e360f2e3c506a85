#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/input/readers/read_place.hpp"
#include "engine/input/readers/read_rule.hpp"

namespace thermocline {
namespace {

constexpr Range sizes{1e-6, 1e6};

double read_volume(Field tank, Context& context) {
  if (tank.one_of({"volume", "size_by"}) != "size_by")
    return tank["volume"].about("Of water, in each tank").quantity(Dimension::volume, sizes);
  Node& noted = tank["volume"].node();
  noted.dimension = Dimension::volume;
  noted.value = read_size_by(tank["size_by"], Dimension::volume, context);
  if (noted.value < sizes.low || noted.value > sizes.high) {
    tank["size_by"].fail("gives " + quantity_text(noted.value, Dimension::volume) + ", which no tank has",
                         "check the rule's inputs");
    return not_a_number;
  }
  return noted.value;
}

std::vector<Field> tank_fields(Field root) {
  if (root.one_of({"tank", "tanks"}) != "tanks") return {root["tank"]};
  const Field list = root["tanks"];
  std::vector<Field> fields = list.items();
  if (fields.size() > max_tanks) {
    list.fail(fmt::format("has {} entries, and the limit is {}", fields.size(), max_tanks),
              "give equal tanks in parallel as one, with a \"count\"");
    fields.erase(fields.begin() + max_tanks, fields.end());
  }
  if (!fields.empty()) return fields;
  list.fail("is empty", "give a tank, or instantaneous delivery");
  root["tank"].skip();
  return {root["tank"]};
}

void read_names(const std::vector<Field>& fields, Context& context) {
  std::vector<std::string>& names = context.tank_names;
  for (const Field& field : fields) {
    const Field name = field["name"].about("For results, and for other parts to refer to");
    std::string text = "tank";
    if (name.given() || fields.size() > 1) text = name.or_default(fmt::format("tank {}", names.size() + 1)).text();
    if (std::find(names.begin(), names.end(), text) != names.end())
      name.fail("is that of another tank too", "give each its own");
    names.push_back(text);
  }
}

/// The factor by which `total_volume` scales every tank.
double read_scale(Field total, double sum) {
  if (total.given()) return total.quantity(Dimension::volume, sizes) / sum;
  total.node().dimension = Dimension::volume;
  total.node().value = sum;
  return 1;
}

Immersion read_immersion(Field field, std::size_t index, const Tank& inner, const Context& context) {
  const bool is_short = !field.is_map();
  Immersion wall{read_tank_name(is_short ? field : field["tank"], context)};
  if (wall.tank == index) field.fail("names this tank itself", "name the tank round it");
  // Natural convection on both sides of a steel wall. This is an assumption.
  double u_value = 250;
  if (!is_short) {
    wall.from = read_height(field["from"].or_default("0 %"), wall.tank, context);
    wall.to = read_height(field["to"].or_default("100 %"), wall.tank, context);
    if (wall.to <= wall.from) field["to"].fail("is not above \"from\"", "give the heights of its floor and its lid");
    if (field.one_of({"ua", "u_value"}) == "ua") {
      wall.ua = field["ua"].quantity(Dimension::conductance, {1e-6, 1e7});
      return wall;
    }
    u_value = field["u_value"]
                  .about("Of the wall between the two")
                  .or_default(u_value, Dimension::u_value)
                  .quantity(Dimension::u_value, {1e-6, 1e5});
  }
  if (field.findings().errors.empty())
    wall.ua = u_value * Geometry(inner.shape).surface() * static_cast<double>(inner.count);
  return wall;
}

void read_roles(const std::vector<Field>& fields, std::vector<Tank>& tanks) {
  for (std::size_t i = 0; i < tanks.size(); ++i) {
    const bool holds_another = std::any_of(tanks.begin(), tanks.end(),
                                           [&](const Tank& other) { return other.inside && other.inside->tank == i; });
    const Field role = holds_another
                           ? fields[i]["role"].about("In series, in the circulation, or apart").or_default("buffer")
                           : fields[i]["role"];
    if (role.given()) tanks[i].role = role.keyword<Role>({"series", "loop", "buffer"});
    if (holds_another && tanks[i].inside)
      fields[i]["inside"].fail("puts a tank that holds another into a third",
                               "let only the inner tank have \"inside\"");
    const auto is_loop_tank = [](const Tank& tank) { return tank.role == Role::loop; };
    if (is_loop_tank(tanks[i]) && std::count_if(tanks.begin(), tanks.end(), is_loop_tank) > 1)
      role.fail("makes a second loop tank", "keep one, with a \"count\" if there are several");
  }
  if (std::none_of(tanks.begin(), tanks.end(), [](const Tank& tank) { return tank.role == Role::series; }))
    fields.back()["role"].fail("leaves no tank on the way from the mains to the taps", "let one tank be \"series\"");
}

}  // namespace

std::vector<Field> read_tanks(Field root, Context& context) {
  std::vector<Field> fields = tank_fields(root);
  for (const Field& field : fields) field.read_as("tank");
  read_names(fields, context);
  std::vector<double> volumes;
  std::vector<std::size_t> counts;
  double sum = 0;
  for (const Field& field : fields) {
    volumes.push_back(read_volume(field, context));
    counts.push_back(field["count"].given() ? field["count"].about("Of equal tanks in parallel").count(1, 1000) : 1);
    sum += volumes.back() * static_cast<double>(counts.back());
  }
  const double scale = read_scale(root["total_volume"].about("Scales all the volumes to this sum"), sum);

  std::vector<Tank> tanks;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i]["inside"].given()) (void)fields[i]["loss"].or_default("none");
    Tank& tank = tanks.emplace_back(read_tank(fields[i], scale * volumes[i], i, context));
    tank.name = context.tank_names[i];
    tank.count = counts[i];
  }
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i]["inside"].given())
      tanks[i].inside =
          read_immersion(fields[i]["inside"].about("The tank that this one stands in"), i, tanks[i], context);
  }
  read_roles(fields, tanks);
  if (tanks.size() == 1) {
    context.scenario.tank = tanks.front();
  } else {
    context.scenario.tanks = std::move(tanks);
  }
  return fields;
}

}  // namespace thermocline
