#pragma once

#include <optional>
#include <utility>
#include <variant>

#include "models/exchangers/coil.hpp"
#include "models/exchangers/plate.hpp"
#include "models/signal.hpp"
#include "models/tank/tank.hpp"

namespace thermocline {

/// Heat released at one height: an immersion heater, a burner under the tank, or an immersed condenser.
struct ViaElement {
  double at = 0;
  std::size_t tank = 0;
  /// For a wrapped condenser: its heat is spread evenly from `at` up to here.
  std::optional<double> up_to = {};
};

/// A pump that takes water from the tank at `from` and hands it back, heated, at `to`.
struct ChargeLoop {
  double from = 0;
  Inlet to{.height = 1};
  Signal flow;  ///< m³/s; the highest flow if the pump modulates
  /// Water comes back no hotter than this: the pump follows it, and at full flow the source throttles.
  std::optional<Signal> charge_temperature;
  std::size_t from_tank = 0;
};

/// The tank's own water passes through the source.
struct ViaDirect {
  ChargeLoop loop;
};

struct ViaCoil {
  Coil coil;
  Signal flow;
};

/// The source's flow heats the charge loop in an external exchanger.
struct ViaExchanger {
  ChargeLoop loop;
  PlateExchanger exchanger;
  Signal primary_flow;
};

/// The source stands behind the store, and warms the water on its way to the taps.
struct ViaInline {};

/// A heater's route to the water.
using Via = std::variant<ViaElement, ViaDirect, ViaCoil, ViaExchanger, ViaInline>;

[[nodiscard]] inline bool is_inline(const Via& via) { return std::holds_alternative<ViaInline>(via); }

/// Null unless the route pumps the tank's own water.
[[nodiscard]] inline const ChargeLoop* loop_of(const Via& via) {
  if (const auto* direct = std::get_if<ViaDirect>(&via)) return &direct->loop;
  const auto* exchanger = std::get_if<ViaExchanger>(&via);
  return exchanger != nullptr ? &exchanger->loop : nullptr;
}

[[nodiscard]] inline ChargeLoop* loop_of(Via& via) { return const_cast<ChargeLoop*>(loop_of(std::as_const(via))); }

/// The two ends of the water that a route reaches, in the order of the series and of height. Heat rises, so water
/// before the first gets none but by conduction. An inline heater reaches no stored water.
[[nodiscard]] inline std::optional<std::pair<Place, Place>> span_of(const Via& via) {
  const auto ordered = [](Place a, Place b) { return a < b ? std::pair(a, b) : std::pair(b, a); };
  if (const auto* element = std::get_if<ViaElement>(&via))
    return ordered({element->at, element->tank}, {element->up_to.value_or(element->at), element->tank});
  if (const auto* coiled = std::get_if<ViaCoil>(&via))
    return ordered({coiled->coil.from, coiled->coil.tank}, {coiled->coil.to, coiled->coil.tank});
  if (const ChargeLoop* loop = loop_of(via))
    return ordered({loop->from, loop->from_tank}, {loop->to.height, loop->to.tank});
  return std::nullopt;
}

}  // namespace thermocline
