#include <algorithm>
#include <cmath>

#include "engine/base/quantity.hpp"
#include "engine/input/readers/read_exchanger.hpp"
#include "engine/input/readers/read_signal.hpp"
#include "models/exchangers/coil_rating.hpp"

namespace thermocline {
namespace {

using Home = std::optional<std::size_t>;

/// The flow that carries the source's highest power across a difference; infinite if it has no such limit.
double flow_for_full_power(const Source& source, double difference, const Water& water) {
  const auto* network = std::get_if<DistrictHeating>(&source.conversion);
  return std::min(source.highest_power() / difference, network != nullptr ? network->max_rate : infinity) /
         water.heat_capacity();
}

Signal read_flow(Field field, double usual, Context& context) {
  if (std::isinf(usual) && !field.given() && field.findings().errors.empty()) {
    field.fail("is missing, and nothing else limits the heat", "give it, or the source's \"power\" or \"max_flow\"");
    return not_a_number;
  }
  return read_signal(field.or_default(usual, Dimension::flow), Dimension::flow, range::flow, context);
}

ChargeLoop read_loop(Field field, Home home, double usual_flow, Context& context) {
  ChargeLoop loop;
  // A loop that names no tank charges the whole series.
  const auto [first, last] = series_ends(context.scenario.stores());
  const Place from = read_place(field["from"], {home, 0, first}, context);
  loop.from = from.height;
  loop.from_tank = from.tank;
  loop.to = read_inlet(field["to"], {home, 1, last}, context);
  check_way_back(field["to"], from.tank, loop.to.tank, context);
  loop.flow = read_flow(field["flow"].about("Through the loop or the coil; the highest, if the pump modulates"),
                        usual_flow, context);
  if (const Field target = field["charge_temperature"].about("The pump slows down to reach this"); target.given()) {
    loop.charge_temperature = read_signal(target, Dimension::temperature, range::water, context);
  }
  return loop;
}

ViaDirect read_direct(Field field, Home home, const Source& source, Context& context) {
  // Without a flow the source charges in a single pass, at its highest supply temperature.
  if (!field["flow"].given())
    (void)field["charge_temperature"].or_default(source.supply.highest(), Dimension::temperature);
  return {read_loop(field, home, flow_for_full_power(source, 10, context.scenario.water), context)};
}

ViaCoil read_heating_coil(Field field, Home home, const Source& source, Context& context) {
  const Water& water = context.scenario.water;
  std::optional<Rating> rating;
  ViaCoil via{read_coil(field, home, 0.45, 0.05, rating, context), {}};
  via.flow = read_flow(field["flow"],
                       rating ? rating->power / (20 * water.heat_capacity()) : flow_for_full_power(source, 10, water),
                       context);
  if (!field["rating"].about("A datasheet point").given()) return via;

  const Field rated_flow = field["rating_flow"].about("Through the coil at its rating");
  const double flow = rated_flow.or_default(via.flow.highest(), Dimension::flow).quantity(Dimension::flow, {1e-9, 100});
  if (!rating || !field.findings().errors.empty()) return via;
  const std::vector<double>& t = rating->temperatures;
  const std::optional<double> ua =
      rated_coil_ua({rating->power, t[0], t[1], t[2], flow}, via.coil, context.scenario.stores()[via.coil.tank], water);
  if (!ua) {
    field["rating"].fail(
        "cannot be reached by any coil at these heights with " + quantity_text(flow, Dimension::flow) + " through it",
        "give the datasheet's primary flow as \"rating_flow\"; the coil must lie between the tank's inlet and outlet");
  }
  via.coil.ua = ua.value_or(not_a_number);
  return via;
}

ViaExchanger read_charging_exchanger(Field field, Home home, Context& context) {
  const double heat_capacity = context.scenario.water.heat_capacity();
  ViaExchanger via;
  PlateExchanger& plate = via.exchanger = read_plate(field, context);
  via.loop = read_loop(field, home, plate.secondary_reference / heat_capacity, context);
  const bool has_reference = !std::isnan(plate.primary_reference);
  via.primary_flow =
      read_flow(field["primary_flow"].about("On the source's side of an exchanger"),
                has_reference ? plate.primary_reference / heat_capacity : via.loop.flow.highest(), context);
  if (!has_reference) {
    plate.primary_reference = via.primary_flow.highest() * heat_capacity;
    plate.secondary_reference = via.loop.flow.highest() * heat_capacity;
  }
  return via;
}

ViaElement read_wrap(Field field, Home home, const Context& context) {
  const Place from = read_place(field["from"], {home, 0.05}, context);
  const Place to = read_place(field["to"], {home, 0.45}, context);
  check_one_tank(field["to"], from, to, context);
  return {std::min(from.height, to.height), from.tank, std::max(from.height, to.height)};
}

ViaInline read_inline(Field source_field, Source& source, Context& context) {
  if (std::isinf(source.supply.highest())) {
    const double needed = context.scenario.highest_setpoint();
    source.supply = source_field["supply"]
                        .or_default(std::isfinite(needed) ? needed : 60, Dimension::temperature)
                        .quantity(Dimension::temperature, range::water);
  }
  return {};
}

}  // namespace

Via read_via(Field field, Field source_field, Source& source, Home home, Context& context) {
  const bool is_buffer = source.is_buffer();
  std::string_view usual = source.is_immersed() && !field["flow"].given() ? "element" : "direct";
  if (is_buffer) usual = "coil";
  const Field type = field["type"].about("The kind of route").or_default(usual);
  if (!type.choice({"element", "direct", "coil", "exchanger", "wrap", "mantle", "inline"})) {
    field.skip();
    return ViaElement{not_a_number};
  }
  const bool has_no_flow = type.is_word("element") || type.is_word("wrap") || type.is_word("inline");
  if (has_no_flow && source.uses_network())
    type.fail(
        "cannot be " + std::string(type.is_word("element") ? "an element" : "this") + ": network water needs a flow",
        "choose direct, coil or exchanger");
  if (has_no_flow && source.collector() != nullptr)
    type.fail("cannot take a collector's heat, which needs a flow", "choose direct, coil or exchanger");
  if (is_buffer && (has_no_flow || type.is_word("direct")))
    type.fail("would mix the buffer's water into the tank, and it has no way back", "choose coil or exchanger");
  if (type.is_word("inline")) return read_inline(source_field, source, context);
  if (type.is_word("element")) {
    const Place at = read_place(field["at"].about("Of an element"), {home_of(home, {}, context), 0.05}, context);
    return ViaElement{at.height, at.tank};
  }
  home = home_of(home, {field["from"], field["to"]}, context);
  if (type.is_word("wrap")) return read_wrap(field, home, context);
  std::string_view usual_supply = "80 °C";
  if (const Collector* collector = source.collector()) {
    constexpr double usual_flow = 40 * units::litre_per_hour;  // for each m²
    (void)field["flow"].or_default(usual_flow * collector->area, Dimension::flow);
    usual_supply = type.is_word("coil") || type.is_word("mantle") ? "130 °C" : "95 °C";
  }
  if (std::isinf(source.supply.highest()) && !is_buffer)
    source.supply = source_field["supply"].or_default(usual_supply).quantity(Dimension::temperature, range::water);
  if (type.is_word("direct")) return read_direct(field, home, source, context);
  if (type.is_word("exchanger")) return read_charging_exchanger(field, home, context);
  return read_heating_coil(field, home, source, context);
}

}  // namespace thermocline
