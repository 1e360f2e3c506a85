#pragma once

#include <optional>
#include <vector>

#include "models/exchangers/coil.hpp"
#include "models/exchangers/uptake.hpp"
#include "models/numerics/root.hpp"
#include "models/tank/store.hpp"

namespace thermocline {

/// A coil laid through the nodes. Its fluid holds no heat, and approaches each node's temperature in turn (ε-NTU).
class ImmersedCoil {
 public:
  ImmersedCoil(const Coil& coil, const Grid& grid, const Water& water);

  /// How the tank takes heat from a flow through the coil. `inlet_for` gives the flow's inlet temperature
  /// for an uptake; a coil with natural convection needs it, because its UA depends on the heat that it passes.
  template <class InletFor>
  Uptake uptake(const double* temperature, double rate, const InletFor& inlet_for) {
    if (!coil_.tube) return uptake_at(temperature, rate, coil_.ua);
    Uptake result = uptake_at(temperature, rate, coil_.ua);
    for (int pass = 0; pass < 3; ++pass) {
      const double inlet = inlet_for(result);
      result = uptake_at(temperature, rate, convective_ua(result, inlet));
    }
    return result;
  }

  /// Adds each node's heat, for the flow of the latest `uptake`.
  void apply(const double* temperature, double inlet, Store& store) const;

 private:
  struct Segment {
    std::size_t node;
    double share;
    double effectiveness;
  };

  Uptake uptake_at(const double* temperature, double rate, double ua);
  [[nodiscard]] double convective_ua(const Uptake& uptake, double inlet) const;

  Coil coil_;
  double heat_capacity_;
  std::vector<Segment> segments_;  ///< in the order of flow
  double rate_ = 0;
  double ua_ = 0;
  double effectiveness_ = 0;  ///< of the whole coil
  double strongest_ = 0;      ///< the highest effectiveness of any segment
};

}  // namespace thermocline
