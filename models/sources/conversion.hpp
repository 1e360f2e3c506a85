#pragma once

#include "models/exchangers/uptake.hpp"
#include "models/units.hpp"

namespace thermocline {

/// A source's time-dependent inputs at one moment.
struct Conditions {
  double power = infinity;
  double supply = infinity;
  double reservoir = 0;        ///< the temperature from which a heat pump lifts
  double max_rate = infinity;  ///< of network water, W/K
  double max_return = infinity;
};

/// What a source uses to meet a duty.
struct Consumption {
  double input = 0;           ///< electricity, fuel or bought heat, W
  double network_rate = 0;    ///< district-heating flow, W/K
  double network_return = 0;  ///< its return temperature
  bool outside_map = false;
};

/// What every kind of source answers. A kind inherits these answers, and replaces those that differ.
struct BasicConversion {
  static constexpr bool uses_network = false;
  static constexpr bool has_cop = false;
  /// Its water arrives at a temperature of its own, so only less flow can give less heat.
  static constexpr bool is_a_flow = false;
  /// A valve throttles that flow to keep the source's limits, and the water may be cooler than what it meets.
  static constexpr bool has_valve = false;
  /// A thermostat can call for its heat. Otherwise it charges whenever it is the warmer, and counts for no rating.
  static constexpr bool is_on_demand = true;
  /// It has a power to choose, and an input to pay for.
  static constexpr bool has_own_power = true;
  /// It usually heats the water in place, as an element.
  static constexpr bool is_immersed = false;

  [[nodiscard]] static bool is_available(const Conditions& /*now*/) { return true; }
  [[nodiscard]] static double highest_supply(const Conditions& now) { return now.supply; }
  /// Whether `capacity` depends on its `sink`.
  [[nodiscard]] static bool follows_sink() { return false; }
  /// The most heat, in W, that it can give at a supply temperature of `sink`.
  [[nodiscard]] static double capacity(const Conditions& now, double /*sink*/) { return now.power; }
  /// The `sink` of `capacity` for a flow that it heats from `cold` to `hot`.
  [[nodiscard]] static double sink_of(double /*cold*/, double hot) { return hot; }
  /// The most heat, in W, that its own data allow under any conditions.
  [[nodiscard]] static double highest_capacity() { return infinity; }
  /// The temperature to which its flow is warmed without using that capacity.
  [[nodiscard]] static double preheat(const Conditions& /*now*/) { return -infinity; }
};

}  // namespace thermocline
