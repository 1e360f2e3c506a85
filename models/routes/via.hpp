#pragma once

#include <algorithm>
#include <optional>
#include <variant>

#include "models/exchangers/coil.hpp"
#include "models/exchangers/plate.hpp"
#include "models/signal.hpp"
#include "models/tank/tank.hpp"

namespace thermocline {

/// Heat released at one height: an immersion heater, a burner under the tank, or an immersed condenser.
struct ViaElement {
  double at = 0;
};

/// A pump that takes water from the tank at `from` and hands it back, heated, at `to`.
struct ChargeLoop {
  double from = 0;
  Inlet to{.height = 1};
  Signal flow;  ///< m³/s; the highest flow if the pump modulates
  /// The pump slows down to hand water back at this temperature.
  std::optional<Signal> charge_temperature;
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

/// A heater's route into the tank.
using Via = std::variant<ViaElement, ViaDirect, ViaCoil, ViaExchanger>;

/// Null unless the route pumps the tank's own water.
[[nodiscard]] inline const ChargeLoop* loop_of(const Via& via) {
  if (const auto* direct = std::get_if<ViaDirect>(&via)) return &direct->loop;
  const auto* exchanger = std::get_if<ViaExchanger>(&via);
  return exchanger != nullptr ? &exchanger->loop : nullptr;
}

/// Heat rises, so water below this height gets none but by conduction.
[[nodiscard]] inline double lowest_heated(const Via& via) {
  if (const auto* element = std::get_if<ViaElement>(&via)) return element->at;
  if (const auto* coil = std::get_if<ViaCoil>(&via)) return std::min(coil->coil.from, coil->coil.to);
  return std::min(loop_of(via)->from, loop_of(via)->to.height);
}

}  // namespace thermocline
