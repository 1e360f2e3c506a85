#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/strings.hpp"
#include "engine/input/readers/read_place.hpp"
#include "engine/input/readers/read_rule.hpp"
#include "engine/input/readers/read_signal.hpp"

namespace thermocline {
namespace {

Signal read_power(Field field, std::string_view key, bool is_optional, Context& context) {
  const std::string_view given = field.one_of({key, "size_by"});
  if (given.empty() && is_optional) return infinity;
  if (given != "size_by") return read_signal(field[key], Dimension::power, range::power, context);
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
  if (field["supply"].given())
    source.supply = read_temperature(field["supply"].about("The highest temperature that it gives"), context);
  source.conversion =
      Boiler{{},
             read_efficiency(
                 field["efficiency"].about("A share, or a name such as gas-condensing").or_default(usual_efficiency))};
}

/// `reservoir` is the field with the temperature that the heat pump lifts from.
HeatPump read_heat_pump(Field field, Field reservoir, Source& source, Context& context) {
  source.power = read_power(field, "capacity", field["map"].given(), context);
  source.supply = read_temperature(field["supply"].or_default("60 °C"), context);
  const bool is_constant = field["cop"].given() && !field["rated_at"].given();
  if (!is_constant || reservoir.given())
    source.reservoir = read_signal(reservoir.or_default("10 °C"), Dimension::temperature, range::air, context);
  HeatPump pump = read_performance(field);
  const auto* constant = std::get_if<ConstantCop>(&pump.performance);
  if (constant != nullptr && reservoir.given() &&
      constant->cop >= carnot_cop(source.reservoir.lowest(), source.supply.highest())) {
    field["cop"].fail("is not below the Carnot COP between the source and the supply",
                      "say where it is \"rated_at\", or give a carnot_fraction");
  }
  return pump;
}

void read_micro_booster(Field field, Source& source, Context& context) {
  const bool primary = field["side"]
                           .about("Which water a micro-booster's store holds")
                           .or_default("secondary")
                           .keyword<StoreSide>({"primary", "secondary"}) == StoreSide::primary;
  if (primary) (void)field["supply"].or_default("55 °C");
  MicroBooster booster;
  booster.heat_pump = read_heat_pump(
      field, field["network"].about("The network's temperature, for a micro-booster").or_default("40 °C"), source,
      context);
  if (!primary)
    booster.approach = field["approach"]
                           .about("Of the micro-booster's preheater")
                           .or_default("3 K")
                           .quantity(Dimension::temperature_difference, {0, 50});
  booster.evaporator_drop = field["evaporator_drop"]
                                .about("By which the evaporator cools network water")
                                .or_default("15 K")
                                .quantity(Dimension::temperature_difference, {1, 50});
  source.conversion = booster;
}

void read_district_heating(Field field, Source& source, Context& context) {
  source.supply = read_temperature(field["supply"], context);
  source.power = read_power(field, "power", true, context);
  DistrictHeating network;
  if (field["max_flow"].given()) {
    const Signal limit = read_signal(field["max_flow"].about("Of network water"), Dimension::flow, range::flow, context)
                             .scaled(context.scenario.water.heat_capacity());
    if (limit.highest() == 0) field["max_flow"].fail("lets no water through", "give a flow above zero");
    network.max_rate = limit.highest();
    if (!limit.is_constant()) network.rate_limit = limit;
  }
  if (field["max_return"].given()) {
    const Signal limit = read_temperature(field["max_return"].about("The valve throttles to keep below this"), context);
    network.max_return = limit.highest();
    if (!limit.is_constant()) network.return_limit = limit;
  }
  source.conversion = network;
}

FromBuffer read_buffer(Field field, const Context& context) {
  std::optional<std::size_t> home;
  if (field["tank"].given()) home = read_tank_name(field["tank"].about("The buffer"), context);
  home = home_of(home, {field["from"], field["to"]}, context);
  if (!home && !field["from"].given()) field["tank"].miss("name the buffer");
  const FromBuffer buffer{{},
                          read_place(field["from"], {home.value_or(0), 1}, context),
                          read_inlet(field["to"], {home.value_or(0), 0}, context)};
  check_way_back(field["to"], buffer.from.tank, buffer.to.tank, context);
  return buffer;
}

struct SourceReader {
  std::string_view type;
  void (*read)(Field field, Source& source, Context& context);
};

/// The one place where a new kind of source is registered.
constexpr std::array source_readers{
    SourceReader{"electric",
                 [](Field field, Source& source, Context& context) { read_boiler(field, "100 %", source, context); }},
    SourceReader{"boiler",
                 [](Field field, Source& source, Context& context) { read_boiler(field, "90 %", source, context); }},
    SourceReader{"heat-pump",
                 [](Field field, Source& source, Context& context) {
                   source.conversion =
                       read_heat_pump(field, field["source_temperature"].about("Of the air or brine"), source, context);
                 }},
    SourceReader{"micro-booster", read_micro_booster},
    SourceReader{"district-heating", read_district_heating},
    SourceReader{"buffer", [](Field field, Source& source,
                              Context& context) { source.conversion = read_buffer(field, context); }},
    SourceReader{"solar", read_collector},
};

/// A power, or a share of the source's highest.
double read_min_power(Field field, const Source& source) {
  const double highest = source.power.highest();
  const bool is_share = field.node().text.find('%') != std::string::npos;
  if (is_share && std::isinf(highest)) field.fail("is a share, and the source states no power", "give it in kW");
  const double least = is_share ? highest * field.quantity(Dimension::share, range::fraction)
                                : field.quantity(Dimension::power, range::power);
  if (least > highest) field.fail("is above the source's highest power", "lower it");
  return least;
}

}  // namespace

Source read_source(Field field, Context& context) {
  Source source;
  const Field type = field["type"].about("The kind of source");
  std::vector<std::string> words;
  words.reserve(std::size(source_readers));
  for (const SourceReader& reader : source_readers) words.emplace_back(reader.type);
  if (const std::optional<std::size_t> kind = type.choice(words)) {
    source_readers.at(*kind).read(field, source, context);
  } else {
    field.skip();
    source.power = not_a_number;
    source.supply = not_a_number;
  }
  constexpr Range waits{0, units::week};
  if (field["min_run"].given())
    source.min_run = field["min_run"].about("The shortest run").quantity(Dimension::time, waits);
  if (field["min_rest"].given())
    source.min_rest = field["min_rest"].about("The shortest rest").quantity(Dimension::time, waits);
  if (field["lag"].given())
    source.lag = field["lag"].about("From its start to its first heat").quantity(Dimension::time, {0, units::day});
  if (field["min_power"].given())
    source.min_power = read_min_power(field["min_power"].about("It stops rather than give less"), source);
  return source;
}

}  // namespace thermocline
