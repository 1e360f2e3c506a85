#pragma once

namespace thermocline {

/// How a heated thing takes heat from a flow: heat = conductance × (supply temperature − temperature).
struct Uptake {
  double conductance;  ///< W/K
  double temperature;
  double rate;  ///< of the heating flow, W/K
};

/// What a heating flow gives.
struct Duty {
  double heat = 0;
  double supply = 0;
  double rate = 0;

  [[nodiscard]] double return_temperature() const { return rate > 0 ? supply - heat / rate : supply; }
};

}  // namespace thermocline
