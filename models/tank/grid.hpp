#pragma once

#include <cstddef>
#include <vector>

#include "models/numerics/node_array.hpp"
#include "models/tank/tank.hpp"
#include "models/water.hpp"

namespace thermocline {

/// The nodes from `first` up to, but not including, `last`.
struct NodeRange {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// A node's part of something that spans several.
struct NodeShare {
  std::size_t node;
  double share;
};

/// What the jet model knows about an inlet before any water flows.
struct Nozzle {
  double level = 0;                 ///< m
  double lift_per_square_rate = 0;  ///< Ri₀ speed² / g, for a flow of 1 W/K
  double plume_growth = 0;          ///< inflows for each metre
  double eddy_length = 0;           ///< round the plume, m
  bool is_axial = false;            ///< it points up or down
  // For each node: the jet's entrainment in inflows, where nothing is stratified, and the distance in m over which
  // buoyancy acts on the jet before it gets there. Outside `reach`, which is in whole registers, the first is zero.
  NodeArray entrainment = NodeArray();
  NodeArray distance = NodeArray();
  NodeRange reach = {};
};

/// An inlet as the nodes see it.
struct Port {
  std::size_t node = 0;
  NodeRange zone;  ///< fully mixed while water enters; often empty
  Nozzle nozzle;
  std::size_t tank = 0;
  bool is_fresh = false;   ///< its water comes from outside the plant
  bool is_return = false;  ///< its water is the outlet's own, a little cooler
};

/// An outlet as the nodes see it.
struct Drain {
  std::size_t node = 0;
  double level = 0;  ///< m
  std::size_t tank = 0;
  std::size_t place = 0;  ///< of its node in the plant's state
  bool has_room = false;  ///< it lies in neither the lid nor the floor
};

/// A tank cut into level nodes of equal volume, node 0 at the bottom. Face i lies on top of node i.
struct Grid {
  /// Of the `number`th tank of a plant, whose nodes start at `offset` in the plant's state.
  Grid(const Tank& tank, const Water& water, std::size_t number = 0, std::size_t offset = 0);

  /// The node that holds a height, given as a share of the inner height. A boundary belongs to the node above it.
  [[nodiscard]] std::size_t node_at(double share) const;
  /// The same node's place in the plant's state.
  [[nodiscard]] std::size_t place_at(double share) const { return first + node_at(share); }
  /// The nodes between two heights, from the bottom up, each with its share of that span.
  [[nodiscard]] std::vector<NodeShare> shares_between(double from, double to) const;
  /// An inlet for water from outside: cold water or a stream.
  [[nodiscard]] Port supply_port(const Inlet& inlet) const;
  /// An inlet for a loop that hands back the tank's own water.
  [[nodiscard]] Port loop_port(const Inlet& inlet) const;
  [[nodiscard]] Drain drain(double share) const {
    return {node_at(share), share * bounds.back(), index, place_at(share), share > 0 && share < 1};
  }
  /// Each node's volume-weighted mean of a profile.
  [[nodiscard]] std::vector<double> temperatures(const std::vector<Layer>& layers) const;
  [[nodiscard]] double capacity() const { return node_capacity * static_cast<double>(nodes); }

  std::size_t index = 0;
  std::size_t first = 0;
  double count = 1;  ///< of equal tanks; capacities and conductances are those of all together
  std::size_t nodes = 0;
  Shape shape;
  Advection advection = Advection::limited;
  InletMixing inlet_mixing = NoMixing{};
  double diameter = 0;
  double heat_capacity = 0;     ///< of the water, J/(m³ K)
  double node_capacity = 0;     ///< J/K
  double idle_exchange = 0;     ///< the largest sum of conductances at any node, W/K
  double levelling = 0;         ///< the rate at which conduction evens out the whole tank, 1/s
  double ua = 0;                ///< W/K
  std::vector<double> bounds;   ///< heights of the bottom, the faces and the top, m
  std::vector<double> centres;  ///< the height that halves each node's volume, m
  std::vector<double> walls;    ///< the area of wall round each node, m²
  NodeArray conductance;        ///< across each face, through water and wall, W/K
  NodeArray loss;               ///< from each node to the room, W/K
};

}  // namespace thermocline
