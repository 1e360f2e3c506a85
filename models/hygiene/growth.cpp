#include "models/hygiene/growth.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/hygiene/hygiene.hpp"
#include "models/units.hpp"

namespace thermocline {

GrowthIndex::GrowthIndex(const Network& network) : network_(&network), upflow_(network.end()), gain_(network.end()) {}

std::size_t GrowthIndex::settling_place(const Flow& flow, const double* temperature) const {
  const Grid& grid = network_->grid(flow.enters->tank);
  std::size_t place = grid.first + flow.enters->node;
  while (place + 1 < grid.first + grid.nodes && temperature[place + 1] < flow.temperature) ++place;
  while (place > grid.first && temperature[place - 1] > flow.temperature) --place;
  return place;
}

void GrowthIndex::carry(std::span<double> index, double length, const double* temperature,
                        std::span<const Flow> flows) {
  std::fill(upflow_.begin(), upflow_.end(), 0.0);
  std::fill(gain_.begin(), gain_.end(), 0.0);
  for (const Flow& flow : flows) {
    const std::size_t place = settling_place(flow, temperature);
    gain_[place] += flow.rate * ((flow.enters->is_fresh ? 1 : index[flow.leaves->place]) - index[place]);
    upflow_[place] += flow.rate;
    upflow_[flow.leaves->place] -= flow.rate;
  }
  for (const Grid& grid : network_->grids()) {
    const std::size_t end = grid.first + grid.nodes;
    double upflow = 0;
    for (std::size_t i = grid.first; i + 1 < end; ++i) {
      upflow += upflow_[i];
      gain_[upflow > 0 ? i + 1 : i] += upflow * (index[i] - index[i + 1]);
    }
    for (std::size_t i = grid.first; i < end; ++i) index[i] += length * gain_[i] / grid.node_capacity;
  }
}

void GrowthIndex::stir(std::span<double> index, const std::vector<bool>& joined) {
  for (std::size_t from = 0, to = 0; from < index.size(); from = to) {
    for (to = from + 1; joined[to - 1];) ++to;
    const std::span<double> pool = index.subspan(from, to - from);
    std::fill(pool.begin(), pool.end(),
              std::accumulate(pool.begin(), pool.end(), 0.0) / static_cast<double>(pool.size()));
  }
}

void GrowthIndex::advance(std::span<double> index, double length, const double* before, const double* after,
                          std::span<const Flow> flows, const std::vector<bool>& joined) {
  // No part of the step may replace more than a node, nor last so long that a band of temperatures is passed over.
  double pace = 1 / (10 * units::minute);
  for (const Flow& flow : flows) pace += flow.rate / network_->grid(flow.enters->tank).node_capacity;
  const int parts = static_cast<int>(std::ceil(length * pace));
  for (int part = 0; part < parts; ++part) {
    if (!flows.empty()) carry(index, length / parts, after, flows);
    for (const Grid& grid : network_->grids()) {
      for (std::size_t i = grid.first; i < grid.first + grid.nodes; ++i) {
        const double temperature = std::lerp(before[i], after[i], (part + 0.5) / parts);
        index[i] = std::min(ceiling, index[i] * std::exp(growth_rate(temperature) * length / parts));
      }
    }
    stir(index, joined);
  }
}

}  // namespace thermocline
