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
  double row_length = 0;       ///< on average

  /// Whether a time lies no more than a row outside its readings.
  [[nodiscard]] bool reaches(double time) const {
    return readings.front().start - row_length <= time + time_resolution &&
           time - time_resolution <= readings.back().start + row_length;
  }
  /// On a line between the readings on either side; beyond them, the nearest holds.
  [[nodiscard]] double at(double time) const;
};

/// Logged temperatures to hold a run against.
struct Measured {
  std::vector<Sensor> in_tanks;
  std::optional<Sensor> supply;
  std::vector<Sensor> at_streams;
  double settling = 0;  ///< a reading in a pipe counts once water has flowed for this long, s

  /// What the sensors in one tank show at a time, from the bottom up. Only those count that reach it.
  [[nodiscard]] std::vector<Layer> profile(std::size_t tank, double time) const;
};

}  // namespace thermocline
