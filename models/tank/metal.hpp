#pragma once

#include <span>

#include "models/exchangers/coil.hpp"
#include "models/kernels/kernels.hpp"
#include "models/tank/grid.hpp"

namespace thermocline {

/// The walls and coils that hold heat. Each node of water has one piece of metal beside it, which follows its
/// temperature with a lag of some seconds or minutes. Conduction along the wall and the loss act on the water.
///
/// In a state, the metal's temperatures follow the water's, in the same layout.
class Metal {
 public:
  Metal() = default;
  /// The water takes up the first `places` of a state.
  Metal(std::span<const Tank> tanks, std::span<const Grid> grids, std::span<const Coil> coils, std::size_t places);

  /// That it takes up in a state: none if nothing holds heat.
  [[nodiscard]] std::size_t places() const { return places_; }
  /// Above 0 °C, J.
  [[nodiscard]] double heat(const double* state) const;
  /// Gives the metal the temperature of its water.
  void settle(double* state) const;

  /// Lets the two exchange heat for a while. The step is implicit, so it may have any length.
  void exchange(double* state, double length) const {
    kernels_.exchange({share_.data(), per_lag_.data(), length}, places_, state, state + places_);
  }

  /// The same as rates, added to those of the water. So that they are not stiff, a lag that is within `nearly` kelvin
  /// of its steady value gets there over `slowest` seconds; that value itself stays exact.
  void add_rates(const double* state, double slowest, double nearly, double* rate) const;

 private:
  std::size_t places_ = 0;
  Kernels kernels_ = kernels();
  NodeArray capacity_;  ///< J/K
  NodeArray share_;     ///< of the water's capacity
  NodeArray per_lag_;   ///< 1/s
};

}  // namespace thermocline
