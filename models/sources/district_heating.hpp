#pragma once

#include "models/signal.hpp"
#include "models/sources/conversion.hpp"

namespace thermocline {

/// Network water at its supply temperature. A valve keeps the limits by throttling the flow.
struct DistrictHeating : BasicConversion {
  static constexpr bool uses_network = true;
  static constexpr bool is_a_flow = true;
  static constexpr bool has_valve = true;
  /// The valve closes over this many kelvin below the return limit, as a self-acting limiter does.
  static constexpr double valve_band = 2;

  double max_rate = infinity;  ///< W/K
  double max_return = infinity;
  // The same two, where they change with time. The lower of each pair holds.
  Signal rate_limit = infinity;
  Signal return_limit = infinity;

  /// The valve limits the power, so the water itself arrives at full temperature whatever is asked.
  [[nodiscard]] static double capacity(const Conditions& /*now*/, double /*sink*/) { return infinity; }

  [[nodiscard]] static Consumption consumption(const Conditions& /*now*/, const Duty& duty) {
    return {.input = duty.heat, .network_rate = duty.rate, .network_return = duty.return_temperature()};
  }
};

}  // namespace thermocline
