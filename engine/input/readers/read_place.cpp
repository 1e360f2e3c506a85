#include "engine/input/readers/read_place.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"

namespace thermocline {

double read_height(Field field, std::size_t tank, const Context& context) {
  if (field.is_word("top") || field.is_word("bottom")) return field.is_word("top") ? 1 : 0;
  const std::string& text = field.node().text;
  const bool is_share = text.find('%') != std::string::npos;
  if (!is_share && !text.empty() && text.find_first_not_of("0123456789.,") == std::string::npos) {
    field.reject("needs a unit", "write a length or a share of the inner height, such as \"0.3 m\" or \"20 %\"");
  }
  const double height = tank < context.tank_heights.size() ? context.tank_heights[tank] : not_a_number;
  const double value = field.quantity(is_share ? Dimension::share : Dimension::length, {});
  const double share = is_share ? value : value / height;
  if (share < 0 || share > 1 + 1e-9) {
    field.fail("is " + text + ", which is " + (share < 0 ? "below" : "above") + " the tank",
               "give a height from 0 to 100 %" +
                   (std::isnan(height) ? "" : ", or up to " + quantity_text(height, Dimension::length)));
    return not_a_number;
  }
  return std::min(share, 1.0);
}

std::size_t read_tank_name(Field field, const Context& context) {
  const std::vector<std::string>& names = context.tank_names;
  return field.name_among(names).value_or(0);
}

std::optional<std::size_t> home_of(std::optional<std::size_t> home, std::initializer_list<Field> places,
                                   const Context& context) {
  if (home || context.tank_names.size() <= 1) return home.value_or(0);
  for (const Field& place : places) {
    if (!place.is_map() || !place["tank"].given()) continue;
    const std::size_t named = read_tank_name(place["tank"], context);
    if (home && named != home) return std::nullopt;
    home = named;
  }
  return home;
}

Place read_place(Field field, const UsualPlace& usual, const Context& context) {
  std::optional<std::size_t> tank = usual.home;
  // A stored scenario must name the tank that was assumed.
  if (!tank && usual.tank && !field.given()) (void)field["tank"].or_default(context.tank_names[*usual.tank]);
  if (field.is_map() && field["tank"].given()) tank = read_tank_name(field["tank"], context);
  if (!tank) {
    field.fail("does not say which tank it lies in",
               fmt::format("write {{tank: {}, at: 20 %}}, or give a heater its \"tank\"",
                           printable(context.tank_names.back())));
    return {not_a_number};
  }
  const Field height = field.is_map() ? field["at"] : field;
  return {read_height(height.or_default(usual.height, Dimension::share), *tank, context), *tank};
}

Inlet read_inlet(Field field, const UsualPlace& usual, const Context& context) {
  if (field.is_map() && field["type"].is_word("dip-tube")) (void)field["at"].or_default("10 %");
  if (field.is_map() && field["type"].is_word("from-above")) (void)field["at"].or_default("100 %");
  if (field.is_map() && field["type"].is_word("from-below")) (void)field["at"].or_default("0 %");
  const Place place = read_place(field, usual, context);
  Inlet inlet{.height = place.height, .tank = place.tank};
  if (field.is_map()) read_pipe(field, inlet);
  return inlet;
}

void read_pipe(Field field, Inlet& inlet) {
  if (field["diameter"].given())
    inlet.diameter = field["diameter"].about("Of the pipe").quantity(Dimension::length, {1e-3, 10});
  inlet.type = field["type"]
                   .about("What spreads the inflow, or where it points")
                   .or_default("pipe")
                   .keyword<InletType>({"pipe", "baffle", "diffuser", "dip-tube", "from-below", "from-above"});
}

void check_way_back(Field to, std::size_t from_tank, std::size_t to_tank, const Context& context) {
  if (!to.findings().errors.empty() || are_joined(context.scenario.stores(), from_tank, to_tank)) return;
  to.fail(fmt::format("sends water from {} to {}, and it has no way back", in_quotes(context.tank_names[from_tank]),
                      in_quotes(context.tank_names[to_tank])),
          "keep both ends in one tank, or in tanks that are in series; a buffer heats another tank by a source of type "
          "buffer");
}

void check_one_tank(Field second, Place first_end, Place second_end, const Context& context) {
  if (first_end.tank == second_end.tank || !second.findings().errors.empty()) return;
  second.fail("lies in another tank than its other end, which is in " + in_quotes(context.tank_names[first_end.tank]),
              "keep both ends in one tank");
}

}  // namespace thermocline
