#pragma once

#include <cstddef>
#include <vector>

#include "engine/scenario/scenario.hpp"

namespace thermocline {

/// Where each running total stands in the state. Every total is integrated from its own flux, by the same solver as
/// the temperatures. Heats are in J; a flow is metered as its heat capacity, in J/K.
struct Meters {
  struct OfHeater {
    std::size_t heat = 0;
    std::size_t input = 0;
    // The others are zero where the source has no such thing.
    std::size_t network_flow = 0;
    std::size_t network_return = 0;  ///< flow times return temperature
    std::size_t outside_map = 0;     ///< s
    std::size_t priced_input = 0;    ///< times the price, over the highest price
    bool is_internal = false;        ///< its heat comes from another tank
  };
  struct OfStream {
    std::size_t gain = 0;  ///< heat brought to the tank
    std::size_t loss = 0;  ///< heat carried off
  };

  /// They start at `offset`.
  Meters(const Scenario& scenario, std::size_t offset);

  std::size_t first;
  std::size_t end;
  std::size_t delivered;
  std::size_t unmet;
  std::size_t pipe_loss;
  std::size_t hot_flow;    ///< from the store or source towards the taps
  std::size_t hot_return;  ///< that flow times the temperature at which it comes back
  std::size_t tank_loss;   ///< of the first tank, with the others' behind it
  std::size_t tanks;
  std::size_t loop_flow = 0;  ///< zero without circulation
  std::size_t loop_return = 0;
  std::vector<OfHeater> heaters;
  std::vector<OfStream> streams;

  [[nodiscard]] double total_tank_loss(const double* state) const;
  /// By heaters, and by streams while they warm the tank.
  [[nodiscard]] double total_supplied(const double* state) const;
  /// To the taps, and by streams while they cool the tank.
  [[nodiscard]] double total_delivered(const double* state) const;
};

}  // namespace thermocline
