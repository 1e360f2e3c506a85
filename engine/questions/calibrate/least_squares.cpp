#include "engine/questions/calibrate/least_squares.hpp"

#include <algorithm>
#include <unsupported/Eigen/LevenbergMarquardt>

#include "engine/questions/sweep/sampling.hpp"

namespace thermocline {
namespace {

Vector moved(Vector point, Eigen::Index axis, double by) {
  point[axis] = std::clamp(point[axis] + by, 0.0, 1.0);
  return point;
}

Minimum lowest(const std::vector<Minimum>& tried) {
  return *std::min_element(tried.begin(), tried.end(),
                           [](const Minimum& a, const Minimum& b) { return a.cost < b.cost; });
}

/// The solver knows no bounds, so it works on angles, whose sines stay in the cube.
class InAngles : public Eigen::DenseFunctor<double> {
 public:
  InAngles(const Residuals& residuals, Eigen::Index unknowns, Eigen::Index count, double step)
      : DenseFunctor(static_cast<int>(unknowns), static_cast<int>(count)), residuals_(&residuals), step_(step) {}

  /// They count from a full turn, as the solver's first step is in proportion to them.
  [[nodiscard]] static Vector angles_of(const Vector& point) {
    return (2 * point.array().max(0.005).min(0.995) - 1).asin() + 2 * static_cast<double>(EIGEN_PI);
  }
  [[nodiscard]] static Vector point_at(const Vector& angles) { return (1 + angles.array().sin()) / 2; }

  int operator()(const Vector& angles, Vector& values) const {
    values = (*residuals_)({point_at(angles)}).front();
    return 0;
  }
  int df(const Vector& angles, Matrix& slopes) const {
    slopes = slopes_at(*residuals_, point_at(angles), step_);
    for (Eigen::Index axis = 0; axis < angles.size(); ++axis) slopes.col(axis) *= std::cos(angles[axis]) / 2;
    return 0;
  }

 private:
  const Residuals* residuals_;
  double step_;
};

Minimum descend(const Residuals& residuals, const Vector& start, double step, double tolerance) {
  const Vector first = residuals({start}).front();
  InAngles problem(residuals, start.size(), first.size(), step);
  Eigen::LevenbergMarquardt<InAngles> solver(problem);
  solver.setFtol(tolerance);
  solver.setXtol(1e-5);
  solver.setMaxfev(20);
  solver.setFactor(0.1);
  solver.setExternalScaling(true);
  solver.diag().setOnes(start.size());
  Vector angles = InAngles::angles_of(start);
  solver.minimize(angles);
  return lowest({{start, first.squaredNorm()}, {InAngles::point_at(angles), solver.fnorm() * solver.fnorm()}});
}

}  // namespace

std::vector<Minimum> costs_at(const Residuals& residuals, const std::vector<Vector>& points) {
  // In batches, so that a long log's residuals need not all be kept.
  constexpr std::ptrdiff_t batch = 32;
  std::vector<Minimum> costs;
  for (auto first = points.begin(); first != points.end();) {
    const auto last = first + std::min(batch, points.end() - first);
    for (const Vector& values : residuals({first, last})) costs.push_back({*first++, values.squaredNorm()});
  }
  return costs;
}

Matrix slopes_at(const Residuals& residuals, const Vector& point, double step) {
  std::vector<Vector> points;
  for (Eigen::Index axis = 0; axis < point.size(); ++axis)
    points.insert(points.end(), {moved(point, axis, -step), moved(point, axis, step)});
  const std::vector<Vector> values = residuals(points);
  Matrix slopes(values.front().size(), point.size());
  for (Eigen::Index axis = 0; axis < point.size(); ++axis) {
    const auto low = static_cast<std::size_t>(2 * axis);
    slopes.col(axis) = (values[low + 1] - values[low]) / (points[low + 1][axis] - points[low][axis]);
  }
  return slopes;
}

Minimum explore(const Residuals& residuals, const Vector& start, std::size_t scouts) {
  constexpr double wide = 0.04;
  constexpr double apart = 0.15;
  std::vector<Minimum> found{descend(residuals, start, wide, 5e-3)};
  if (scouts == 0) return found.front();

  const auto cube = sample_cube(Sampling::sobol, static_cast<std::size_t>(start.size()), scouts, 1);
  std::vector<Vector> points(scouts, start);
  for (std::size_t i = 0; i < scouts; ++i) {
    for (std::size_t axis = 0; axis < cube.size(); ++axis) points[i][static_cast<Eigen::Index>(axis)] = cube[axis][i];
  }
  std::vector<Minimum> scouted = costs_at(residuals, points);
  for (int descent = 0; descent < 2 && !scouted.empty(); ++descent) {
    const Vector from = lowest(scouted).point;
    found.push_back(descend(residuals, from, wide, 5e-3));
    std::erase_if(scouted,
                  [&](const Minimum& scout) { return (scout.point - from).lpNorm<Eigen::Infinity>() < apart; });
  }
  return lowest(found);
}

Minimum polish(const Residuals& residuals, const Vector& start) {
  constexpr double narrow = 0.004;
  Minimum best = descend(residuals, start, narrow, 3e-4);
  for (int pass = 0; pass < 4; ++pass) {
    std::vector<Vector> points;
    for (Eigen::Index axis = 0; axis < start.size(); ++axis) {
      for (const double by : {-0.04, -0.02, -0.01, 0.01, 0.02, 0.04}) points.push_back(moved(best.point, axis, by));
    }
    const Minimum nearby = lowest(costs_at(residuals, points));
    if (nearby.cost >= best.cost) break;
    const bool is_a_gain = nearby.cost < 0.999 * best.cost;
    best = is_a_gain ? descend(residuals, nearby.point, narrow, 3e-4) : nearby;
    if (!is_a_gain) break;
  }
  return best;
}

}  // namespace thermocline
