#include "models/tank/network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace thermocline {

Network::Network(std::span<const Tank> tanks, const Water& water, std::size_t most_components,
                 std::span<const Coil> coils) {
  grids_.reserve(tanks.size());
  const Tank* previous = nullptr;
  for (const Tank& tank : tanks) {
    const Grid& grid = grids_.emplace_back(tank, water, grids_.size(), end_);
    nodes_ += grid.nodes;
    end_ += padded(grid.nodes);
    // The pipes on either side are two more.
    units_.push_back(
        {std::make_unique<Store>(grid, most_components + 2), grid.first, 1 / grid.node_capacity, 1 / grid.capacity()});
    cooling_ = std::max(cooling_, grid.ua / grid.capacity());
    levelling_ = std::max(levelling_, grid.levelling);
    if (tank.role != Role::series) {
      place_in_series_.push_back(-1);
      continue;
    }
    if (previous != nullptr) {
      const Grid& before = grids_[previous - tanks.data()];
      links_.push_back({before.drain(previous->outlet), grid.supply_port(tank.inlet), grid.drain(tank.inlet.height),
                        before.loop_port({previous->outlet})});
      links_.back().to.is_fresh = false;
    }
    place_in_series_.push_back(static_cast<int>(links_.size()));
    previous = &tank;
  }
  for (std::size_t i = 0; i < tanks.size(); ++i) {
    if (tanks[i].inside) jackets_.push_back(jacket_of(i, *tanks[i].inside));
  }
  metal_ = Metal(tanks, grids_, coils, end_);
  has_joints_ = !links_.empty() || !jackets_.empty();
}

Network::Jacket Network::jacket_of(std::size_t inner, const Immersion& immersion) const {
  const Grid& inside = grid(inner);
  const Grid& outside = grid(immersion.tank);
  Jacket jacket{inner, immersion.tank, immersion.ua};
  std::vector<double> at_outer_node(outside.nodes);
  for (std::size_t i = 0; i < inside.nodes; ++i) {
    const auto level = [&](std::size_t bound) {
      return std::lerp(immersion.from, immersion.to, inside.bounds[bound] / inside.bounds.back()) *
             outside.bounds.back();
    };
    const double per_length = immersion.ua / (level(inside.nodes) - level(0));
    for (std::size_t j = 0; j < outside.nodes; ++j) {
      const double overlap = std::min(level(i + 1), outside.bounds[j + 1]) - std::max(level(i), outside.bounds[j]);
      if (overlap <= 0) continue;
      jacket.patches.push_back({i, j, overlap * per_length});
      at_outer_node[j] += overlap * per_length;
      jacket.strongest = std::max({jacket.strongest, at_outer_node[j], (level(i + 1) - level(i)) * per_length});
    }
  }
  return jacket;
}

void Network::gather(const double* state, double* nodes) const {
  for (const Grid& grid : grids_) nodes = std::copy_n(state + grid.first, grid.nodes, nodes);
}

void Network::scatter(const double* nodes, double* state) const {
  for (const Grid& grid : grids_) {
    std::copy_n(nodes, grid.nodes, state + grid.first);
    nodes += grid.nodes;
  }
}

double Network::heat_in(std::size_t tank, const double* state) const {
  const Grid& grid = grids_[tank];
  return std::accumulate(state + grid.first, state + grid.first + grid.nodes, 0.0) * grid.node_capacity;
}

double Network::heat(const double* state) const {
  double sum = 0;
  for (std::size_t tank = 0; tank < grids_.size(); ++tank) sum += heat_in(tank, state);
  return sum;
}

double Network::capacity() const {
  double sum = 0;
  for (const Grid& grid : grids_) sum += grid.capacity();
  return sum;
}

void Network::add_halves(const Flow& flow) {
  units_[flow.enters->tank].store->add_inflow(*flow.enters, flow.rate, flow.temperature);
  units_[flow.leaves->tank].store->add_outflow(*flow.leaves, flow.rate, temperature_[units_[flow.leaves->tank].first]);
}

void Network::add_flow(const Flow& flow) {
  if (log_ != nullptr) log_->push_back(flow);
  if (flow.enters->tank == flow.leaves->tank) {
    store(flow.enters->tank).add_passage(*flow.enters, *flow.leaves, flow.rate, flow.temperature);
    return;
  }
  add_halves(flow);
  const int entered = place_in_series_[flow.enters->tank];
  const int left = place_in_series_[flow.leaves->tank];
  for (int link = std::min(entered, left); link < std::max(entered, left); ++link)
    links_[link].flow += entered < left ? flow.rate : -flow.rate;
}

void Network::join_tanks() {
  for (Link& link : links_) {
    if (link.flow == 0) continue;
    const Drain& leaves = link.flow > 0 ? link.from : link.back_from;
    const Flow flow{link.flow > 0 ? &link.to : &link.back_to, &leaves, std::abs(link.flow), temperature_[leaves.place]};
    link.flow = 0;
    add_halves(flow);
    if (log_ != nullptr) log_->push_back(flow);
  }
  for (const Jacket& jacket : jackets_) {
    double* inner = units_[jacket.inner].store->spread_heat(jacket.strongest, jacket.ua);
    double* outer = units_[jacket.outer].store->spread_heat(jacket.strongest, jacket.ua);
    for (const Jacket::Patch& patch : jacket.patches) {
      const double heat = patch.conductance * (temperature_[units_[jacket.outer].first + patch.outer_node] -
                                               temperature_[units_[jacket.inner].first + patch.inner_node]);
      inner[patch.inner_node] += heat;
      outer[patch.outer_node] -= heat;
    }
  }
}

}  // namespace thermocline
