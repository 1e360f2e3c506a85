#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/input/readers/read_exchanger.hpp"
#include "engine/input/readers/read_signal.hpp"
#include "models/exchangers/coil_rating.hpp"

namespace thermocline {
namespace {

constexpr Range flows{0, 100};

/// The flow that carries the source's highest power across a difference; infinite if it has no such limit.
double flow_for_full_power(const Source& source, double difference, const Water& water) {
  double power = source.power.highest();
  const auto* pump = std::get_if<HeatPump>(&source.conversion);
  if (const auto* booster = std::get_if<MicroBooster>(&source.conversion)) pump = &booster->heat_pump;
  if (const auto* map = pump != nullptr ? std::get_if<PerformanceMap>(&pump->performance) : nullptr) {
    if (!map->capacity.empty()) power = std::min(power, *std::max_element(map->capacity.begin(), map->capacity.end()));
  }
  const auto* network = std::get_if<DistrictHeating>(&source.conversion);
  return std::min(power / difference, network != nullptr ? network->max_rate : infinity) / water.heat_capacity();
}

Signal read_flow(Field field, double usual, Context& context) {
  if (std::isinf(usual) && !field.given() && field.findings().errors.empty()) {
    field.fail("is missing, and nothing else limits the heat", "give it, or the source's \"power\" or \"max_flow\"");
    return not_a_number;
  }
  return read_signal(field.or_default(usual, Dimension::flow), Dimension::flow, flows, context);
}

ChargeLoop read_loop(Field field, double usual_flow, Context& context) {
  ChargeLoop loop;
  loop.from = read_height(field["from"].or_default("0 %"), context);
  loop.to = read_inlet(field["to"], "100 %", context);
  loop.flow = read_flow(field["flow"], usual_flow, context);
  if (const Field target = field["charge_temperature"]; target.given()) {
    loop.charge_temperature = read_signal(target, Dimension::temperature, range::water, context);
  }
  return loop;
}

ViaDirect read_direct(Field field, const Source& source, Context& context) {
  // Without a flow the source charges in a single pass, at its highest supply temperature.
  if (!field["flow"].given())
    (void)field["charge_temperature"].or_default(source.supply.highest(), Dimension::temperature);
  return {read_loop(field, flow_for_full_power(source, 10, context.scenario.water), context)};
}

ViaCoil read_heating_coil(Field field, const Source& source, Context& context) {
  const Water& water = context.scenario.water;
  std::optional<Rating> rating;
  ViaCoil via{read_coil(field, "45 %", "5 %", rating, context), {}};
  via.flow = read_flow(field["flow"],
                       rating ? rating->power / (20 * water.heat_capacity()) : flow_for_full_power(source, 10, water),
                       context);
  if (!field["rating"].given()) return via;

  const Field rated_flow = field["rating_flow"];
  const double flow = rated_flow.or_default(via.flow.highest(), Dimension::flow).quantity(Dimension::flow, {1e-9, 100});
  if (!rating || !field.findings().errors.empty()) return via;
  const std::vector<double>& t = rating->temperatures;
  const std::optional<double> ua =
      rated_coil_ua({rating->power, t[0], t[1], t[2], flow}, via.coil, *context.scenario.tank, water);
  if (!ua) {
    field["rating"].fail(
        "cannot be reached by any coil at these heights with " + quantity_text(flow, Dimension::flow) + " through it",
        "give the datasheet's primary flow as \"rating_flow\"; the coil must lie between the tank's inlet and outlet");
  }
  via.coil.ua = ua.value_or(not_a_number);
  return via;
}

ViaExchanger read_charging_exchanger(Field field, Context& context) {
  const double heat_capacity = context.scenario.water.heat_capacity();
  ViaExchanger via;
  PlateExchanger& plate = via.exchanger = read_plate(field, context);
  via.loop = read_loop(field, plate.secondary_reference / heat_capacity, context);
  const bool has_reference = !std::isnan(plate.primary_reference);
  via.primary_flow =
      read_flow(field["primary_flow"],
                has_reference ? plate.primary_reference / heat_capacity : via.loop.flow.highest(), context);
  if (!has_reference) {
    plate.primary_reference = via.primary_flow.highest() * heat_capacity;
    plate.secondary_reference = via.loop.flow.highest() * heat_capacity;
  }
  return via;
}

}  // namespace

Via read_via(Field field, Field source_field, Source& source, Context& context) {
  const bool is_boiler = std::holds_alternative<Boiler>(source.conversion);
  const Field type = field["type"].or_default(is_boiler && !field["flow"].given() ? "element" : "direct");
  if (!type.choice({"element", "direct", "coil", "exchanger"})) {
    field.skip();
    return ViaElement{not_a_number};
  }
  if (type.is_word("element")) {
    if (source.uses_network())
      type.fail("cannot be an element: network water needs a flow", "choose direct, coil or exchanger");
    return ViaElement{read_height(field["at"].or_default("5 %"), context)};
  }
  if (std::isinf(source.supply.highest()))
    source.supply = source_field["supply"].or_default("80 °C").quantity(Dimension::temperature, range::water);
  if (type.is_word("direct")) return read_direct(field, source, context);
  if (type.is_word("coil")) return read_heating_coil(field, source, context);
  return read_charging_exchanger(field, context);
}

}  // namespace thermocline
