#pragma once

#include <Eigen/Core>
#include <functional>
#include <vector>

/// The least sum of squares within the unit cube, for residuals that have kinks, steps and several minima.
namespace thermocline {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

/// The residuals at each of some points, which may all be worked out at once.
using Residuals = std::function<std::vector<Vector>(const std::vector<Vector>& points)>;

struct Minimum {
  Vector point;
  double cost;
};

/// The sums of squares at some points.
[[nodiscard]] std::vector<Minimum> costs_at(const Residuals& residuals, const std::vector<Vector>& points);

/// By differences over `step` to either side, as far as the cube allows.
[[nodiscard]] Matrix slopes_at(const Residuals& residuals, const Vector& point, double step);

/// Tries `scouts` points of a Sobol sequence, and descends from `start` and from the best two that lie apart.
/// Its differences are wide enough to see past a grid's steps.
[[nodiscard]] Minimum explore(const Residuals& residuals, const Vector& start, std::size_t scouts);

/// Descends with narrow differences, and then feels along each axis for a lower step.
[[nodiscard]] Minimum polish(const Residuals& residuals, const Vector& start);

}  // namespace thermocline
