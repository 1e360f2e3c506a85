#pragma once

#include <cmath>
#include <vector>

#include "models/exchangers/coil.hpp"
#include "models/exchangers/uptake.hpp"
#include "models/tank/store.hpp"

namespace thermocline {

/// A coil laid through the nodes of a tank, whose grid says where they lie among the temperatures.
/// Its fluid passes at once, and approaches each node's temperature in turn (ε-NTU).
class ImmersedCoil {
 public:
  ImmersedCoil(const Coil& coil, const Grid& grid, const Water& water);

  /// How the tank takes heat from a flow through the coil. `inlet_for` gives the flow's inlet temperature
  /// for an uptake; a coil with natural convection needs it, because its UA depends on the heat that it passes.
  /// With `keeps_ua`, the UA of the latest call stays if the flow is the same.
  template <class InletFor>
  Uptake uptake(const double* temperature, double rate, const InletFor& inlet_for, bool keeps_ua = false) {
    if (keeps_ua && rate == rate_) return uptake_at(temperature, rate, ua_);
    Uptake result = uptake_at(temperature, rate, coil_.ua);
    // The UA grows with about the fifth root of the heat, so each pass leaves a fifth of the error at most.
    for (int pass = 0; coil_.tube && pass < 4; ++pass) {
      const double ua = convective_ua(result, inlet_for(result));
      const bool has_settled = std::abs(ua - ua_) < 0.02 * ua;
      result = uptake_at(temperature, rate, ua);
      if (has_settled) break;
    }
    return result;
  }

  /// Adds each node's heat, for the flow of the latest `uptake`.
  void apply(const double* temperature, double inlet, Store& store) const;

 private:
  struct Segment {
    std::size_t node;
    double share;
    double effectiveness = 0;
    double weight = 0;  ///< of its node's temperature in the outlet's
  };

  /// In two sums, which the processor can work on at once.
  template <class ValueAt>
  [[nodiscard]] double weighted(const ValueAt& value_at) const {
    const std::size_t count = segments_.size();
    double even = count % 2 == 1 ? segments_.back().weight * value_at(segments_.back().node) : 0;
    double odd = 0;
    for (std::size_t i = 0; i + 1 < count; i += 2) {
      even += segments_[i].weight * value_at(segments_[i].node);
      odd += segments_[i + 1].weight * value_at(segments_[i + 1].node);
    }
    return even + odd;
  }

  Uptake uptake_at(const double* temperature, double rate, double ua);
  [[nodiscard]] double convective_ua(const Uptake& uptake, double inlet) const;

  Coil coil_;
  double heat_capacity_;
  std::size_t first_;
  std::vector<Segment> segments_;  ///< in the order of flow
  double rate_ = 0;
  double ua_ = 0;
  double effectiveness_ = 0;  ///< of the whole coil
  double strongest_ = 0;      ///< the highest effectiveness of any segment
};

}  // namespace thermocline
