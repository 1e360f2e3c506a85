#include "models/tank/grid.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/tank/jet.hpp"

namespace thermocline {

Grid::Grid(const Tank& tank, const Water& water, std::size_t number, std::size_t offset)
    : index(number),
      first(offset),
      count(static_cast<double>(tank.count)),
      nodes(tank.nodes),
      shape(tank.shape),
      advection(tank.advection),
      inlet_mixing(tank.inlet_mixing),
      heat_capacity(water.heat_capacity()),
      node_capacity(water.heat_capacity() * tank.total_volume() / static_cast<double>(tank.nodes)),
      ua(count * tank.ua),
      conductance(nodes),
      loss(nodes) {
  const Geometry geometry(shape);
  diameter = geometry.diameter();
  const auto level = [&](double nodes_below) {
    return geometry.level_of(shape.volume * (nodes_below / static_cast<double>(nodes)));
  };
  for (std::size_t i = 0; i <= nodes; ++i) bounds.push_back(level(static_cast<double>(i)));
  for (std::size_t i = 0; i < nodes; ++i) centres.push_back(level(static_cast<double>(i) + 0.5));

  const auto n = static_cast<Eigen::Index>(nodes);
  Eigen::ArrayXd wall_below = Eigen::ArrayXd::Zero(n + 1);
  for (std::size_t face = 0; face + 1 < nodes; ++face) {
    const Geometry::Cut cut = geometry.cut(bounds[face + 1]);
    const double wall = tank.wall.conductivity * tank.wall.thickness * cut.perimeter;
    conductance[face] = count * (water.conductivity * cut.area + wall) / (centres[face + 1] - centres[face]);
    wall_below[static_cast<Eigen::Index>(face) + 1] = cut.wall_below;
  }
  wall_below[n] = geometry.surface();

  for (Eigen::Index i = 0; i < n; ++i) walls.push_back(count * (wall_below[i + 1] - wall_below[i]));

  Eigen::Map<Eigen::ArrayXd> node_loss(loss.data(), n);
  node_loss = ua * (wall_below.tail(n) - wall_below.head(n)) / wall_below[n];
  const Eigen::Map<const Eigen::ArrayXd> above(conductance.data(), n);
  const Eigen::Map<const Eigen::ArrayXd> below(conductance.data() - 1, n);
  levelling = 2 * (1 - std::cos(std::numbers::pi / static_cast<double>(nodes))) * above.maxCoeff() / node_capacity;
  idle_exchange = (above + below + node_loss).maxCoeff();
}

std::size_t Grid::node_at(double share) const {
  const double level = (share + 1e-9) * bounds.back();
  const auto above = std::upper_bound(bounds.begin() + 1, bounds.end() - 1, level);
  return static_cast<std::size_t>(above - bounds.begin()) - 1;
}

std::vector<NodeShare> Grid::shares_between(double from, double to) const {
  const double low = std::min(from, to) * bounds.back();
  const double high = std::max(from, to) * bounds.back();
  std::vector<NodeShare> shares;
  for (std::size_t node = 0; node < nodes; ++node) {
    const double overlap = std::min(high, bounds[node + 1]) - std::max(low, bounds[node]);
    if (overlap > 1e-12) shares.push_back({node, overlap / (high - low)});
  }
  if (shares.empty()) shares.push_back({node_at(from), 1});
  return shares;
}

Port Grid::loop_port(const Inlet& inlet) const {
  const auto* jet = std::get_if<JetMixing>(&inlet_mixing);
  return {node_at(inlet.height), {}, jet != nullptr ? make_nozzle(*jet, inlet, *this) : Nozzle{}, index};
}

Port Grid::supply_port(const Inlet& inlet) const {
  Port port = loop_port(inlet);
  port.is_fresh = true;
  if (const auto* zone = std::get_if<MixedZone>(&inlet_mixing)) {
    const auto size = static_cast<std::size_t>(std::lround(zone->share * static_cast<double>(nodes)));
    const std::size_t lowest = std::min(port.node - std::min(port.node, size / 2), nodes - size);
    if (size > 1) port.zone = {lowest, lowest + size};
  }
  return port;
}

std::vector<double> Grid::temperatures(const std::vector<Layer>& layers) const {
  std::vector<double> result(nodes, layers.front().temperature);
  if (layers.size() == 1) return result;

  const Geometry geometry(shape);
  std::vector<Layer> profile{{0, layers.front().temperature}};
  for (const Layer& layer : layers) profile.push_back({layer.height * bounds.back(), layer.temperature});
  profile.push_back({bounds.back(), layers.back().temperature});

  for (std::size_t node = 0; node < nodes; ++node) {
    double volume = 0;
    double content = 0;
    for (std::size_t i = 1; i < profile.size(); ++i) {
      const Layer& low = profile[i - 1];
      const Layer& high = profile[i];
      const double from = std::max(low.height, bounds[node]);
      const double to = std::min(high.height, bounds[node + 1]);
      if (to <= from) continue;
      const double below = geometry.cut(from).volume_below;
      const double slice = geometry.cut(to).volume_below - below;
      const double weight = (geometry.level_of(below + slice / 2) - low.height) / (high.height - low.height);
      volume += slice;
      content += slice * std::lerp(low.temperature, high.temperature, std::clamp(weight, 0.0, 1.0));
    }
    result[node] = content / volume;
  }
  return result;
}

}  // namespace thermocline
