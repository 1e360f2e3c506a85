#pragma once

#include <optional>
#include <variant>

#include "models/exchangers/coil.hpp"
#include "models/exchangers/plate.hpp"
#include "models/signal.hpp"

namespace thermocline {

/// Each tap blends the tank's water with cold, and takes only the hot water that it needs.
struct MixingValve {};

/// Each tap's whole flow comes from the tank, however hot that is.
struct DirectDelivery {};

/// The store holds heating water. An exchanger gives the taps up to `approach` less, and returns it at a given
/// temperature.
struct IdealExchanger {
  Signal return_temperature = 17.0;
  double approach = 3;
};

/// A plate exchanger whose primary flow is throttled to what the taps need.
struct RealExchanger {
  PlateExchanger exchanger;
  double max_flow = 0;           ///< on the primary side, m³/s
  Signal flow_limit = infinity;  ///< the same, where it changes with time; the lower of the two holds
};

/// Drinking water passes through a coil in the store, with a mixing valve behind it.
struct CoilDelivery {
  Coil coil;
};

/// No tank: the plant's one source heats the taps' flow as it passes, in itself or through an exchanger.
struct Instantaneous {
  std::optional<RealExchanger> through;
};

using Delivery = std::variant<MixingValve, DirectDelivery, IdealExchanger, RealExchanger, CoilDelivery, Instantaneous>;

/// Whether the water in the series of tanks is what the taps get.
[[nodiscard]] inline bool stores_drinking_water(const Delivery& delivery) {
  return std::holds_alternative<MixingValve>(delivery) || std::holds_alternative<DirectDelivery>(delivery);
}

}  // namespace thermocline
