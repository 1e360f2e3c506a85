#pragma once

#include <algorithm>

#include "models/sources/heat_pump.hpp"

namespace thermocline {

/// Which water the store holds: the network's own, or drinking water.
enum class StoreSide { primary, secondary };

/// A small heat pump on a network that is too cool for the taps. Network water first brings the charging flow up to
/// about its own temperature; the heat pump lifts it the rest of the way, and cools more network water to do so.
struct MicroBooster : BasicConversion {
  static constexpr bool uses_network = true;
  static constexpr bool has_cop = true;

  HeatPump heat_pump;
  /// At both ends of the preheater. Zero on the primary side, where network water itself fills the store.
  double approach = 0;
  double evaporator_drop = 15;  ///< by which the evaporator cools network water, K

  [[nodiscard]] bool is_available(const Conditions& now) const { return heat_pump.is_available(now); }
  [[nodiscard]] double highest_supply(const Conditions& now) const { return heat_pump.highest_supply(now); }
  [[nodiscard]] bool follows_sink() const { return heat_pump.follows_sink(); }
  [[nodiscard]] double capacity(const Conditions& now, double sink) const { return heat_pump.capacity(now, sink); }
  [[nodiscard]] double highest_capacity() const { return heat_pump.highest_capacity(); }
  [[nodiscard]] double preheat(const Conditions& now) const { return now.reservoir - approach; }

  [[nodiscard]] Consumption consumption(const Conditions& now, const Duty& duty) const {
    const double lifted = std::min(duty.heat, duty.rate * std::max(0.0, duty.supply - preheat(now)));
    Consumption used = heat_pump.consumption(now, {lifted, duty.supply, duty.rate});
    // The preheater's network flow matches the charging flow, and tapers off as the last kelvin of preheat goes.
    const double preheater_rate = std::min(duty.rate, duty.heat - lifted);
    used.network_rate = preheater_rate + (lifted - used.input) / evaporator_drop;
    used.network_return = now.reservoir - (used.network_rate > 0 ? (duty.heat - used.input) / used.network_rate : 0);
    return used;
  }
};

}  // namespace thermocline
