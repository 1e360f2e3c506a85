#pragma once

#include "engine/questions/calibrate/least_squares.hpp"

namespace thermocline {

/// How closely the data fix a minimum in the unit cube.
struct Uncertainty {
  Vector half_widths;  ///< of 95 % intervals; infinite along an axis that has no effect
  Matrix correlations;
};

/// A model's errors hang together in time and between sensors, so the residuals are no independent draws. Each
/// belongs to one of `blocks`, and the scatter is taken between those (the sandwich estimate of White and of Liang and
/// Zeger), unless independent residuals would give more. A flat step of the cost widens the interval to cover it.
[[nodiscard]] Uncertainty uncertainty_at(const Residuals& residuals, const Vector& point,
                                         const std::vector<int>& blocks);

}  // namespace thermocline
