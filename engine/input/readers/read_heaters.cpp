#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/input/readers/read_exchanger.hpp"

namespace thermocline {
namespace {

void read_tankless_heater(Field field, Heater& heater, Context& context) {
  const Field via = field["via"].about("The route into the tank");
  auto* delivery = std::get_if<Instantaneous>(&context.scenario.delivery);
  if (via.given() && via["type"].or_default("exchanger").choice({"direct", "exchanger"}) == 1U && delivery != nullptr) {
    delivery->through = read_tap_exchanger(via, "primary_flow", context);
  } else if (heater.source.has_valve()) {
    via.fail("must be an exchanger: network water is not drinking water",
             "add {type: exchanger, rating: 50 kW at 65/25/10/55 °C}");
  }
  if (std::isinf(heater.source.supply.highest())) {
    heater.source.supply = field["source"]["supply"].or_default("80 °C").quantity(Dimension::temperature, range::water);
  }
  const Field control = field["control"].about("When the heater runs").or_default("always");
  if (!control.is_word("always"))
    control.fail("has no tank to watch", "leave it out: the heater runs whenever a tap is open");
}

/// Returns the tank that the heater names as its own.
std::optional<std::size_t> read_route(Field field, Heater& heater, Context& context) {
  std::optional<std::size_t> home;
  if (field["tank"].given())
    home = read_tank_name(field["tank"].about("The tank that its plain heights lie in"), context);
  heater.via = read_via(field["via"], field["source"].about("Where the heat comes from"), heater.source, home, context);
  const auto* buffer = std::get_if<FromBuffer>(&heater.source.conversion);
  if (buffer != nullptr && field.findings().errors.empty() && span_of(heater.via)->first.tank == buffer->from.tank)
    field["source"]["type"].fail("draws on the tank that it heats",
                                 "name the buffer in \"source.tank\", and the store in \"tank\"");
  return home;
}

/// One that heats the drinking water as it passes.
void check_passing_heater(Field field, const Heater& heater, const Context& context) {
  const Scenario& scenario = context.scenario;
  for (const std::string_view key : {"lag", "min_power", "min_run", "min_rest"}) {
    const bool is_tolerated =
        key.starts_with("min_r") && !scenario.has_store();  // format 1 accepts these, to no effect
    if (field["source"][key].given() && !is_tolerated)
      field["source"][key].fail("is modelled only for a source that charges a tank", "leave it out");
  }
  if (!scenario.has_store()) {
    if (!heater.source.has_own_power()) field["source"]["type"].fail("needs a tank", "choose another source");
  } else if (std::any_of(scenario.heaters.begin(), scenario.heaters.end(),
                         [](const Heater& other) { return is_inline(other.via); })) {
    field["via"]["type"].fail("makes a second inline heater", "give the two as one");
  }
}

}  // namespace

std::vector<Field> parts_of(Field list) {
  constexpr std::size_t most_parts = 100;
  std::vector<Field> items = list.items();
  if (items.size() <= most_parts) return items;
  list.fail("has more than the limit of 100 entries", "merge some of them");
  return {};
}

void read_heaters(Field list, Context& context) {
  const std::vector<Field> fields = parts_of(list);
  std::vector<std::string> names;
  for (const Field& field : fields) {
    const std::string name = field["name"]
                                 .about("For results, and for other heaters to refer to")
                                 .or_default(fmt::format("heater {}", names.size() + 1))
                                 .text();
    if (std::find(names.begin(), names.end(), name) != names.end())
      field["name"].fail("is that of another heater too", "give each its own");
    names.push_back(name);
  }
  std::vector<std::optional<std::size_t>> homes;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    Heater heater{names[i], read_source(fields[i]["source"], context), {}, {}};
    if (context.scenario.has_store()) {
      homes.push_back(read_route(fields[i], heater, context));
    } else {
      read_tankless_heater(fields[i], heater, context);
    }
    if (!context.scenario.has_store() || is_inline(heater.via)) check_passing_heater(fields[i], heater, context);
    if (const Field tariff = fields[i]["tariff"].about("What its input costs, in any one currency"); tariff.given())
      heater.tariff = read_tariff(tariff, heater.source, context);
    context.scenario.heaters.push_back(std::move(heater));
  }
  for (std::size_t i = 0; i < homes.size(); ++i)
    context.scenario.heaters[i].control = read_control(fields, i, homes[i], context);
  if (!context.scenario.has_store() && fields.size() != 1)
    list.fail("must have exactly one entry when there is no tank", "give the source that heats the taps");
}

}  // namespace thermocline
