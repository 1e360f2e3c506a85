#include <cmath>

#include "engine/input/readers/read_exchanger.hpp"
#include "engine/input/readers/read_signal.hpp"

namespace thermocline {
namespace {

Delivery read_exchanger(Field field, Context& context) {
  if (field["ua"].given() || field["rating"].given()) return read_tap_exchanger(field, "max_flow", context);
  return IdealExchanger{read_signal(field["return"].or_default("17 °C"), Dimension::temperature, range::water, context),
                        field["approach"].or_default("3 K").quantity(Dimension::temperature_difference, {0, 100})};
}

CoilDelivery read_tap_coil(Field field, const Context& context) {
  std::optional<Rating> rating;
  Coil coil = read_coil(field, "0 %", "100 %", rating, context);
  if (rating) {  // with the whole store at the first temperature
    const std::vector<double>& t = rating->temperatures;
    coil.ua = rating->power / (t[2] - t[1]) * std::log((t[0] - t[1]) / (t[0] - t[2]));
  }
  return {coil};
}

}  // namespace

Delivery read_delivery(Field field, Context& context) {
  const bool has_tank = context.scenario.tank.has_value();
  const bool is_short = field.node().kind == Node::Kind::scalar;
  const Field type = is_short ? field : field["type"].or_default("mixing-valve");
  if (!type.choice({"mixing-valve", "direct", "exchanger", "coil", "instantaneous"})) field.skip();
  if (!is_short && field["distribution_loss"].given()) {
    context.scenario.distribution_loss = field["distribution_loss"].quantity(Dimension::share, {0, 10});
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
  loop.flow = read_signal(field["flow"], Dimension::flow, {0, 100}, context);
  loop.running = read_windows(field["windows"], context);
  loop.ua = field["ua"].quantity(Dimension::conductance, range::not_negative);
  loop.ambient = field["ambient"].given() ? read_signal(field["ambient"], Dimension::temperature, range::air, context)
                                          : context.scenario.ambient;
  loop.to = read_inlet(field["to"], "60 %", context);
  return loop;
}

Stream read_stream(Field field, std::size_t index, Context& context) {
  Stream stream;
  stream.name = field["name"].or_default("stream " + std::to_string(index + 1)).text();
  stream.enters.height = read_height(field["enters"].or_default("0 %"), context);
  read_pipe(field, stream.enters);
  stream.leaves = read_height(field["leaves"].or_default("100 %"), context);
  stream.flow = read_signal(field["flow"], Dimension::flow, {0, 100}, context);
  stream.temperature = read_signal(field["temperature"], Dimension::temperature, range::water, context);
  return stream;
}

}  // namespace thermocline
