#include <algorithm>
#include <cmath>

#include "engine/base/amounts.hpp"
#include "engine/base/quantity.hpp"
#include "engine/base/strings.hpp"
#include "engine/input/readers/read_exchanger.hpp"
#include "engine/input/readers/read_schedule.hpp"
#include "engine/input/readers/read_signal.hpp"

namespace thermocline {
namespace {

Delivery read_exchanger(Field field, Context& context) {
  if (field["ua"].given() || field["rating"].about("A datasheet point").given())
    return read_tap_exchanger(field, "max_flow", context);
  return IdealExchanger{read_signal(field["return"].about("From an ideal exchanger").or_default("17 °C"),
                                    Dimension::temperature, range::water, context),
                        field["approach"]
                            .about("Of an ideal exchanger")
                            .or_default("3 K")
                            .quantity(Dimension::temperature_difference, {0, 100})};
}

CoilDelivery read_tap_coil(Field field, const Context& context) {
  std::optional<Rating> rating;
  const std::size_t home =
      home_of({}, {field["from"], field["to"]}, context).value_or(series_ends(context.scenario.stores()).second);
  Coil coil = read_coil(field, home, 0, 1, rating, context);
  if (rating) {  // with the whole store at the first temperature
    const std::vector<double>& t = rating->temperatures;
    coil.ua = rating->power / (t[2] - t[1]) * std::log((t[0] - t[1]) / (t[0] - t[2]));
  }
  return {coil};
}

/// Into a loop tank if there is one, and otherwise into the last of the series.
Inlet read_return(Field field, const Context& context) {
  const std::span<const Tank> tanks = context.scenario.stores();
  const auto loop_tank =
      std::find_if(tanks.begin(), tanks.end(), [](const Tank& tank) { return tank.role == Role::loop; });
  const bool has_loop_tank = loop_tank != tanks.end();
  const std::size_t home =
      has_loop_tank ? static_cast<std::size_t>(loop_tank - tanks.begin()) : series_ends(tanks).second;
  const Inlet inlet = read_inlet(field, {home, has_loop_tank ? loop_tank->inlet.height : 0.6}, context);
  if (tanks[inlet.tank].role == Role::buffer) {
    field.fail("lies in a buffer, from which drinking water has no way back",
               "return it to a tank in series, or to a loop tank");
  } else if (has_loop_tank && inlet.tank != home) {
    field.fail("passes the loop tank by", "return it to " + in_quotes(loop_tank->name));
  }
  return inlet;
}

/// An exchanger must hold some temperature if it has a loop to keep warm, or if hygiene is to judge what it makes.
bool must_hold_a_temperature(const Scenario& scenario) {
  if (stores_drinking_water(scenario.delivery) || std::holds_alternative<CoilDelivery>(scenario.delivery)) return false;
  const auto* tankless = std::get_if<Instantaneous>(&scenario.delivery);
  const std::optional<Hygiene>& hygiene = scenario.require.hygiene;
  const bool is_judged = hygiene && (hygiene->outlet || hygiene->supply);
  return scenario.circulation || (is_judged && (tankless == nullptr || tankless->through));
}

double usual_temperature(Field root, const Scenario& scenario) {
  if (!must_hold_a_temperature(scenario)) return not_a_number;
  const bool is_tankless = !scenario.has_store() && scenario.heaters.size() == 1;
  const Field exchanger = is_tankless ? root["heaters"].items().front()["via"] : root["delivery"];
  const double needed = std::max(scenario.highest_setpoint(), rated_outlet(exchanger));
  return std::isfinite(needed) ? needed : 55;
}

}  // namespace

void read_delivery_temperature(Field root, Context& context) {
  Scenario& scenario = context.scenario;
  const Field delivery = root["delivery"];
  const double usual = root.findings().errors.empty() ? usual_temperature(root, scenario) : not_a_number;
  if (delivery.node().kind == Node::Kind::scalar) {
    if (!std::isnan(usual)) scenario.delivery_temperature = usual;
    return;
  }
  const Field field =
      std::isnan(usual) ? delivery["temperature"] : delivery["temperature"].or_default(usual, Dimension::temperature);
  if (!field.given()) return;
  const Signal& sent =
      scenario.delivery_temperature.emplace(read_signal(field, Dimension::temperature, range::water, context));
  if (sent.lowest() <= scenario.cold_water.highest()) field.fail("is not above the cold water", "raise it");
  if (sent.highest() < scenario.highest_setpoint() - scenario.require.tolerance) {
    field.warn(
        {"is below the {} that the taps need, so no size can hold; raise it", {degrees(scenario.highest_setpoint())}});
  }
}

Delivery read_delivery(Field field, Context& context) {
  const bool has_tank = context.scenario.has_store();
  const bool is_short = field.node().kind == Node::Kind::scalar;
  const Field type = is_short ? field : field["type"].or_default("mixing-valve");
  if (!type.choice({"mixing-valve", "direct", "exchanger", "coil", "instantaneous"})) field.skip();
  if (!is_short && field["distribution_loss"].given()) {
    context.scenario.distribution_loss =
        field["distribution_loss"].about("As a share of the demand").quantity(Dimension::share, {0, 10});
  }
  if (type.is_word("instantaneous")) {
    if (has_tank)
      type.fail("is instantaneous, but the scenario has a tank", "remove the tank, or choose another delivery");
    return Instantaneous{};
  }
  if (type.is_word("direct")) return DirectDelivery{};
  if (type.is_word("exchanger")) return is_short ? IdealExchanger{} : read_exchanger(field, context);
  if (type.is_word("coil")) return read_tap_coil(field, context);
  return MixingValve{};
}

Circulation read_circulation(Field field, Context& context) {
  Circulation loop;
  loop.flow = read_signal(field["flow"].about("Its flow"), Dimension::flow, range::flow, context);
  loop.running = read_windows(field["windows"].about("Periods of the day, such as 22:00-06:00"), context);
  loop.ua = field["ua"].about("Of all its pipes").quantity(Dimension::conductance, range::not_negative);
  loop.ambient = field["ambient"].given() ? read_signal(field["ambient"].about("Round the pipes"),
                                                        Dimension::temperature, range::air, context)
                                          : context.scenario.ambient;
  if (context.scenario.has_store()) loop.to = read_return(field["to"], context);
  return loop;
}

}  // namespace thermocline
