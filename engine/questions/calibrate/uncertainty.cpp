#include "engine/questions/calibrate/uncertainty.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

namespace thermocline {
namespace {

/// Student's 97.5 % quantile, by the first terms of its series; within 3 % from three degrees of freedom on.
double student(double freedom) {
  return 1.96 + 2.37 / freedom + 2.82 / (freedom * freedom) + 2.6 / std::pow(freedom, 3);
}

/// How far one value can move before the cost has risen by `rise`, to within a factor of two; zero if under 0.2 %.
double flat_width(const Residuals& residuals, const Minimum& best, Eigen::Index axis, double rise) {
  double widest = 0;
  for (int doubling = 0; doubling < 10; ++doubling) {
    const double by = std::ldexp(0.002, doubling);
    std::vector<Vector> points;
    for (const double place : {best.point[axis] - by, best.point[axis] + by}) {
      if (place >= 0 && place <= 1) points.emplace_back(best.point)[axis] = place;
    }
    const std::vector<Minimum> costs = costs_at(residuals, points);
    if (std::none_of(costs.begin(), costs.end(), [&](const Minimum& near) { return near.cost <= best.cost + rise; }))
      break;
    widest = 2 * by;
  }
  return widest;
}

}  // namespace

Uncertainty uncertainty_at(const Residuals& residuals, const Vector& point, const std::vector<int>& blocks) {
  const Eigen::Index unknowns = point.size();
  const Vector errors = residuals({point}).front();
  const Matrix slopes = slopes_at(residuals, point, 0.02);
  Matrix information = slopes.transpose() * slopes;
  const Vector strength = information.diagonal();
  // Values that act alike get a huge variance in place of none at all.
  information.diagonal() += 1e-10 * strength + Vector::Constant(unknowns, 1e-18);
  const Matrix inverse = information.inverse();

  Matrix scores = Matrix::Zero(unknowns, *std::max_element(blocks.begin(), blocks.end()) + 1);
  for (Eigen::Index row = 0; row < errors.size(); ++row)
    scores.col(blocks[static_cast<std::size_t>(row)]) += errors[row] * slopes.row(row).transpose();
  const auto count = static_cast<double>(std::set(blocks.begin(), blocks.end()).size());
  const double freedom = std::max(count - static_cast<double>(unknowns), 1.0);
  const Matrix shifts = inverse * scores;
  const double variance =
      std::max(errors.squaredNorm(), 1e-12) / static_cast<double>(std::max<Eigen::Index>(errors.size() - unknowns, 1));

  const Vector scale = inverse.diagonal().cwiseSqrt().cwiseInverse();
  Uncertainty found{Vector(unknowns), scale.asDiagonal() * inverse * scale.asDiagonal()};
  for (Eigen::Index axis = 0; axis < unknowns; ++axis) {
    const double by_blocks = student(freedom) * std::sqrt(count / freedom) * shifts.row(axis).norm();
    const double by_rows = 1.96 * std::sqrt(variance * inverse(axis, axis));
    const double flat = flat_width(residuals, {point, errors.squaredNorm()}, axis, variance);
    const bool has_no_effect = strength[axis] < 1e-14 && flat >= 0.5;
    // Between two steps there is no slope, and the step's width is all that is known.
    const double sloped = strength[axis] < 1e-14 ? 0 : std::max(by_blocks, by_rows);
    found.half_widths[axis] = has_no_effect ? std::numeric_limits<double>::infinity() : std::max(sloped, flat);
  }
  return found;
}

}  // namespace thermocline
