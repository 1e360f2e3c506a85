#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace thermocline {

/// A place between two neighbours on an axis.
struct Between {
  std::size_t lower;
  std::size_t upper;
  double weight;  ///< of the upper neighbour

  [[nodiscard]] double blend(double at_lower, double at_upper) const {
    return at_lower + weight * (at_upper - at_lower);
  }
};

/// Where `x` lies on a rising axis. Beyond either end, that is the end itself.
[[nodiscard]] inline Between locate(std::span<const double> axis, double x) {
  if (!(x > axis.front())) return {0, 0, 0};
  if (x >= axis.back()) return {axis.size() - 1, axis.size() - 1, 0};
  const auto upper = static_cast<std::size_t>(std::upper_bound(axis.begin(), axis.end(), x) - axis.begin());
  return {upper - 1, upper, (x - axis[upper - 1]) / (axis[upper] - axis[upper - 1])};
}

/// Linear between the points, and constant beyond them.
[[nodiscard]] inline double interpolate(std::span<const double> axis, std::span<const double> values, double x) {
  const Between place = locate(axis, x);
  return place.blend(values[place.lower], values[place.upper]);
}

}  // namespace thermocline
