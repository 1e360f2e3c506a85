#include "models/tank/store.hpp"

#include <algorithm>
#include <numeric>

namespace thermocline {

Store::Store(const Grid& grid, std::size_t most_components)
    : kernels_(kernels()),
      passages_(most_components),
      heat_inputs_(most_components),
      spread_heat_(grid.nodes),
      spread_upflow_(grid.nodes),
      terms_{.nodes = grid.nodes,
             .is_limited = grid.advection == Advection::limited,
             .per_capacity = 1 / grid.node_capacity,
             .conductance = grid.conductance.data(),
             .loss = grid.loss.data(),
             .ambient = 0,
             .passages = passages_.data(),
             .passage_count = 0,
             .heat_inputs = heat_inputs_.data(),
             .heat_input_count = 0,
             .has_spread = false,
             .spread_heat = spread_heat_.data(),
             .spread_upflow = spread_upflow_.data()},
      idle_exchange_(grid.idle_exchange) {
  zones_.reserve(most_components);
}

void Store::mix_zones(double* temperature) const {
  for (const NodeRange zone : zones_) {
    const double sum = std::accumulate(temperature + zone.first, temperature + zone.last, 0.0);
    std::fill(temperature + zone.first, temperature + zone.last, sum / static_cast<double>(zone.last - zone.first));
  }
}

}  // namespace thermocline
