#include "engine/input/readers/context.hpp"
#include "engine/scenario/preheat.hpp"

namespace thermocline {
namespace {

/// W 551 counts over 400 l, or over 3 l in a pipe, which any plant with circulation has. Houses are exempt.
bool is_large(const Context& context) {
  const Scenario& scenario = context.scenario;
  const Node* flats = context.building ? context.building->node().find("flats") : nullptr;
  if (flats != nullptr && flats->value <= 2) return false;
  double volume = 0;
  for (const Tank& tank : scenario.stores()) volume += scenario.is_potable(tank) ? tank.total_volume() : 0;
  return volume > 400.000001 * units::litre || scenario.circulation;
}

Hygiene read_rule(Field name, const Context& context) {
  return hygiene_rule(hygiene_rule_names()[name.choice(hygiene_rule_names()).value_or(0)], is_large(context));
}

}  // namespace

std::optional<Hygiene> read_hygiene(Field field, const Context& context) {
  if (!field.given() || field.is_word("none")) return std::nullopt;
  if (!field.is_map()) return read_rule(field, context);
  Hygiene hygiene = field["rule"].given() ? read_rule(field["rule"], context) : Hygiene();
  const auto read = [](Field limit, Dimension dimension, Range range, std::optional<double>& value) {
    if (limit.given()) value = limit.is_word("none") ? std::nullopt : std::optional(limit.quantity(dimension, range));
  };
  read(field["outlet"], Dimension::temperature, range::water, hygiene.outlet);
  read(field["supply"], Dimension::temperature, range::water, hygiene.supply);
  read(field["return"], Dimension::temperature, range::water, hygiene.loop_return);
  read(field["cold_water"], Dimension::temperature, range::water, hygiene.cold_water);
  read(field["preheat"], Dimension::temperature, range::water, hygiene.preheat);
  read(field["pump_off"], Dimension::time, {0, units::day}, hygiene.pump_off);
  const Scenario& scenario = context.scenario;
  for (const std::string_view key : {"return", "pump_off"}) {
    if (field[key].given() && !field[key].is_word("none") && !scenario.circulation)
      field[key].warn("has no effect, as the plant has no circulation");
  }
  if (field["preheat"].given() && hygiene.preheat && !is_preheat_stage(scenario, series_ends(scenario.stores()).first))
    field["preheat"].warn("has no effect, as no tank preheats drinking water");
  hygiene.follows_growth = field["growth"].given() && field["growth"].flag();
  return hygiene;
}

}  // namespace thermocline
