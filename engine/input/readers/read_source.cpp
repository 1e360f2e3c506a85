#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_rule.hpp"
#include "engine/input/readers/read_signal.hpp"

namespace thermocline {
namespace {

constexpr Range powers{0, 1e10};

Signal read_power(Field field, std::string_view key, bool is_optional, Context& context) {
  const std::string_view given = field.one_of({key, "size_by"});
  if (given.empty() && is_optional) return infinity;
  if (given != "size_by") return read_signal(field[key], Dimension::power, powers, context);
  Node& noted = field[key].node();
  noted.dimension = Dimension::power;
  return noted.value = read_size_by(field["size_by"], Dimension::power, context);
}

Signal read_temperature(Field field, Context& context) {
  return read_signal(field, Dimension::temperature, range::water, context);
}

double read_efficiency(Field field) {
  if (field.node().text.empty() || !is_letter(field.node().text.front()))
    return field.quantity(Dimension::share, {0.05, 1.15});
  std::vector<std::string> names;
  for (const NamedEfficiency& entry : named_efficiencies) {
    if (entry.efficiency <= 1) names.emplace_back(entry.name);
  }
  return named_efficiencies.at(field.choice(names).value_or(0)).efficiency;
}

void read_boiler(Field field, std::string_view usual_efficiency, Source& source, Context& context) {
  source.power = read_power(field, "power", false, context);
  if (field["supply"].given()) source.supply = read_temperature(field["supply"], context);
  source.conversion = Boiler{{}, read_efficiency(field["efficiency"].or_default(usual_efficiency))};
}

std::vector<double> read_axis(Field field, Range range) {
  std::vector<double> axis;
  for (const Field& item : field.items()) {
    axis.push_back(item.quantity(Dimension::temperature, range));
    if (axis.size() > 1 && axis.back() <= axis[axis.size() - 2])
      item.fail("is not above the one before it", "list the temperatures in rising order");
  }
  if (axis.empty()) field.fail("needs at least one temperature", "write, for example, [35 °C, 45 °C, 55 °C]");
  return axis;
}

std::vector<double> read_cells(Field field, const PerformanceMap& map, Dimension dimension) {
  std::vector<double> cells;
  const std::vector<Field> rows = field.items();
  if (rows.size() != map.source.size())
    field.fail("needs one row for each source temperature", "write it as [[…, …], […, …]]");
  for (std::size_t row = 0; row < rows.size() && !field.node().skipped; ++row) {
    const std::vector<Field> items = rows[row].items();
    if (items.size() != map.sink.size())
      rows[row].fail("needs one value for each sink temperature", "complete the row");
    for (std::size_t column = 0; column < items.size() && !rows[row].node().skipped; ++column) {
      cells.push_back(items[column].quantity(dimension));
      if (dimension == Dimension::number && cells.back() >= carnot_cop(map.source[row], map.sink[column])) {
        items[column].fail("is not below the Carnot COP",
                           "check that rows are source and columns are sink temperatures");
      }
    }
  }
  return cells;
}

PerformanceMap read_map(Field field) {
  PerformanceMap map;
  map.source = read_axis(field["source"], range::air);
  map.sink = read_axis(field["sink"], range::water);
  map.capacity = read_cells(field["capacity"], map, Dimension::power);
  const double scale = field["scale"].or_default("1").quantity(Dimension::number, {1e-6, 1e6});
  for (double& capacity : map.capacity) capacity *= scale;
  map.cop = read_cells(field["cop"], map, Dimension::number);
  map.locks_out = field["outside"].or_default("clamp").choice({"clamp", "lock-out"}) == 1U;
  return map;
}

/// `reservoir` is the field with the temperature that the heat pump lifts from.
HeatPump read_heat_pump(Field field, Field reservoir, Source& source, Context& context) {
  HeatPump pump;
  const std::string_view key = field.one_of({"cop", "carnot_fraction", "map"});
  source.power = read_power(field, "capacity", key == "map", context);
  source.supply = read_temperature(field["supply"].or_default("60 °C"), context);
  if (key != "cop" || reservoir.given())
    source.reservoir = read_signal(reservoir.or_default("10 °C"), Dimension::temperature, range::air, context);
  if (key == "cop") {
    const double cop = field[key].quantity(Dimension::number, {1, 50});
    pump.performance = ConstantCop{cop};
    if (reservoir.given() && cop >= carnot_cop(source.reservoir.lowest(), source.supply.highest())) {
      field[key].fail("is not below the Carnot COP between the source and the supply",
                      "give a lower COP, or a carnot_fraction");
    }
  } else if (key == "map") {
    pump.performance = read_map(field[key]);
  } else {
    CarnotFraction carnot{field["carnot_fraction"].or_default("45 %").quantity(Dimension::share, {0.05, 0.9}),
                          std::nullopt};
    if (const Field point = field["rated_at"]; point.given()) {
      carnot.rated_at = {point["source"].quantity(Dimension::temperature, range::air),
                         point["sink"].quantity(Dimension::temperature, range::water)};
    }
    pump.performance = carnot;
  }
  return pump;
}

void read_micro_booster(Field field, Source& source, Context& context) {
  const bool primary =
      field["side"].or_default("secondary").keyword<StoreSide>({"primary", "secondary"}) == StoreSide::primary;
  if (primary) (void)field["supply"].or_default("55 °C");
  MicroBooster booster;
  booster.heat_pump = read_heat_pump(field, field["network"].or_default("40 °C"), source, context);
  if (!primary)
    booster.approach = field["approach"].or_default("3 K").quantity(Dimension::temperature_difference, {0, 50});
  booster.evaporator_drop =
      field["evaporator_drop"].or_default("15 K").quantity(Dimension::temperature_difference, {1, 50});
  source.conversion = booster;
}

void read_district_heating(Field field, Source& source, Context& context) {
  source.supply = read_temperature(field["supply"], context);
  source.power = read_power(field, "power", true, context);
  DistrictHeating network;
  if (field["max_flow"].given())
    network.max_rate = field["max_flow"].quantity(Dimension::flow) * context.scenario.water.heat_capacity();
  if (field["max_return"].given())
    network.max_return = field["max_return"].quantity(Dimension::temperature, range::water);
  source.conversion = network;
}

}  // namespace

Source read_source(Field field, Context& context) {
  Source source;
  const Field type = field["type"];
  if (!type.choice({"electric", "boiler", "heat-pump", "micro-booster", "district-heating"})) {
    field.skip();
    source.power = not_a_number;
    source.supply = not_a_number;
  }
  if (type.is_word("electric")) read_boiler(field, "100 %", source, context);
  if (type.is_word("boiler")) read_boiler(field, "90 %", source, context);
  if (type.is_word("heat-pump"))
    source.conversion = read_heat_pump(field, field["source_temperature"], source, context);
  if (type.is_word("micro-booster")) read_micro_booster(field, source, context);
  if (type.is_word("district-heating")) read_district_heating(field, source, context);
  constexpr Range waits{0, units::week};
  if (field["min_run"].given()) source.min_run = field["min_run"].quantity(Dimension::time, waits);
  if (field["min_rest"].given()) source.min_rest = field["min_rest"].quantity(Dimension::time, waits);
  return source;
}

}  // namespace thermocline
