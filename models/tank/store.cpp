#include "models/tank/store.hpp"

#include <algorithm>
#include <numeric>

#include "models/tank/jet.hpp"

namespace thermocline {

Store::Store(const Grid& grid, std::size_t most_components)
    : grid_(&grid),
      jet_(grid.nodes > 1 ? std::get_if<JetMixing>(&grid.inlet_mixing) : nullptr),
      kernels_(kernels()),
      ends_(most_components),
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

void Store::add_jets(const double* temperature) {
  const Spread spread{terms_.spread_heat, terms_.spread_upflow};
  terms_.has_spread = true;

  for (std::size_t i = 0; i < terms_.passage_count; ++i) {
    const auto [port, drain] = ends_[i];
    Inflow inflow{passages_[i].rate, passages_[i].temperature};
    if (drain != nullptr) widen_outflow(*jet_, *grid_, *drain, temperature, inflow.rate, spread);
    if (port == nullptr) continue;
    node_coupling_ += mix_jet(*port, temperature, inflow, spread);
    const Plume plume = follow_plume(*grid_, *port, temperature, inflow, spread);
    // On its way to the outlet, a plume's backwash first cancels the flow through the tank.
    const bool runs_with_flow = drain != nullptr && std::min(port->node, drain->node) <= plume.end &&
                                plume.end <= std::max(port->node, drain->node);
    node_coupling_ += plume.growth + plume.stirring;
    if (terms_.is_limited) node_coupling_ += runs_with_flow ? std::max(0.0, plume.growth - inflow.rate) : plume.growth;
  }
}

void Store::add_zone(NodeRange zone) {
  // Zones that share a node are one stirred volume. Those already there share none with each other.
  const auto overlaps = [zone](NodeRange other) { return other.first < zone.last && zone.first < other.last; };
  for (const NodeRange other : zones_) {
    if (overlaps(other)) zone = {std::min(zone.first, other.first), std::max(zone.last, other.last)};
  }
  std::erase_if(zones_, overlaps);
  zones_.push_back(zone);
}

void Store::mix_zones(double* temperature) const {
  for (const NodeRange zone : zones_) {
    const double sum = std::accumulate(temperature + zone.first, temperature + zone.last, 0.0);
    std::fill(temperature + zone.first, temperature + zone.last, sum / static_cast<double>(zone.last - zone.first));
  }
}

}  // namespace thermocline
