#pragma once

#include <cstddef>
#include <vector>

#include "models/tank/grid.hpp"

namespace thermocline {

/// Water that enters at one port while as much leaves from another node.
/// Flows are given as heat capacity rates, in W/K, throughout the models.
struct Passage {
  const Port* enters;
  std::size_t leaves;
  double rate;
  double temperature;  ///< of the inflow
};

struct HeatInput {
  std::size_t node;
  double heat;
};

/// All that the plant does to the tank at one moment. Every component meets the tank here and nowhere else.
struct Loads {
  std::vector<Passage> passages;
  std::vector<HeatInput> heat_inputs;
  /// How strongly the heat inputs depend on the temperature of any one node, and on that of the whole tank, in W/K.
  double node_coupling = 0;
  double tank_coupling = 0;

  void add_passage(const Port& enters, std::size_t leaves, double rate, double temperature) {
    if (rate > 0) passages.push_back({&enters, leaves, rate, temperature});
  }
  void add_heat(std::size_t node, double heat) { heat_inputs.push_back({node, heat}); }

  void clear() {
    passages.clear();
    heat_inputs.clear();
    node_coupling = 0;
    tank_coupling = 0;
  }
};

}  // namespace thermocline
