#pragma once

#include "models/tank/grid.hpp"
#include "models/tank/loads.hpp"

namespace thermocline {

/// What the heat balance finds besides the rates.
struct Balance {
  double loss;      ///< through the envelope, W
  double flow;      ///< the sum of all passages, W/K
  double exchange;  ///< W/K; an explicit step up to node capacity over this makes no new extremes
};

/// The heat balance of the nodes: advection, conduction, envelope loss and heat inputs, each as a flux.
class Transport {
 public:
  explicit Transport(const Grid& grid);

  /// Writes each node's rate of change, in K/s. Both arrays are laid out as a `NodeArray`.
  Balance rates(const double* temperature, const Loads& loads, double ambient, double* rate);

 private:
  void carry(const Passage& passage, const double* temperature);
  void conduct(const double* temperature);
  void advect_upwind(const double* temperature);
  void advect_limited(const double* temperature);

  const Grid* grid_;
  NodeArray heat_;    ///< into each node, W
  NodeArray upflow_;  ///< through each face, W/K
  NodeArray flux_;    ///< upwards through each face, W
  NodeArray lean_;    ///< from each node's mean temperature to that at its top, K
};

}  // namespace thermocline
