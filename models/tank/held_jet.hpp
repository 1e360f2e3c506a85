#pragma once

#include "models/kernels/kernels.hpp"
#include "models/tank/jet.hpp"

namespace thermocline {

/// What a jet and its plume add to a tank's exchange, in inflows.
struct JetExchange {
  double coupling = 0;  ///< at any one node
  double carried = 0;   ///< across the faces
};

/// A jet and its plume as an early stage of a step found them: the shares that they take from each node and leave in
/// it. The step's later stages apply those shares to their own temperatures and flows. That conserves heat and makes no
/// new extremes, like the jet itself, and takes a third of the time.
class HeldJet {
 public:
  explicit HeldJet(std::size_t nodes) : trade_(nodes), taken_(nodes), left_(nodes), upflow_(nodes) {}

  void forget() { is_held_ = false; }
  [[nodiscard]] bool is_of(const Port& port) const { return is_held_ && port_ == &port; }

  /// Forgets the last one, and returns where the jet's trades are to be kept.
  [[nodiscard]] double* begin(const Port& port);
  /// `path` is null if there is no plume. What the plume takes from each node is added to `mixing`, in W/K.
  void hold(const JetResult& jet, const PlumePath* path, double inflow, JetExchange exchange, double* mixing);

  JetExchange apply(const Kernels& kernels, const Passage& inflow, const double* temperature, Spread spread) const {
    kernels.held_trade(shares_, inflow, temperature, spread.heat, spread.upflow);
    return exchange_;
  }

 private:
  const Port* port_ = nullptr;
  bool is_held_ = false;
  NodeArray trade_;
  NodeArray taken_;
  NodeArray left_;
  NodeArray upflow_;
  NodeRange plume_;
  HeldShares shares_;
  JetExchange exchange_;
  std::size_t width_ = kernels().width;
};

}  // namespace thermocline
