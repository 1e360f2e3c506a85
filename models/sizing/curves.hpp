#pragma once

#include <vector>

#include "models/sizing/rule.hpp"

/// Cumulative curves of supply and demand, which several rules build on.
namespace thermocline {

/// The most heat that a store must give, if it starts full and a source of this power refills it whenever it can.
[[nodiscard]] double deepest_deficit(const std::vector<Step>& demand, double duration, double power);

struct CurveGap {
  double gap = 0;    ///< from the least to the greatest lead of supply over demand, J
  double heat = 0;   ///< supplied within the period, J
  double power = 0;  ///< the steepest slope of the supply curve, W
};

/// One period, in which the supply just equals the demand and an even loss of `loss_share` times that.
/// Without charging periods the supply is continuous.
[[nodiscard]] CurveGap curve_gap(const Signal& demand, double period, double loss_share,
                                 const std::vector<ChargingPeriod>& charging);

/// The last steps of both curve rules: from the gap and the reserve to a volume.
void size_from_gap(double gap, double reserve, const Arguments& given, Sizing& result);

[[nodiscard]] Parameter charging_parameter();

}  // namespace thermocline
