#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/signal.hpp"
#include "models/tank/tank.hpp"

namespace thermocline {

/// One column of a log.
struct Sensor {
  std::string name;
  std::vector<Step> readings;  ///< at the run's times, in rising order; missing ones are left out
  Place place = {};            ///< in a tank
  std::size_t stream = 0;      ///< at a stream's outlet

  /// On a line between the readings on either side; beyond them, the nearest holds.
  [[nodiscard]] double at(double time) const;
};

/// Logged temperatures to hold a run against.
struct Measured {
  std::vector<Sensor> in_tanks;
  std::optional<Sensor> supply;
  std::vector<Sensor> at_streams;
  double settling = 0;  ///< a reading in a pipe counts once water has flowed for this long, s

  /// What the sensors in one tank show at a time, from the bottom up.
  [[nodiscard]] std::vector<Layer> profile(std::size_t tank, double time) const;
};

}  // namespace thermocline
