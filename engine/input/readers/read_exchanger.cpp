#include "engine/input/readers/read_exchanger.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_signal.hpp"

namespace thermocline {
namespace {

std::optional<Rating> read_rating(Field field, std::size_t count, const std::string& example) {
  const std::string text = replaced(lower_case(field.text()), "@", " at ");
  try {
    const std::size_t at = text.find(" at ");
    const std::vector<std::string> parts = split(text.substr(at == std::string::npos ? 0 : at + 4), '/');
    if (at == std::string::npos || parts.size() != count) throw BadValue("is no rating point", "");
    Rating rating{parse_quantity(text.substr(0, at), Dimension::power), {}};
    const std::string unit(split_quantity(parts.back()).unit);
    for (const std::string& part : parts) {
      rating.temperatures.push_back(
          parse_quantity(split_quantity(part).unit.empty() ? part + unit : part, Dimension::temperature));
      if (!range::water.contains(rating.temperatures.back()))
        throw BadValue("has a temperature that water cannot have", "");
    }
    if (!Range{1, 1e10}.contains(rating.power)) throw BadValue("has a power that is out of range", "");
    return rating;
  } catch (const BadValue& bad) {
    field.fail(bad.what(), "write it as " + example);
    return std::nullopt;
  }
}

/// A nominal size stands for the outside of a steel tube by EN 10255.
double read_outer_diameter(Field field) {
  constexpr std::array<double, 7> nominal{10, 15, 20, 25, 32, 40, 50};
  constexpr std::array<double, 7> outer{17.2, 21.3, 26.9, 33.7, 42.4, 48.3, 60.3};
  const double stated = field.quantity(Dimension::length, {1e-3, 1});
  if (std::isnan(stated) || !lower_case(field.node().text).starts_with("dn")) return stated;
  for (std::size_t i = 0; i < nominal.size(); ++i) {
    if (nominal.at(i) * units::millimetre == stated) return outer.at(i) * units::millimetre;
  }
  field.fail("is no nominal size from DN10 to DN50", "give the outer diameter");
  return not_a_number;
}

/// With a coil's `area`, the length follows from that.
CoilTube read_tube(Field field, std::optional<double> area) {
  const Field across = field["diameter"].about("Outer");
  const double diameter = read_outer_diameter(area ? across.or_default("DN25") : across);
  const CoilTube tube{area ? *area / (std::numbers::pi * diameter)
                           : field["length"].about("Of the tube").quantity(Dimension::length, {0.01, 1e4}),
                      diameter,
                      field["wall"].about("Its thickness").or_default("1 mm").quantity(Dimension::length, {0, 0.1}),
                      field["conductivity"]
                          .about("Of the wall")
                          .or_default("16 W/(m K)")
                          .quantity(Dimension::conductivity, {0.01, 1000})};
  if (2 * tube.wall_thickness >= tube.diameter)
    field["wall"].fail("leaves the tube no bore", "the diameter is the outer one");
  return tube;
}

}  // namespace

Coil read_coil(Field field, std::optional<std::size_t> home, double usual_from, double usual_to,
               std::optional<Rating>& rating, const Context& context) {
  Coil coil;
  const Place from = read_place(field["from"], {home, usual_from}, context);
  const Place to = read_place(field["to"], {home, usual_to}, context);
  check_one_tank(field["to"], from, to, context);
  coil.from = from.height;
  coil.to = to.height;
  coil.tank = from.tank;
  const bool has_area = field["area"].about("A coil's outer surface").given();
  const std::string_view key =
      has_area ? field.one_of({"area", "ua", "rating"}) : field.one_of({"ua", "rating", "tube"});
  if (has_area) {
    const double area = field["area"].quantity(Dimension::area, {1e-3, 1e4});
    if (field["u_value"].about("Of a coil with an area; left out, it follows from the convection").given()) {
      coil.ua = area * field["u_value"].quantity(Dimension::u_value, {1, 1e5});
    } else {
      coil.tube = read_tube(field["tube"], area);
    }
  } else if (key == "tube") {
    coil.tube = read_tube(field[key], std::nullopt);
  } else if (key == "rating") {
    const std::string example = "\"34 kW at 80/10/45 °C\": the heating water, then the drinking water in and out";
    rating = read_rating(field[key], 3, example);
    if (rating &&
        !(rating->temperatures[1] < rating->temperatures[2] && rating->temperatures[2] < rating->temperatures[0])) {
      field[key].fail("has its temperatures out of order", "write it as " + example);
      rating.reset();
    }
  } else {
    if (key.empty()) field["ua"].miss("give the coil's \"ua\", \"rating\", \"area\" or \"tube\"");
    coil.ua = field["ua"].quantity(Dimension::conductance, {1e-6, 1e9});
  }
  if (const Field held = field["heat_capacity"].about("Of a coil's tube"); held.given())
    coil.heat_capacity = held.quantity(Dimension::thermal_mass, {0, 1e10});
  if (const Field content = field["content"].about("The water that stands in a coil"); content.given())
    coil.heat_capacity += content.quantity(Dimension::volume, {0, 1e3}) * context.scenario.water.heat_capacity();
  return coil;
}

PlateExchanger read_plate(Field field, const Context& context) {
  const double exponent = field["flow_exponent"]
                              .about("Of the flow in an exchanger's film coefficients")
                              .or_default(PlateExchanger::usual_exponent, Dimension::number)
                              .quantity(Dimension::number, range::fraction);
  const std::string_view key = field.one_of({"ua", "rating"});
  if (key != "rating") {
    if (key.empty()) field["ua"].miss("give the exchanger's \"ua\" or \"rating\"");
    const Field at_flow = field["ua_flow"].about("The flow at which an exchanger has its ua");
    const double reference =
        at_flow.given() ? at_flow.quantity(Dimension::flow) * context.scenario.water.heat_capacity() : not_a_number;
    return {field["ua"].quantity(Dimension::conductance, {1e-6, 1e9}), reference, reference, exponent};
  }
  const std::string example = "\"50 kW at 65/25/10/55 °C\": primary in and out, then secondary in and out";
  if (const std::optional<Rating> rating = read_rating(field[key], 4, example)) {
    const std::vector<double>& t = rating->temperatures;
    if (t[0] > t[1] && t[3] > t[2] && t[0] > t[3] && t[1] > t[2])
      return PlateExchanger::from_rating({rating->power, t[0], t[1], t[2], t[3]}, exponent);
    field[key].fail("would have heat flow from cold to hot", "write it as " + example);
  }
  return {not_a_number, not_a_number, not_a_number, exponent};
}

double rated_outlet(Field field) {
  if (!field.is_map() || !field["rating"].given()) return -infinity;
  const std::optional<Rating> rating = read_rating(field["rating"], 4, {});
  return rating ? rating->temperatures.back() : -infinity;
}

RealExchanger read_tap_exchanger(Field field, std::string_view flow_key, Context& context) {
  const double heat_capacity = context.scenario.water.heat_capacity();
  RealExchanger result{read_plate(field, context), 0};
  result.flow_limit =
      read_signal(field[flow_key].or_default(result.exchanger.primary_reference / heat_capacity, Dimension::flow),
                  Dimension::flow, range::flow, context);
  result.max_flow = result.flow_limit.highest();
  if (result.max_flow == 0) field[flow_key].fail("lets no water through", "give a flow above zero");
  if (result.flow_limit.is_constant()) result.flow_limit = infinity;
  // The taps have no nominal flow that a plain UA could belong to, so it stays constant.
  if (std::isnan(result.exchanger.primary_reference)) result.exchanger = {.ua = result.exchanger.ua};
  return result;
}

}  // namespace thermocline
