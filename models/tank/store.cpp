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
      idle_exchange_(grid.idle_exchange),
      whirl_path_(grid.nodes),
      other_path_(grid.nodes),
      whirl_(grid.nodes, grid.node_capacity) {
  zones_.reserve(most_components);
}

Balance Store::rates_with_flows(const double* temperature, double* rate) {
  const double plumes = jet_ != nullptr ? add_jets(temperature) : 0;
  const double loss = kernels_.heat_balance(terms_, temperature, rate);
  const double opposed = terms_.passage_count == 2 && plumes == 0 && !has_whirl() ? opposed_flow() : 0;
  const double flow = flow_ - opposed;
  const double carried = (terms_.is_limited ? std::max(2 * (flow - opposed), flow) : flow) + plumes;
  return balance_ = {loss, flow, tank_coupling_, carried + idle_exchange_ + node_coupling_,
                     terms_.is_limited ? carried : 0};
}

double Store::add_jets(const double* temperature) {
  double plumes = 0;
  const Spread spread{terms_.spread_heat, terms_.spread_upflow};
  terms_.has_spread = true;

  for (std::size_t i = 0; i < terms_.passage_count; ++i) {
    const auto [port, drain] = ends_[i];
    Inflow inflow{passages_[i].rate, passages_[i].temperature};
    if (drain != nullptr && drain->has_room) widen_outflow(*jet_, *grid_, *drain, temperature, inflow.rate, spread);
    if (port == nullptr) continue;
    node_coupling_ += mix_jet(kernels_, *port, temperature, port->is_fresh ? peakiness_ : 1, inflow, spread);
    // Cold water on the floor and hot water under the lid stay where they are.
    if (port->node == (inflow.temperature > temperature[port->node] ? terms_.nodes - 1 : 0) && !port->is_return)
      continue;
    const bool whirls = port->is_return && drain != nullptr;
    const Plume plume = follow_plume(*grid_, *port, temperature, inflow, spread, whirls ? whirl_path_ : other_path_);
    if (plume.end == port->node && !port->is_return) continue;
    // On its way to the outlet, a plume's backwash first cancels the flow through the tank.
    const bool runs_with_flow = drain != nullptr && std::min(port->node, drain->node) <= plume.end &&
                                plume.end <= std::max(port->node, drain->node);
    double exchange = plume.growth;
    if (terms_.is_limited) exchange += runs_with_flow ? std::max(0.0, plume.growth - inflow.rate) : plume.growth;
    plumes += exchange;
    node_coupling_ += plume.stirring;
    if (!whirls) continue;
    whirl_exchange_ = exchange + (terms_.is_limited ? 2 : 1) * inflow.rate;
    whirling_ = i;
  }
  return plumes;
}

void Store::capture_whirl() {
  if (!has_whirl()) return whirl_.stop();
  whirl_.follow(whirl_path_, passages_[whirling_].rate, ends_[whirling_].second->node);
}

bool Store::is_bounded(const double* before, const double* after) const {
  constexpr double rounding = 1e-11;
  const std::size_t top = terms_.nodes - 1;
  double lowest = std::min(before[0], terms_.ambient);
  double highest = std::max(before[top], terms_.ambient);
  for (std::size_t i = 0; i < terms_.passage_count; ++i) {
    lowest = std::min(lowest, passages_[i].temperature);
    highest = std::max(highest, passages_[i].temperature);
  }
  return (after[0] >= lowest - rounding) && (after[top] <= highest + rounding || is_heated_);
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
