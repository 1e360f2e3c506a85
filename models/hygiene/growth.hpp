#pragma once

#include <span>
#include <vector>

#include "models/tank/network.hpp"

namespace thermocline {

/// A relative count of Legionella that moves with the water, and grows or dies by its temperature. Mains water has 1.
///
/// It follows each step of the temperatures and has no say in them, so it can be plainer than they are: inflows settle
/// at their own level without a jet, nodes pass it on upwind, and it is stirred wherever buoyancy or a zone stirs.
class GrowthIndex {
 public:
  /// No real population grows without end.
  static constexpr double ceiling = 1e9;

  explicit GrowthIndex(const Network& network);

  /// Moves and grows `index` through a step, over which the temperatures go from `before` to `after` under these
  /// flows. `joined` marks each node that is stirred with the one above it. All four are laid out as the network's
  /// state.
  void advance(std::span<double> index, double length, const double* before, const double* after,
               std::span<const Flow> flows, const std::vector<bool>& joined);

 private:
  [[nodiscard]] std::size_t settling_place(const Flow& flow, const double* temperature) const;
  void carry(std::span<double> index, double length, const double* temperature, std::span<const Flow> flows);
  static void stir(std::span<double> index, const std::vector<bool>& joined);

  const Network* network_;
  std::vector<double> upflow_;
  std::vector<double> gain_;
};

}  // namespace thermocline
