#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/signal.hpp"

namespace thermocline {

/// A thermostat with a narrower dead band than this, in K, would switch without end.
inline constexpr double least_dead_band = 0.01;

/// Calls for heat from when `sensor` falls to `on_below` until `off_sensor` rises to `off_above`.
/// With two sensors the thresholds may have any order, and stopping wins.
struct Thermostat {
  double sensor = 0.5;
  double off_sensor = 0.5;
  Signal on_below;
  Signal off_above;
  std::size_t sensor_tank = 0;
  std::size_t off_sensor_tank = 0;

  [[nodiscard]] bool has_two_sensors() const { return sensor != off_sensor || sensor_tank != off_sensor_tank; }
  /// For a heater that serves disinfection alone: no water is this cold, so it never calls for heat.
  void switch_off() {
    off_above = -units::zero_celsius;
    on_below = off_above.plus(-1);
  }
  [[nodiscard]] bool is_switched_off() const { return off_above.highest() < 0; }
};

/// While `active` is 1, the thermostat's off sensor is held at `temperature`, whatever the charging windows say.
struct Disinfection {
  static constexpr double dead_band = 2;

  Signal active;
  double temperature = 70;
};

/// Lets a heater run only once another has been asked for heat for `delay`, or while that one is locked out.
struct Backup {
  std::size_t heater = 0;
  double delay = 0;
};

/// When a heater runs. With nothing set, that is always.
struct Control {
  std::optional<Thermostat> thermostat;
  Signal allowed = 1.0;  ///< 1 within the charging windows, 0 outside
  std::optional<Disinfection> disinfection;
  std::vector<std::size_t> yields_to;  ///< heaters that stop this one while they run
  std::optional<Backup> backup;
  bool priority = false;  ///< the source leaves space heating while it charges the tank
};

}  // namespace thermocline
